#include "model/rop/rop_unit.hpp"

namespace ochre::model {

OCHRE_KERNEL void RopUnit::draw(const QuadBatch& batch) {
    RopPass pass(state_, memory_);
    const bool touches_depth = pass.touches_depth() && !depth_is_early();
    const bool reads_depth = pass.reads_depth();
    const bool reads_color = pass.reads_color();
    const std::uint32_t targets = pass.targets();
    const std::uint32_t color_cycles = reads_color ? config_.rop.blend_cycles : 1;
    RopWork* const work = work_;
    for (std::uint32_t i = 0; i < batch.count; ++i) {
        const QuadHeader quad = batch.header[i];
        const std::uint32_t pipes = quad.image ? config_.core.fill_pipes : config_.core.pixel_pipes;
        const auto color = load<Words>(&batch.color[4 * i]);
        const Words opaque = lanes_of(quad.mask) & pass.alpha_test(color);
        Words live = opaque;
        pass.counts.alpha_failed += lane_count(quad.mask & ~mask_of(live));
        SurfaceWork depth;
        if (touches_depth && mask_of(live) != 0) {
            depth.touches = true;
            depth.reads = reads_depth;
            depth.cycles = quad_cycles(mask_of(live), pipes);
            live = pass.depth_and_stencil(quad, live, load<Words>(&batch.depth[4 * i]), color, depth);
        }
        const std::uint32_t mask = mask_of(live);
        pass.counts.passed += lane_count(mask);
        depth.forwards = mask != 0 && targets != 0;
        if (work != nullptr) {
            work->depth.push(depth);
        }
        for (std::uint32_t target = 0; target < targets && mask != 0; ++target) {
            const std::uint32_t line = pass.write_color(target, quad, live, color);
            if (work != nullptr) {
                work->color.push({.line = line,
                                  .cycles = static_cast<std::uint8_t>(quad_cycles(mask, pipes) * color_cycles),
                                  .touches = true,
                                  .reads = reads_color,
                                  .writes = true,
                                  .repeats = target + 1 < targets});
            }
        }
        if (watch_ != nullptr) [[unlikely]] {
            watch_->note(state_, batch, i, {quad.mask, mask_of(opaque), mask_of(pass.stencil_passes), mask});
        }
    }
    counts_ += pass.counts;
}

void RopUnit::quads(QuadBatch& batch) { draw(batch); }

void RopUnit::control(Control token) {
    const bool own = hw::owner(token.address) == hw::Block::kRop;
    const bool was_early = depth_is_early();
    state_.write(token);
    if (work_ != nullptr) {
        const bool hands_over = depth_is_early() && !was_early;
        if (hands_over) {
            work_->depth.push({.repeats = true, .flushes = true});
        }
        work_->depth.push(
            {.forwards = !own, .drains = own, .flushes = flushes_caches(token), .hands_over = hands_over});
        if (!own) {
            work_->color.push({.forwards = true, .flushes = flushes_caches(token)});
            work_->retired.push(token);
        }
    }
    if (!own) {
        next_.control(token);
    }
}

}  // namespace ochre::model
