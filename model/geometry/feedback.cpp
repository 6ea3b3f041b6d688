#include "model/geometry/feedback.hpp"

namespace ochre::model {

void Feedback::line(const Corner& a, const Corner& b, bool first) {
    report(first ? hw::FeedbackRecord::kLineReset : hw::FeedbackRecord::kLine, std::array{a, b});
}

void Feedback::put(std::uint32_t word) {
    const std::uint32_t count = state_.word(hw::reg::kFeedbackCount);
    if (count < state_.word(hw::reg::kFeedbackWords)) {
        host_.write(state_.word(hw::reg::kFeedbackAddress) + 4 * count, {&word, 1});
        ++work_.host_writes;
    }
    state_.set_word(hw::reg::kFeedbackCount, std::max(count + 1, count));
    ++work_.cycles;
}

void Feedback::put(Vec4 values, std::uint32_t count) {
    for (std::uint32_t i = 0; i < count; ++i) {
        put(Words(values)[i]);
    }
}

void Feedback::select(std::span<const Corner> corners) {
    for (const Corner& corner : corners) {
        const float z = clamp_finite(corner.vertex->window[2], 0, 1);
        const bool first = state_.word(hw::reg::kSelectHit) == 0;
        state_.set_number(hw::reg::kSelectDepth, first ? z : std::min(z, state_.number(hw::reg::kSelectDepth)));
        state_.set_number(hw::reg::kSelectDepth + 1, first ? z : std::max(z, state_.number(hw::reg::kSelectDepth + 1)));
        state_.set_word(hw::reg::kSelectHit, 1);
    }
}

void Feedback::report(hw::FeedbackRecord record, std::span<const Corner> corners) {
    if (state_.primitive.render_mode == hw::RenderMode::kSelect) {
        return select(corners);
    }
    const auto wanted = hw::FeedbackControl::unpack(state_.word(hw::reg::kFeedbackControl));
    put(static_cast<std::uint32_t>(record));
    if (record == hw::FeedbackRecord::kPolygon) {
        put(static_cast<std::uint32_t>(corners.size()));
    }
    for (const Corner& corner : corners) {
        put(corner.vertex->window, wanted.z ? 3 : 2);
        put(Vec4{corner.vertex->clip[3]}, wanted.w ? 1 : 0);
        if (wanted.color) {
            put(corner.shade->primary, state_.vertex.index_mode ? 1 : 4);
        }
        put(corner.vertex->texcoord[0], wanted.texcoord ? 4 : 0);
    }
}

void Feedback::pass_through(std::uint32_t word) {
    put(static_cast<std::uint32_t>(hw::FeedbackRecord::kPassThrough));
    put(word);
}

void Feedback::store_state(std::uint32_t address) {
    host_.write(address, state_.live());
    ++work_.host_writes;
    work_.cycles += hw::kLiveRegisters;
}

}  // namespace ochre::model
