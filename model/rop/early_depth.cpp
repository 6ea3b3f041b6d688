#include "model/rop/rop_unit.hpp"

namespace ochre::model {
namespace {

using namespace surface_flags;

void move_quad(QuadBatch& batch, std::uint32_t from, std::uint32_t to) {
    const auto move = [&](auto& lanes) { store(&lanes[4 * to], load<Words>(&lanes[4 * from])); };
    batch.header[to] = batch.header[from];
    move(batch.color);
    move(batch.depth);
    move(batch.secondary);
    move(batch.fog);
    for (auto& axes : batch.texcoord) {
        std::ranges::for_each(axes, move);
    }
}

}  // namespace

void EarlyDepth::control(Control token) {
    const bool moves = state_.write(token);
    const bool owns = state_.depth_owner.early;
    const std::uint32_t clears = owns ? clear_depth(token) : 0;
    if (work_ != nullptr) {
        // Whichever test gives up the depth buffer writes its cache back first; this one waits for the ROP to do so.
        record_control(work_->early_depth, kForwards | clears | flag_if(owns ? flushes_caches(token) : moves, kFlushes),
                       flag_if(owns && moves, kHandsOver));
    }
    next_.control(token);
}

OCHRE_KERNEL void EarlyDepth::keep_survivors(QuadBatch& batch) {
    RopPass pass(state_, memory_);
    const bool tests = state_.depth_owner.early && pass.touches_depth();
    const std::uint32_t flags = flag_if(tests, kTouches | flag_if(pass.reads_depth(), kReads));
    const QuadPlaces places = pass.places_of(batch);
    std::uint32_t kept = 0;
    for (std::uint32_t i = 0; i < batch.count; ++i) {
        const QuadHeader quad = batch.header[i];
        const std::uint32_t address = places.depth[i];
        std::uint32_t mask = quad.mask;
        std::uint32_t cycles = 1;
        bool wrote = false;
        if (tests) {
            cycles = quad_cycles(mask, quad.image ? config_.core.fill_pipes : config_.core.pixel_pipes);
            mask = mask_of(
                pass.depth_and_stencil(address, lanes_of(mask), load<Words>(&batch.depth[4 * i]), Words{}, wrote));
        }
        if (watch_ != nullptr) {
            watch_->note(state_, batch, i, {quad.mask & ~mask, quad.mask, mask_of(pass.stencil_passes), 0});
        }
        if (work_ != nullptr) {
            work_->early_depth.push(
                SurfaceWork(flags | flag_if(wrote, kWrites) | flag_if(mask != 0, kForwards), line_of(address), cycles));
        }
        if (mask != 0) {
            batch.header[i].mask = mask;
            move_quad(batch, i, kept++);
        }
    }
    batch.count = kept;
    pass.add_to(counts_);
}

void EarlyDepth::quads(QuadBatch& batch) {
    keep_survivors(batch);
    if (batch.count != 0) {
        next_.quads(batch);
    }
}

}  // namespace ochre::model
