// The per-fragment operations, on the four lanes of a quad.
#pragma once

#include "model/arithmetic/pixel_format.hpp"
#include "model/rop/blend.hpp"

namespace ochre::model {

/// A compare function on numbers below 2^30. The differences that pass are one stretch of the numbers modulo 2^32, so
/// any function takes a single comparison.
class Comparison {
public:
    explicit Comparison(hw::Compare func)
        : first_(splat(stretch(func).first + kSign)), length_(Ints(splat(stretch(func).length + kSign))) {}

    Words passes(Words incoming, Words stored) const { return Words(Ints(incoming - stored - first_) < length_); }

private:
    static constexpr std::uint32_t kFar = 1 << 30;
    static constexpr std::uint32_t kSign = 1U << 31;  ///< With this added, unsigned numbers compare as signed ones.

    struct Stretch {
        std::uint32_t first;
        std::uint32_t length;
    };

    static Stretch stretch(hw::Compare func) {
        static constexpr std::array<Stretch, 8> kStretches{{
            {0, 0},             // never
            {-kFar, kFar},      // less
            {0, 1},             // equal
            {-kFar, kFar + 1},  // less or equal
            {1, kFar},          // greater
            {1, ~0U},           // not equal
            {0, kFar},          // greater or equal
            {-kFar, 2 * kFar},  // always
        }};
        return kStretches[static_cast<std::size_t>(func)];
    }

    Words first_;
    Ints length_;
};

inline Words stencil_result(hw::StencilOp op, Words stored, Words reference) {
    switch (op) {
        case hw::StencilOp::kZero:
            return Words{};
        case hw::StencilOp::kReplace:
            return reference;
        case hw::StencilOp::kIncrement:
            return lane_min(stored + 1, splat(255));
        case hw::StencilOp::kDecrement:
            return lane_max(stored, splat(1)) - 1;
        case hw::StencilOp::kInvert:
            return stored ^ 255;
        case hw::StencilOp::kIncrementWrap:
            return (stored + 1) & 255;
        case hw::StencilOp::kDecrementWrap:
            return (stored - 1) & 255;
        default:
            return stored;
    }
}

/// Adds pairs of signed 16-bit numbers, saturating at 32767 either way.
inline Words accumulate(Words a, Words b) {
    const auto half = [&](int left) {
        return Words(lane_clamp((Ints(a << left) >> 16) + (Ints(b << left) >> 16), -0x7FFF, 0x7FFF)) & 0xFFFF;
    };
    return half(16) | half(0) << 16;
}

inline Words logic_result(hw::LogicOp op, Words source, Words destination) {
    const auto bit = [op](int i) { return 0U - (static_cast<std::uint32_t>(op) >> i & 1); };
    return (source & destination & bit(0)) | (source & ~destination & bit(1)) | (~source & destination & bit(2)) |
           (~source & ~destination & bit(3));
}

/// A 4x4 ordered dither, as thresholds from 8 to 248, for the quad at (x, y).
inline Words dither_thresholds(std::uint32_t x, std::uint32_t y) {
    constexpr Words kOrder{0, 2, 3, 1};
    return (kOrder * 4 + kOrder[(x >> 1 & 1) | (y & 2)]) * 16 + 8;
}

inline bool blends(const hw::ColorControl& control) {
    return control.blend && !control.logic && !is_index(control.format);
}

/// What a fragment's color makes of a stored pixel, before the write mask.
inline Words color_result(const hw::ColorControl& control, const BlendState& blending, Words color, Words stored,
                          std::uint32_t x, std::uint32_t y) {
    if (blends(control) && control.format == hw::Format::kAccum) {
        color = accumulate(color, stored);
    } else if (blends(control)) {
        color = blend(control, blending, color, unpack_pixels(control.format, stored));
    }
    const Words pixels =
        pack_pixels(control.format, color, control.dither ? dither_thresholds(x, y) : splat(kRoundToNearest));
    return control.logic ? logic_result(control.logic_op, pixels, stored) : pixels;
}

}  // namespace ochre::model
