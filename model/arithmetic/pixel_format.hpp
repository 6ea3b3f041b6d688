// Conversion between color words and stored pixels.
#pragma once

#include "model/arithmetic/lanes.hpp"
#include "spec/layout.hpp"

namespace ochre::model {

constexpr bool is_index(hw::Format format) { return format == hw::Format::kIndex8 || format == hw::Format::kIndex16; }

/// A stored pixel as RGBA8888. Narrow channels repeat their bits; indices and accumulation values pass unchanged.
template <typename Vector>
Vector unpack_pixels(hw::Format format, Vector stored) {
    const auto widen = [stored](int low, int bits) {
        const Vector top = ((stored >> low) & ((1U << bits) - 1)) << (8 - bits);
        return top | top >> bits;
    };
    switch (format) {
        case hw::Format::kRgbx8888:
            return stored | kAlphaBits;
        case hw::Format::kRgb565:
            return widen(0, 5) | widen(5, 6) << 8 | widen(11, 5) << 16 | kAlphaBits;
        case hw::Format::kRgba4444:
            return widen(0, 4) | widen(4, 4) << 8 | widen(8, 4) << 16 | widen(12, 4) << 24;
        case hw::Format::kRgba5551:
            return widen(0, 5) | widen(5, 5) << 8 | widen(10, 5) << 16 | (Vector(stored >= 0x8000) & kAlphaBits);
        case hw::Format::kL8:
            return replicate(stored) | kAlphaBits;
        case hw::Format::kA8:
            return stored << 24;
        case hw::Format::kLa88:
            return (replicate(stored & 0xFF) & kRgbBits) | (stored >> 8) << 24;
        default:
            return stored;
    }
}

/// The threshold with which pack_pixels rounds to nearest.
inline constexpr std::uint32_t kRoundToNearest = 127;

/// A color word as a stored pixel. A narrow channel is floor((c * max + threshold) / 255); only rgb565 and index8
/// heed `threshold`, which is below 255.
inline Words pack_pixels(hw::Format format, Words color, Words threshold) {
    const auto narrow = [color](int channel, int bits, Words bias) {
        const Words scaled = ((color >> (8 * channel)) & 0xFF) * ((1U << bits) - 1) + bias;
        return (scaled + 1 + (scaled >> 8)) >> 8;
    };
    const Words half = splat(kRoundToNearest);
    switch (format) {
        case hw::Format::kRgb565:
            return narrow(0, 5, threshold) | narrow(1, 6, threshold) << 5 | narrow(2, 5, threshold) << 11;
        case hw::Format::kRgba4444:
            return narrow(0, 4, half) | narrow(1, 4, half) << 4 | narrow(2, 4, half) << 8 | narrow(3, 4, half) << 12;
        case hw::Format::kRgba5551:
            return narrow(0, 5, half) | narrow(1, 5, half) << 5 | narrow(2, 5, half) << 10 | (color >> 31) << 15;
        case hw::Format::kL8:
            return color & 0xFF;
        case hw::Format::kA8:
            return color >> 24;
        case hw::Format::kLa88:
            return (color & 0xFF) | (color >> 24) << 8;
        case hw::Format::kIndex8:
            return ((color + threshold + 1) >> 8) & 0xFF;
        case hw::Format::kIndex16:
            return (color >> 8) & 0xFFFF;
        default:
            return color;
    }
}

/// The bits that a stored pixel has.
constexpr std::uint32_t pixel_bits(std::uint32_t pixel_log2) { return 0xFFFFFFFFU >> (32 - (8 << pixel_log2)); }

}  // namespace ochre::model
