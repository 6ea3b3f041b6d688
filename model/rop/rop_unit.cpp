#include "model/rop/rop_unit.hpp"

namespace ochre::model {

namespace {

using namespace surface_flags;

/// Takes the place of a queue's appender when no records are kept.
struct NoRecords {
    void push(SurfaceWork /*work*/) {}
};

}  // namespace

template <typename Records>
void RopUnit::draw(const QuadBatch& batch, const RopState& state, Rates rates, PixelWatch* watch, Records& depth_work,
                   Records& color_work) {
    RopPass pass(state, memory_);
    const bool touches_depth = pass.touches_depth() && !depth_is_early();
    const std::uint32_t depth_flags = kTouches | flag_if(pass.reads_depth(), kReads);
    const std::uint32_t color_flags = kTouches | kWrites | flag_if(pass.reads_color(), kReads);
    const std::uint32_t color_cycles = pass.reads_color() ? config_.rop.blend_cycles : 1;
    const std::uint32_t targets = pass.targets();
    const std::array color_base = state.color_base;
    const std::uint32_t count = batch.count;

    // Four quads at a time. The first of a header's two words holds x and y.
    std::array<std::uint32_t, QuadBatch::kCapacity> depth_address;
    std::array<std::uint32_t, QuadBatch::kCapacity> color_offset;
    for (std::uint32_t i = 0; i < count; i += 4) {
        const Words place =
            __builtin_shufflevector(load<Words>(&batch.header[i]), load<Words>(&batch.header[i + 2]), 0, 2, 4, 6);
        store(&depth_address[i], pass.depth_address(place & 0xFFFF, place >> 16));
        store(&color_offset[i], pass.color_offset(place & 0xFFFF, place >> 16));
    }

    for (std::uint32_t i = 0; i < count; ++i) {
        const QuadHeader& quad = batch.header[i];
        const std::uint32_t covered = quad.mask;
        const std::uint32_t pipes = quad.image ? rates.fill_pipes : rates.pixel_pipes;
        const auto color = load<Words>(&batch.color[4 * i]);
        Words live = lanes_of(covered) & pass.alpha_test(color);
        const std::uint32_t opaque = state.alpha.enable ? mask_of(live) : covered;
        pass.count_alpha_failed(lanes_of(covered) & ~live);
        const bool tested = touches_depth && (!state.alpha.enable || opaque != 0);
        bool wrote = false;
        if (tested) {
            live = pass.depth_and_stencil(depth_address[i], live, load<Words>(&batch.depth[4 * i]), color, wrote);
        }
        const std::uint32_t mask = mask_of(live);
        pass.count_passed(live);
        depth_work.push(SurfaceWork(
            flag_if(tested, depth_flags) | flag_if(wrote, kWrites) | flag_if(mask != 0 && targets != 0, kForwards),
            line_of(depth_address[i]), tested ? quad_cycles(opaque, pipes) : 1));
        for (std::uint32_t target = 0; target < targets && mask != 0; ++target) {
            const std::uint32_t address = color_base[target] + color_offset[i];
            pass.write_color(address, quad, live, color);
            color_work.push(SurfaceWork(color_flags | flag_if(target + 1 < targets, kRepeats), line_of(address),
                                        quad_cycles(mask, pipes) * color_cycles));
        }
        if (watch != nullptr) {
            watch->note(state_, batch, i, {covered, opaque, mask_of(pass.stencil_passes), mask});
        }
    }
    pass.add_to(counts_);
}

/// The compiler makes a second copy of draw for the usual case, in which all that is set here folds away.
template <typename Records>
void RopUnit::draw_specialized(const QuadBatch& batch, Records& depth_work, Records& color_work) {
    const Rates rates{config_.core.pixel_pipes, config_.core.fill_pipes};
    RopState usual = state_;
    usual.alpha.enable = usual.stencil.enable = usual.color.logic = false;
    usual.depth.format = hw::DepthFormat::kZ24s8;
    usual.color.format = hw::Format::kRgba8888;
    usual.color.targets = 1;
    usual.color_write_mask = 0xFFFFFFFF;
    if (usual.alpha.pack() == state_.alpha.pack() && usual.stencil.pack() == state_.stencil.pack() &&
        usual.depth.pack() == state_.depth.pack() && usual.color.pack() == state_.color.pack() &&
        usual.color_write_mask == state_.color_write_mask && rates.pixel_pipes == 4 && rates.fill_pipes == 4 &&
        watch_ == nullptr) {
        draw(batch, usual, {4, 4}, nullptr, depth_work, color_work);
    } else {
        draw(batch, RopState(state_), rates, watch_, depth_work, color_work);
    }
}

OCHRE_KERNEL void RopUnit::draw_batch(const QuadBatch& batch) {
    if (work_ == nullptr) {
        NoRecords none;
        return draw_specialized(batch, none, none);
    }
    WorkQueue<SurfaceWork>::Appender depth_work(work_->depth, batch.count);
    WorkQueue<SurfaceWork>::Appender color_work(work_->color, 2 * batch.count);
    draw_specialized(batch, depth_work, color_work);
}

void RopUnit::quads(QuadBatch& batch) { draw_batch(batch); }

void RopUnit::control(Control token) {
    const bool own = hw::owner(token.address) == hw::Block::kRop;
    const bool was_early = depth_is_early();
    state_.write(token);
    if (work_ != nullptr) {
        const bool hands_over = depth_is_early() && !was_early;
        if (hands_over) {
            work_->depth.push(SurfaceWork(kRepeats | kFlushes));
        }
        const std::uint32_t flush = flag_if(flushes_caches(token), kFlushes);
        work_->depth.push(SurfaceWork((own ? kDrains : kForwards) | flush | flag_if(hands_over, kHandsOver)));
        if (!own) {
            work_->color.push(SurfaceWork(kForwards | flush));
            work_->retired.push(token);
        }
    }
    if (!own) {
        next_.control(token);
    }
}

}  // namespace ochre::model
