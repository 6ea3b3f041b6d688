// Selection and feedback, which read the geometry block's results back.
#include <bit>

#include "driver/api/commands.hpp"
#include "driver/state/emit.hpp"
#include "driver/state/enums.hpp"

namespace ochre::driver::api {
namespace {

namespace reg = hw::reg;

/// Every vertex may change the registers of selection and feedback, and the hot path does not note that.
LiveCopy& fresh_live(Context& context) {
    context.live_changed = true;
    return *context.live();
}

void reset_live(Context& context, std::uint32_t address) {
    context.device.registers.send(address, 0);
    context.live_changed = true;
}

void record_hit(Context& context) {
    LiveCopy& live = fresh_live(context);
    if (live.word(reg::kSelectHit) == 0) return;
    auto& selection = context.selection;
    const auto put = [&selection](GLuint word) {
        if (selection.words < selection.buffer.size) selection.buffer.words[selection.words] = word;
        ++selection.words;
    };
    put(selection.names.size());
    put(to_unsigned(live.number(reg::kSelectDepth), ~0U));
    put(to_unsigned(live.number(reg::kSelectDepth + 1), ~0U));
    for (const GLuint name : selection.names) put(name);
    ++selection.hits;
    reset_live(context, reg::kSelectHit);
}

GLint finish_selection(Context& context) {
    record_hit(context);
    auto& selection = context.selection;
    const GLint result = selection.words > selection.buffer.size ? -1 : selection.hits;
    selection = {.buffer = selection.buffer};
    return result;
}

/// The chip's records have the same length as GL's, and differ only in their tokens and counts.
GLint finish_feedback(Context& context) {
    constexpr std::array kTokens{GL_POINT_TOKEN,  GL_LINE_TOKEN,       GL_LINE_RESET_TOKEN, GL_POLYGON_TOKEN,
                                 GL_BITMAP_TOKEN, GL_DRAW_PIXEL_TOKEN, GL_COPY_PIXEL_TOKEN, GL_PASS_THROUGH_TOKEN};
    const std::uint32_t made = fresh_live(context).word(reg::kFeedbackCount);
    const auto& [buffer, type, records] = context.feedback;
    const hw::FeedbackControl parts = feedback_control(type);
    const std::uint32_t vertex_words =
        2 + parts.z + parts.w + parts.color * (context.index_mode() ? 1 : 4) + parts.texcoord * 4;
    const std::uint32_t* words = context.device.host(records);
    const std::uint32_t kept = std::min<std::uint32_t>(made, buffer.size);
    std::transform(words, words + kept, buffer.words, [](std::uint32_t word) { return std::bit_cast<float>(word); });
    for (std::uint32_t i = 0; i < kept;) {
        const GLenum token = kTokens.at(words[i]);
        buffer.words[i++] = static_cast<float>(token);
        if (token == GL_PASS_THROUGH_TOKEN) {
            ++i;
        } else if (token != GL_POLYGON_TOKEN) {
            i += (token == GL_LINE_TOKEN || token == GL_LINE_RESET_TOKEN ? 2 : 1) * vertex_words;
        } else if (i < kept) {
            buffer.words[i] = static_cast<float>(words[i]);
            i += 1 + words[i] * vertex_words;
        }
    }
    return made > kept ? -1 : static_cast<GLint>(made);
}

/// Null outside selection mode, where the name stack is left alone.
std::vector<GLuint>* names_in_use(Context& context) {
    return context.render_mode == hw::RenderMode::kSelect ? &context.selection.names : nullptr;
}

}  // namespace

GLint render_mode(Context& context, GLenum mode) {
    const auto next = from_gl<hw::RenderMode>(mode);
    require(mode != GL_SELECT || context.selection.buffer.given, GL_INVALID_OPERATION);
    require(mode != GL_FEEDBACK || context.feedback.buffer.given, GL_INVALID_OPERATION);
    Allocation records;
    if (mode == GL_FEEDBACK) records = context.device.shared_heap.allocate(4ULL * context.feedback.buffer.size);

    GLint result = 0;
    if (context.render_mode == hw::RenderMode::kSelect) result = finish_selection(context);
    if (context.render_mode == hw::RenderMode::kFeedback) result = finish_feedback(context);
    context.feedback.records = std::move(records);
    if (mode == GL_FEEDBACK) reset_live(context, reg::kFeedbackCount);
    context.render_mode = next;
    context.device.dirty |= group::kPrimitive;
    return result;
}

void select_buffer(Context& context, GLsizei size, GLuint* buffer) {
    require(size == 0 || (size > 0 && buffer != nullptr), GL_INVALID_VALUE);
    require(context.render_mode != hw::RenderMode::kSelect, GL_INVALID_OPERATION);
    context.selection.buffer = {buffer, size, true};
}

void init_names(Context& context) {
    if (auto* names = names_in_use(context)) {
        record_hit(context);
        names->clear();
    }
}

void push_name(Context& context, GLuint name) {
    if (auto* names = names_in_use(context)) {
        require(names->size() < kMaxNameStackDepth, GL_STACK_OVERFLOW);
        record_hit(context);
        names->push_back(name);
    }
}

void pop_name(Context& context) {
    if (auto* names = names_in_use(context)) {
        require(!names->empty(), GL_STACK_UNDERFLOW);
        record_hit(context);
        names->pop_back();
    }
}

void load_name(Context& context, GLuint name) {
    if (auto* names = names_in_use(context)) {
        require(!names->empty(), GL_INVALID_OPERATION);
        record_hit(context);
        names->back() = name;
    }
}

void feedback_buffer(Context& context, GLsizei size, GLenum type, GLfloat* buffer) {
    place_from(type, GL_2D, GL_4D_COLOR_TEXTURE - GL_2D + 1);
    require(size == 0 || (size > 0 && buffer != nullptr), GL_INVALID_VALUE);
    require(context.render_mode != hw::RenderMode::kFeedback, GL_INVALID_OPERATION);
    context.feedback.buffer = {buffer, size, true};
    context.feedback.type = type;
}

void pass_through(Context& context, float token) {
    if (context.render_mode != hw::RenderMode::kFeedback) return;
    context.prepare_draw();
    context.device.registers.send(reg::kFeedbackPassThrough, std::bit_cast<std::uint32_t>(token));
}

}  // namespace ochre::driver::api
