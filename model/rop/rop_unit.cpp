#include "model/rop/rop_unit.hpp"

#include <algorithm>

#include "model/rop/fragment_ops.hpp"

namespace ochre::model {

class RopUnit::Pass {
public:
    Pass(const State& state, DeviceMemory memory)
        : state_(state),
          memory_(memory),
          depth_log2_(hw::bytes_log2(state.depth.format)),
          color_log2_(hw::bytes_log2(state.color.format)),
          write_mask_(state.color_write_mask & pixel_bits(color_log2_)),
          stencil_on_(state.stencil.enable && state.depth.format == hw::DepthFormat::kZ24s8) {}

    bool touches_depth() const { return state_.depth.enable || stencil_on_; }

    /// Lines have a write enable for each byte, so a clear of depth or stencil needs nothing from memory.
    bool reads_depth() const {
        const bool stencil_overwrites = state_.stencil.func == hw::Compare::kAlways &&
                                        state_.stencil.pass == hw::StencilOp::kReplace &&
                                        state_.stencil_values.write_mask == 0xFF;
        return (state_.depth.enable && state_.depth.func != hw::Compare::kAlways) ||
               (stencil_on_ && !stencil_overwrites);
    }

    std::uint32_t targets() const { return write_mask_ == 0 ? 0 : std::min(state_.color.targets, 2U); }
    bool reads_color() const {
        return blends(state_.color) || state_.color.logic || write_mask_ != pixel_bits(color_log2_);
    }

    Words alpha_test(Words color) const {
        return state_.alpha.enable ? passes(state_.alpha.func, color >> 24, splat(state_.alpha.reference)) : ~Words{};
    }

    /// Returns the lanes that pass both tests.
    Words depth_and_stencil(QuadHeader quad, Words live, Words depth, Words color, SurfaceWork& work) {
        const std::uint32_t address =
            state_.depth_base + hw::pixel_offset(quad.x, quad.y, state_.depth_pitch, depth_log2_);
        const Words stored = memory_.load_quad(address, depth_log2_);
        const Words z = depth_log2_ == 1 ? depth >> 8 : depth;
        const Words depth_passes = state_.depth.enable ? passes(state_.depth.func, z, stored & kMaxDepth) : ~Words{};
        Words result = stored;
        if (stencil_on_) {
            live = stencil_test(live, depth_passes, color, result, work);
        }
        counts.depth_failed += lane_count(mask_of(live & ~depth_passes));
        live &= depth_passes;
        if (state_.depth.enable && state_.depth.write) {
            result = merge(live & kMaxDepth, z, result);
            work.writes |= mask_of(live) != 0;
        }
        memory_.store_quad(address, depth_log2_, result);
        work.line = line_of(address);
        return live;
    }

    /// Returns the line written.
    std::uint32_t write_color(std::uint32_t target, QuadHeader quad, Words live, Words color) const {
        const std::uint32_t address =
            state_.color_base[target] + hw::pixel_offset(quad.x, quad.y, state_.color_pitch, color_log2_);
        const Words stored = memory_.load_quad(address, color_log2_);
        const Words result = color_result(state_.color, color, stored, quad.x, quad.y);
        memory_.store_quad(address, color_log2_, merge(live & write_mask_, result, stored));
        return line_of(address);
    }

    RopCounts counts;

private:
    Words stencil_test(Words live, Words depth_passes, Words color, Words& pixels, SurfaceWork& work) {
        const hw::StencilControl& control = state_.stencil;
        const hw::StencilValues& values = state_.stencil_values;
        const Words stored = pixels >> 24;
        const Words reference = control.reference_from_color ? color >> 8 & 0xFF : splat(values.reference);
        const Words pass = passes(control.func, reference & values.mask, stored & values.mask);
        const auto update = [&](hw::StencilOp op, Words lanes) {
            pixels = merge(lanes & (values.write_mask << 24), stencil_result(op, stored, reference) << 24, pixels);
            work.writes |= op != hw::StencilOp::kKeep && values.write_mask != 0 && mask_of(lanes) != 0;
        };
        update(control.fail, live & ~pass);
        update(control.depth_fail, live & pass & ~depth_passes);
        update(control.pass, live & pass & depth_passes);
        counts.stencil_failed += lane_count(mask_of(live & ~pass));
        return live & pass;
    }

    const State state_;
    const DeviceMemory memory_;
    const std::uint32_t depth_log2_;
    const std::uint32_t color_log2_;
    const std::uint32_t write_mask_;
    const bool stencil_on_;
};

OCHRE_KERNEL void RopUnit::draw(const QuadBatch& batch) {
    Pass pass(state_, memory_);
    const bool touches_depth = pass.touches_depth();
    const bool reads_depth = pass.reads_depth();
    const bool reads_color = pass.reads_color();
    const std::uint32_t targets = pass.targets();
    const std::uint32_t color_cycles = reads_color ? config_.rop.blend_cycles : 1;
    RopWork* const work = work_;
    for (std::uint32_t i = 0; i < batch.count; ++i) {
        const QuadHeader quad = batch.header[i];
        const std::uint32_t pipes = quad.image ? config_.core.fill_pipes : config_.core.pixel_pipes;
        const auto color = load<Words>(&batch.color[4 * i]);
        Words live = lanes_of(quad.mask) & pass.alpha_test(color);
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
    }
    counts_.alpha_failed += pass.counts.alpha_failed;
    counts_.stencil_failed += pass.counts.stencil_failed;
    counts_.depth_failed += pass.counts.depth_failed;
    counts_.passed += pass.counts.passed;
}

void RopUnit::quads(QuadBatch& batch) { draw(batch); }

void RopUnit::control(Control token) {
    const bool own = hw::owner(token.address) == hw::Block::kRop;
    const bool flushes = token.address == hw::reg::kEventSync || token.address == hw::reg::kEventSwap;
    if (work_ != nullptr) {
        work_->depth.push({.forwards = !own, .drains = own, .flushes = flushes});
        if (!own) {
            work_->color.push({.forwards = true, .flushes = flushes});
            work_->retired.push(token);
        }
    }
    return own ? write(token) : next_.control(token);
}

void RopUnit::write(Control token) {
    switch (token.address) {
        case hw::reg::kAlphaControl:
            state_.alpha = hw::AlphaControl::unpack(token.value);
            break;
        case hw::reg::kDepthControl:
            state_.depth = hw::DepthControl::unpack(token.value);
            break;
        case hw::reg::kStencilControl:
            state_.stencil = hw::StencilControl::unpack(token.value);
            break;
        case hw::reg::kStencilValues:
            state_.stencil_values = hw::StencilValues::unpack(token.value);
            break;
        case hw::reg::kDepthBase:
            state_.depth_base = block_address(token.value);
            break;
        case hw::reg::kDepthPitch:
            state_.depth_pitch = hw::DepthPitch::unpack(token.value).blocks;
            break;
        case hw::reg::kColorControl:
            state_.color = hw::ColorControl::unpack(token.value);
            break;
        case hw::reg::kColorWriteMask:
            state_.color_write_mask = token.value;
            break;
        case hw::reg::kColorPitch:
            state_.color_pitch = hw::ColorPitch::unpack(token.value).blocks;
            break;
        default:
            state_.color_base[(token.address - hw::reg::kColorBase) % 2] = block_address(token.value);
    }
}

}  // namespace ochre::model
