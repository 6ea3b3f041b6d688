// The ROP's registers, and its tests and writes on one quad.
#pragma once

#include <algorithm>

#include "model/common/observer.hpp"
#include "model/memory/device_memory.hpp"
#include "model/rop/fragment_ops.hpp"
#include "model/tokens/tokens.hpp"

namespace ochre::model {

struct RopState {
    hw::AlphaControl alpha;
    hw::DepthControl depth;
    hw::StencilControl stencil;
    hw::StencilValues stencil_values;
    hw::ColorControl color;
    std::uint32_t depth_base = 0;
    std::uint32_t depth_pitch = 0;
    std::array<std::uint32_t, 2> color_base{};
    std::uint32_t color_pitch = 0;
    std::uint32_t color_write_mask = 0;
    BlendState blend;
    hw::OcclusionControl occlusion;
    hw::ClearMin clear_min;
    hw::ClearMax clear_max;
    std::uint32_t clear_depth = 0;

    /// Which of the two depth tests has the depth buffer. That is no register, and a reset leaves it as it is.
    struct DepthOwner {
        bool has_early_test = false;
        bool early = has_early_test;
    } depth_owner;

    /// Ignores the registers of other blocks. Returns whether the depth buffer changes hands.
    bool write(Control token);

    /// Depth and stencil can be tested before texturing only if nothing in them depends on the fragment's color.
    bool allows_early_depth() const { return !alpha.enable && !stencil.reference_from_color; }
};

namespace surface_flags {
enum Flag : std::uint32_t {
    kTouches = 1 << 0,   ///< It needs the line in the cache,
    kReads = 1 << 1,     ///< with the contents that memory has,
    kWrites = 1 << 2,    ///< and changes it.
    kForwards = 1 << 3,  ///< The token goes on to the next stage.
    kRepeats = 1 << 4,   ///< The token stays, for another record.
    kDrains = 1 << 5,    ///< It leaves the tags, once its earlier record has left the data stage.
    kFlushes = 1 << 6,
    kHandsOver = 1 << 7,  ///< The early test gets the depth buffer: by this flush, or at the end of this drain.
    kFourTimes = 1 << 8,  ///< It stands for four tokens: the quads of a whole line.
    kClears = 1 << 9,     ///< A fast clear follows its flush.
};

}  // namespace surface_flags

/// What one token asks of the depth or the color half of the ROP.
struct SurfaceWork {
    SurfaceWork() = default;  ///< Sets nothing, so that room for a batch of records costs nothing.
    explicit SurfaceWork(std::uint32_t flags, std::uint32_t line = 0, std::uint32_t cycles = 1)
        : bits_(flags | cycles << 16 | std::uint64_t{line} << 32) {}

    bool has(std::uint32_t flags) const { return (bits_ & flags) != 0; }
    std::uint32_t flags() const { return bits_ & 0xFFFF; }
    std::uint32_t cycles() const { return bits_ >> 16 & 0xFFFF; }
    std::uint32_t line() const { return bits_ >> 32; }
    SurfaceWork flipped(std::uint32_t flags) const { return std::bit_cast<SurfaceWork>(bits_ ^ flags); }
    bool equals_but_for(SurfaceWork other, std::uint32_t flags) const {
        return (bits_ | flags) == (other.bits_ | flags);
    }

private:
    std::uint64_t bits_;  // One word, so that it is made, stored and loaded whole.
};

constexpr std::uint32_t flag_if(bool condition, std::uint32_t flag) { return condition ? flag : 0; }

struct RopCounts {
    std::uint64_t alpha_failed = 0;
    std::uint64_t stencil_failed = 0;
    std::uint64_t depth_failed = 0;
    std::uint64_t passed = 0;
};

/// Where each quad of a batch lies: its address in the depth buffer, and its offset in the color buffers.
struct QuadPlaces {
    static constexpr std::size_t kGroup = 16;
    static_assert(QuadBatch::kCapacity % kGroup == 0);

    std::array<std::uint32_t, QuadBatch::kCapacity> depth;
    std::array<std::uint32_t, QuadBatch::kCapacity> color_offset;
};

/// The state, and what follows from it.
class RopRules {
public:
    explicit RopRules(const RopState& state)
        : state_(state),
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

    /// Whether a fill stores the same bits in every pixel, whatever was there, and nothing counts them.
    bool only_overwrites() const {
        return state_.allows_early_depth() && !state_.occlusion.count && !reads_depth() &&
               (targets() == 0 || !reads_color()) && !(state_.color.dither && color_log2_ < 2 && targets() != 0);
    }

protected:
    const RopState state_;
    const std::uint32_t depth_log2_;
    const std::uint32_t color_log2_;
    const std::uint32_t write_mask_;
    const bool stencil_on_;
};

/// The tests and writes of one state, for the length of a batch.
class RopPass : public RopRules {
public:
    RopPass(const RopState& state, DeviceMemory memory)
        : RopRules(state),
          memory_(memory),
          alpha_func_(state.alpha.func),
          depth_func_(state.depth.func),
          stencil_func_(state.stencil.func) {}

    Words alpha_test(Words color) const {
        return state_.alpha.enable ? alpha_func_.passes(color >> 24, splat(state_.alpha.reference)) : ~Words{};
    }

    Words depth_test(Words depth, Words stored) const { return depth_func_.passes(depth, stored & kMaxDepth); }

    std::uint32_t depth_address(std::uint32_t x, std::uint32_t y) const {
        return state_.depth_base + hw::pixel_offset(x, y, state_.depth_pitch, depth_log2_);
    }

    std::uint32_t color_offset(std::uint32_t x, std::uint32_t y) const {
        return hw::pixel_offset(x, y, state_.color_pitch, color_log2_);
    }

    /// A plain loop over whole groups, which the compiler turns into vectors as wide as the processor has.
    QuadPlaces places_of(const QuadBatch& batch) const {
        QuadPlaces places;
        for (std::size_t group = 0; group < batch.count; group += QuadPlaces::kGroup) {
            for (std::size_t i = group; i < group + QuadPlaces::kGroup; ++i) {
                const auto place = static_cast<std::uint32_t>(load<std::uint64_t>(&batch.header[i]));
                places.depth[i] = depth_address(place & 0xFFFF, place >> 16);
                places.color_offset[i] = color_offset(place & 0xFFFF, place >> 16);
            }
        }
        return places;
    }

    /// Returns the lanes that pass both tests, and sets `wrote` if it changes the buffer.
    Words depth_and_stencil(std::uint32_t address, Words live, Words depth, Words color, bool& wrote) {
        const Words stored = memory_.load_quad(address, depth_log2_);
        const Words z = depth_log2_ == 1 ? depth >> 8 : depth;
        const Words depth_passes = state_.depth.enable ? depth_test(z, stored) : ~Words{};
        Words result = stored;
        if (stencil_on_) {
            live = stencil_test(live, depth_passes, color, result, wrote);
        }
        depth_failed_ -= live & ~depth_passes;
        live &= depth_passes;
        if (state_.depth.enable && state_.depth.write) {
            result = merge(live & kMaxDepth, z, result);
            wrote |= mask_of(live) != 0;
        }
        memory_.store_quad(address, depth_log2_, result);
        return live;
    }

    void write_color(std::uint32_t address, QuadHeader quad, Words live, Words color) const {
        const Words stored = memory_.load_quad(address, color_log2_);
        const Words result = color_result(state_.color, state_.blend, color, stored, quad.x, quad.y);
        memory_.store_quad(address, color_log2_, merge(live & write_mask_, result, stored));
    }

    void count_alpha_failed(Words lanes) { alpha_failed_ -= lanes; }
    void count_passed(Words lanes) { passed_ -= lanes; }

    void add_to(RopCounts& counts) const {
        counts.alpha_failed += lane_sum(alpha_failed_);
        counts.stencil_failed += lane_sum(stencil_failed_);
        counts.depth_failed += lane_sum(depth_failed_);
        counts.passed += lane_sum(passed_);
    }

    Words stencil_passes = ~Words{};  ///< In the last quad tested.

private:
    Words stencil_test(Words live, Words depth_passes, Words color, Words& pixels, bool& wrote) {
        const hw::StencilControl& control = state_.stencil;
        const hw::StencilValues& values = state_.stencil_values;
        const Words stored = pixels >> 24;
        const Words reference = control.reference_from_color ? color >> 8 & 0xFF : splat(values.reference);
        const Words pass = stencil_func_.passes(reference & values.mask, stored & values.mask);
        const auto update = [&](hw::StencilOp op, Words lanes) {
            pixels = merge(lanes & (values.write_mask << 24), stencil_result(op, stored, reference) << 24, pixels);
            wrote |= op != hw::StencilOp::kKeep && values.write_mask != 0 && mask_of(lanes) != 0;
        };
        update(control.fail, live & ~pass);
        update(control.depth_fail, live & pass & ~depth_passes);
        update(control.pass, live & pass & depth_passes);
        stencil_passes = pass;
        stencil_failed_ -= live & ~pass;
        return live & pass;
    }

    const DeviceMemory memory_;
    const Comparison alpha_func_;
    const Comparison depth_func_;
    const Comparison stencil_func_;
    // Counts for each lane. A set lane is -1, so taking it away adds one.
    Words alpha_failed_{};
    Words stencil_failed_{};
    Words depth_failed_{};
    Words passed_{};
};

}  // namespace ochre::model
