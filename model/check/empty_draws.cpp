#include "model/check/empty_draws.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spec/tables.hpp"

namespace ochre::model {
namespace {

namespace reg = hw::reg;

/// No register has this address.
constexpr std::uint32_t kEndOfDraw = StateRegisters::kAddresses;

std::string first_vertex(const SentDraw& draw) {
    const Vec4 position = draw.first_position;
    return fmt::format("the first position is ({:g}, {:g}, {:g}, {:g})", position[0], position[1], position[2],
                       position[3]);
}

}  // namespace

void EmptyDraws::stand_between(PrimitiveSink& queue, RasterUnit& rasterizer) {
    queue_ = &queue;
    rasterizer_ = &rasterizer;
    sent_.clear();
    registers_ = {};
    progress_ = {.quads_before = raster_.quads, .rop_before = rop_};
}

void EmptyDraws::draw_sent(const SentDraw& draw) {
    sent_.push_back(draw);
    queue_->control({kEndOfDraw});
}

void EmptyDraws::control(Control token) {
    if (token.address != kEndOfDraw) {
        registers_.write(token);
        frame_ += token.address == reg::kEventSwap ? 1 : 0;
        return rasterizer_->control(token);
    }
    rasterizer_->flush();
    judge(sent_.front());
    sent_.pop_front();
    progress_ = {.quads_before = raster_.quads, .rop_before = rop_};
}

void EmptyDraws::primitive(const Primitive& primitive) {
    ++progress_.primitives;
    progress_.can_write = progress_.can_write || registers_.writes_color() || registers_.writes_depth_or_stencil();
    rasterizer_->primitive(primitive);
}

void EmptyDraws::report(const SentDraw& draw, std::string_view cause, std::string evidence) {
    observer_.empty_draw({frame_, draw.tag, cause, std::move(evidence)});
}

void EmptyDraws::judge(const SentDraw& draw) {
    if (registers_.counts_samples()) {
        return;  // Its result is the count, and 0 is as good an answer as any.
    }
    if (progress_.primitives == 0) {
        explain_no_primitive(draw);
    } else if (raster_.quads == progress_.quads_before) {
        explain_no_fragment(draw);
    } else if (!progress_.can_write) {
        const bool has_target = hw::ColorControl::unpack(registers_[reg::kColorControl]).targets != 0;
        report(draw, has_target ? "zero write mask" : "no color target",
               registers_.text(has_target ? reg::kColorWriteMask : reg::kColorControl) +
                   ", and neither depth nor stencil is written");
    } else if (rop_.passed == progress_.rop_before.passed) {
        explain_failed_tests(draw);
    }
}

void EmptyDraws::explain_no_primitive(const SentDraw& draw) {
    const GeometryCounts& counts = draw.geometry;
    if (draw.kind == SentDraw::Kind::kImage) {
        report(draw, "image not placed",
               register_text(reg::kImageStart, draw.start) +
                   "; it has no pixel, lies outside the surface, or its raster position is not valid");
    } else if (counts.assembled == 0) {
        const auto topology = static_cast<std::size_t>(hw::packet::Begin::unpack(draw.start).topology);
        report(draw, "too few vertices",
               fmt::format("{} for `{}`", counts.vertices, hw::tables::kTopologyNames[topology]));
    } else if (counts.culled != 0) {
        report(draw, "culled",
               fmt::format("{} of {} primitives; {}", counts.culled, counts.assembled,
                           register_text(reg::kPrimitiveControl, draw.primitive_control)));
    } else if (counts.rejected + counts.clipped == 0) {
        report(draw, "no edge or dash to draw",
               register_text(reg::kPrimitiveControl, draw.primitive_control) +
                   "; edge flags or the line stipple leave nothing");
    } else {
        report(draw, draw.first_position[3] == 0 ? "w of 0" : "clipped",
               "no primitive reaches into the clip volume; " + first_vertex(draw));
    }
}

void EmptyDraws::explain_no_fragment(const SentDraw& draw) {
    const std::string box = registers_.text(reg::kScissorMin) + " and " + registers_.text(reg::kScissorMax);
    if (registers_.scissor_is_empty()) {
        report(draw, "empty scissor box", box);
    } else if (hw::RasterControl::unpack(registers_[reg::kRasterControl]).stipple &&
               draw.kind == SentDraw::Kind::kRun) {
        report(draw, "no pixel center covered, or stippled away",
               registers_.text(reg::kRasterControl) + "; " + first_vertex(draw));
    } else {
        report(draw, "no pixel center covered",
               "it is too thin, or outside the scissor box: " + box +
                   (draw.kind == SentDraw::Kind::kRun ? "; " + first_vertex(draw) : ""));
    }
}

void EmptyDraws::explain_failed_tests(const SentDraw& draw) {
    struct Test {
        std::uint64_t failed;
        std::string_view cause;
        std::uint32_t control;
    };
    const auto stencil = hw::StencilControl::unpack(registers_[reg::kStencilControl]);
    const RopCounts& before = progress_.rop_before;
    const Test alpha_test{rop_.alpha_failed - before.alpha_failed, "failed the alpha test", reg::kAlphaControl};
    const Test stencil_test{rop_.stencil_failed - before.stencil_failed, "failed the stencil test",
                            reg::kStencilControl};
    const Test depth_test{rop_.depth_failed - before.depth_failed, "failed the depth test", reg::kDepthControl};
    // A fragment that fails can still change the stencil buffer.
    if (stencil.enable && ((stencil_test.failed != 0 && stencil.fail != hw::StencilOp::kKeep) ||
                           (depth_test.failed != 0 && stencil.depth_fail != hw::StencilOp::kKeep))) {
        return;
    }
    const Test most = std::max({alpha_test, stencil_test, depth_test},
                               [](const Test& a, const Test& b) { return a.failed < b.failed; });
    report(draw, most.cause,
           fmt::format("{} of {} fragments; {}", most.failed,
                       alpha_test.failed + stencil_test.failed + depth_test.failed, registers_.text(most.control)));
}

}  // namespace ochre::model
