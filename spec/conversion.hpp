// How a float becomes a fixed-point color, depth or index. The driver's constants and geometry's vertices are made
// with these functions, and color_conv's integer arithmetic gives the same results for pixels.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace ochre::hw {

// NOLINTBEGIN(bugprone-incorrect-roundings): no value is negative, and std::lround is a library call.

/// A value, clamped to [0, 1], as the nearest fraction of `max`. A half rounds up, and a NaN becomes 0. The product is
/// exact for a float and a `max` of up to 24 bits.
constexpr std::uint32_t to_unsigned(double value, std::uint32_t max) {
    return static_cast<std::uint32_t>((value > 0 ? std::min(value, 1.0) : 0) * max + 0.5);
}

/// A number with `fraction_bits`, for interpolation. It is never rounded up to a half, so that rounding it again, to a
/// whole number, gives what rounding `value` would.
constexpr std::int32_t with_fraction(double value, int fraction_bits) {
    const std::int32_t one = 1 << fraction_bits;
    const auto whole = static_cast<std::int32_t>(value + 0.5);
    return std::min(static_cast<std::int32_t>(value * one + 0.5), whole * one + one / 2 - 1);
}

// NOLINTEND(bugprone-incorrect-roundings)

/// The low 8 integer bits of a color index, over its first 8 fraction bits. A NaN or an infinity becomes 0.
inline std::uint32_t to_index(float index) {
    if (!std::isfinite(index)) {
        return 0;
    }
    return static_cast<std::int32_t>(std::floor(std::fmod(index, 256.0F) * 256)) & 0xFFFF;
}

}  // namespace ochre::hw
