#include "model/check/stream_checker.hpp"

#include <utility>

#include "model/check/value_rules.hpp"
#include "model/color_conv/converter.hpp"

namespace ochre::model {

namespace reg = hw::reg;

void StreamChecker::send_to(RawSink& next) {
    next_ = &next;
    warnings_.set_tag(0);
    registers_ = {};
    run_.reset();
    draw_.reset();
    fragment_state_checked_ = image_state_checked_ = false;
}

bool StreamChecker::renders() const {
    return hw::PrimitiveControl::unpack(registers_[reg::kPrimitiveControl]).render_mode == hw::RenderMode::kRender;
}

void StreamChecker::require_no_run(std::string_view what) {
    if (run_) {
        warnings_.say("{} comes inside a run of vertices; each `begin` needs its `end`", what);
    }
}

void StreamChecker::check_fragment_state() {
    if (!std::exchange(fragment_state_checked_, true)) {
        rules_.check_fragment_state();
    }
}

void StreamChecker::start_draw(SentDraw::Kind kind, std::uint32_t start) {
    end_draw();
    draw_ = {kind, warnings_.tag(), start, registers_[reg::kPrimitiveControl], Vec4{}, geometry_};
}

void StreamChecker::end_draw() {
    if (!draw_) {
        return;
    }
    GeometryCounts& counts = draw_->geometry;
    for (const auto count : {&GeometryCounts::vertices, &GeometryCounts::assembled, &GeometryCounts::culled,
                             &GeometryCounts::rejected, &GeometryCounts::clipped}) {
        counts.*count = geometry_.*count - counts.*count;
    }
    empty_draws_.draw_sent(*draw_);
    draw_.reset();
}

/// An image has no packet that ends it.
void StreamChecker::end_image() {
    if (draw_ && draw_->kind == SentDraw::Kind::kImage) {
        end_draw();
    }
}

void StreamChecker::pass_begin_or_end(Control token) {
    if (token.value != 0) {
        require_no_run("`begin`");
    } else if (!run_) {
        warnings_.say("`end` comes with no `begin` before it");
    }
    next_->control(token);  // It may complete a primitive of the run before.
    end_draw();
    run_.reset();
    if (token.value == 0) {
        return;
    }
    run_ = hw::packet::Begin::unpack(token.value);
    if (renders() && run_->topology != hw::Topology::kRasterPosition) {
        start_draw(SentDraw::Kind::kRun, token.value);
    }
}

void StreamChecker::control(Control token) {
    switch (token.address) {
        case reg::kVertexRun:
            return pass_begin_or_end(token);
        case reg::kEventMark:
            warnings_.set_tag(token.value);
            break;
        case reg::kEventFence:
            break;  // A driver sends one wherever its ring is full, even inside an image.
        case reg::kEventSync:
            end_image();
            break;
        case reg::kReportSamples:
            end_image();
            rules_.check_report();
            break;
        case reg::kEventSwap:
            require_no_run("`swap`");
            end_draw();
            rules_.check_display();
            break;
        case reg::kFill:
            require_no_run("`fill`");
            check_fragment_state();
            start_draw(SentDraw::Kind::kFill, 0);
            next_->control(token);
            return end_draw();
        case reg::kImageStart:
            require_no_run("image_start");
            end_draw();
            if (const auto image = hw::ImageStart::unpack(token.value); image.absolute || renders()) {
                start_draw(SentDraw::Kind::kImage, token.value);
            }
            image_state_checked_ = false;
            break;
        case reg::kBitmapData:
            check_fragment_state();
            break;
        default:
            if (hw::owner(token.address) > hw::Block::kGeometry) {
                end_image();
                fragment_state_checked_ = false;
            }
    }
    check_value(token, warnings_);
    registers_.write(token);
    next_->control(token);
}

void StreamChecker::check_position(hw::VertexLayout layout, const RawWords& words) {
    if (!run_) {
        return warnings_.say("a `position` comes outside `begin` and `end`; the chip drops the vertex");
    }
    if (!draw_ || geometry_.vertices != draw_->geometry.vertices) {
        return;
    }
    const Vec4 position = draw_->first_position = convert_attribute(layout, words);
    check_fragment_state();
    rules_.check_vertex_state(run_->window_space);
    if (run_->window_space && !(position[3] > 0)) {
        warnings_.say("a `window_space` position has {:g} for 1/w, which must be above 0; the chip takes it as 1",
                      position[3]);
    }
}

void StreamChecker::attribute(hw::VertexLayout layout, const RawWords& words) {
    if (layout.slot == hw::Attribute::kPosition) {
        check_position(layout, words);
    } else {
        registers_.write({reg::current(static_cast<std::uint32_t>(layout.slot)), words[0]});
    }
    next_->attribute(layout, words);
}

void StreamChecker::pixels(std::span<const RawWords> pixels) {
    if (!std::exchange(image_state_checked_, true)) {
        rules_.check_image_state();
    }
    check_fragment_state();
    next_->pixels(pixels);
}

}  // namespace ochre::model
