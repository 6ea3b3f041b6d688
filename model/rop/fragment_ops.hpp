// The per-fragment operations, on the four lanes of a quad.
#pragma once

#include "model/common/pixel_format.hpp"

namespace ochre::model {

/// Both operands are below 2^30.
inline Words passes(hw::Compare func, Words incoming, Words stored) {
    // The differences that pass are a stretch of the numbers modulo 2^32: its first one, and its length.
    constexpr std::uint32_t kFar = 1 << 30;
    static constexpr std::array<std::array<std::uint32_t, 2>, 8> kStretches{{
        {0, 0},             // never
        {-kFar, kFar},      // less
        {0, 1},             // equal
        {-kFar, kFar + 1},  // less or equal
        {1, kFar},          // greater
        {1, ~0U},           // not equal
        {0, kFar},          // greater or equal
        {-kFar, 2 * kFar},  // always
    }};
    const auto [first, length] = kStretches[static_cast<std::uint32_t>(func) % 8];
    constexpr std::uint32_t kSign = 1U << 31;  // Signed lanes compare faster.
    return Words(Ints(incoming - stored - (first + kSign)) < static_cast<std::int32_t>(length + kSign));
}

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
        default:
            return stored;
    }
}

inline Words blend_factor(hw::BlendFactor factor, Words source, Words destination) {
    switch (factor) {
        case hw::BlendFactor::kOne:
            return ~Words{};
        case hw::BlendFactor::kSrcColor:
            return source;
        case hw::BlendFactor::kOneMinusSrcColor:
            return ~source;
        case hw::BlendFactor::kDstColor:
            return destination;
        case hw::BlendFactor::kOneMinusDstColor:
            return ~destination;
        case hw::BlendFactor::kSrcAlpha:
            return replicate(source >> 24);
        case hw::BlendFactor::kOneMinusSrcAlpha:
            return ~replicate(source >> 24);
        case hw::BlendFactor::kDstAlpha:
            return replicate(destination >> 24);
        case hw::BlendFactor::kOneMinusDstAlpha:
            return ~replicate(destination >> 24);
        case hw::BlendFactor::kSrcAlphaSaturate:
            return replicate(lane_min(source >> 24, ~destination >> 24)) | kAlphaBits;
        default:
            return Words{};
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
inline Words color_result(const hw::ColorControl& control, Words color, Words stored, std::uint32_t x,
                          std::uint32_t y) {
    if (blends(control) && control.format == hw::Format::kAccum) {
        color = accumulate(color, stored);
    } else if (blends(control)) {
        const Words destination = unpack_pixels(control.format, stored);
        color = weighted_sum(color, blend_factor(control.source_factor, color, destination), destination,
                             blend_factor(control.destination_factor, color, destination));
    }
    const Words pixels =
        pack_pixels(control.format, color, control.dither ? dither_thresholds(x, y) : splat(kRoundToNearest));
    return control.logic ? logic_result(control.logic_op, pixels, stored) : pixels;
}

}  // namespace ochre::model
