#include "model/rop/rop_unit.hpp"

#include <utility>

#include "spec/structure.hpp"

namespace ochre::model {

using namespace surface_flags;

namespace {

std::uint32_t carry_out(const SurfaceClear& clear, Regions regions, DeviceMemory memory, WorkQueue<FlushStep>* steps) {
    if (clear.empty()) {
        return 0;
    }
    if (regions.pipe == 0) {  // No pipe has quads in hand, so one can store for all.
        clear.store(memory);
    }
    if (steps != nullptr) {
        clear.plan(regions, *steps);
    }
    return kFlushes | kClears;
}

}  // namespace

std::uint32_t RopPart::clear_depth(Control token) {
    if (token.address != hw::reg::kClearColor) {
        return 0;
    }
    return carry_out(SurfaceClear::of_depth(state_), regions_, memory_,
                     work_ != nullptr ? &work_->depth_clears : nullptr);
}

std::uint32_t RopPart::clear_color(Control token) {
    if (token.address != hw::reg::kClearColor) {
        return 0;
    }
    const std::uint32_t flags = carry_out(SurfaceClear::of_color(state_, token.value), regions_, memory_,
                                          work_ != nullptr ? &work_->color_clears : nullptr);
    if (watch_ != nullptr && regions_.pipe == 0) {
        watch_->note_clear(state_, token.value);
    }
    return flags;
}

OCHRE_KERNEL void RopUnit::draw(const QuadBatch& batch) {
    const RopState state = state_;
    RopPass pass(state, memory_);
    const QuadPlaces places = pass.places_of(batch);
    const bool touches_depth = pass.touches_depth() && !depth_is_early();
    const std::uint32_t depth_flags = kTouches | flag_if(pass.reads_depth(), kReads);
    const std::uint32_t color_flags = kTouches | kWrites | flag_if(pass.reads_color(), kReads);
    const std::uint32_t color_cycles = pass.reads_color() ? config_.rop.blend_cycles : 1;
    const std::uint32_t overlap_cycles = pass.reads_color() ? structure::kRopBlendHazardCycles : 1;
    const std::uint32_t targets = pass.targets();
    for (std::uint32_t i = 0; i < batch.count; ++i) {
        const QuadHeader& quad = batch.header[i];
        const std::uint32_t covered = quad.mask;
        const std::uint32_t pipes = quad.image ? config_.core.fill_pipes : config_.core.pixel_pipes;
        const auto color = load<Words>(&batch.color[4 * i]);
        Words live = lanes_of(covered) & pass.alpha_test(color);
        const std::uint32_t opaque = mask_of(live);
        pass.count_alpha_failed(lanes_of(covered) & ~live);
        const bool tested = touches_depth && opaque != 0;
        bool wrote = false;
        if (tested) {
            live = pass.depth_and_stencil(places.depth[i], live, load<Words>(&batch.depth[4 * i]), color, wrote);
        }
        const std::uint32_t mask = mask_of(live);
        pass.count_passed(live);
        if (work_ != nullptr) {
            work_->depth.push(SurfaceWork(
                flag_if(tested, depth_flags) | flag_if(wrote, kWrites) | flag_if(mask != 0 && targets != 0, kForwards),
                line_of(places.depth[i]), tested ? quad_cycles(opaque, pipes) : 1));
        }
        for (std::uint32_t target = 0; target < targets && mask != 0; ++target) {
            const std::uint32_t address = state.color_base[target] + places.color_offset[i];
            pass.write_color(address, quad, live, color);
            if (work_ != nullptr) {
                const bool overlaps = std::exchange(last_color_address_, address) == address;
                work_->color.push(
                    SurfaceWork(color_flags | flag_if(target + 1 < targets, kRepeats), line_of(address),
                                std::max(quad_cycles(mask, pipes) * color_cycles, overlaps ? overlap_cycles : 1)));
            }
        }
        if (watch_ != nullptr) {
            watch_->note(state_, batch, i, {covered, opaque, mask_of(pass.stencil_passes), mask});
        }
    }
    pass.add_to(counts_);
}

void RopUnit::quads(QuadBatch& batch) {
    const std::uint64_t passed_before = counts_.passed;
    if (usual_ && watch_ == nullptr) {
        draw_usual(batch);
    } else {
        draw(batch);
    }
    samples_ += state_.occlusion.count ? counts_.passed - passed_before : 0;
}

void RopUnit::control(Control token) {
    const bool own = hw::owner(token.address) == hw::Block::kRop;
    const bool hands_over = state_.write(token) && depth_is_early();
    last_color_address_.reset();
    if (token.address == hw::reg::kReportSamples) {
        token.value = static_cast<std::uint32_t>(std::min<std::uint64_t>(std::exchange(samples_, 0), 0xFFFFFFFF));
    }
    usual_ = own ? state_is_usual() : usual_;
    const std::uint32_t depth_clears = depth_is_early() ? 0 : clear_depth(token);
    const std::uint32_t color_clears = clear_color(token);
    if (work_ != nullptr) {
        const bool flushes = flushes_caches(token);
        record_control(work_->depth, kForwards | depth_clears | flag_if(hands_over, kFlushes | kHandsOver) |
                                         flag_if(flushes && !depth_is_early(), kFlushes));
        record_control(work_->color, flag_if(!own, kForwards) | color_clears | flag_if(flushes, kFlushes));
    }
    if (!own) {
        next_.control(token);
    }
}

}  // namespace ochre::model
