// Number conversions of the color_conv block.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace ochre::model {

/// c / (2^bits - 1), correctly rounded. In binary that quotient is c's bits repeated for ever, so it is never a tie:
/// 64 of those bits and a sticky one decide the rounding.
inline float normalize_unsigned(std::uint32_t c, std::uint32_t bits) {
    std::uint64_t pattern = std::uint64_t{c} << (64 - bits);
    for (std::uint32_t known = bits; known < 64; known *= 2) {
        pattern |= pattern >> known;
    }
    return c == 0 ? 0.0F : static_cast<float>(static_cast<std::int64_t>(pattern >> 1 | 1)) * 0x1p-63F;
}

/// (2c + 1) / (2^bits - 1), correctly rounded.
inline float normalize_signed(std::int32_t c, std::uint32_t bits) {
    const float magnitude = normalize_unsigned(2 * static_cast<std::uint32_t>(c < 0 ? ~c : c) + 1, bits);
    return c < 0 ? -magnitude : magnitude;
}

constexpr std::int32_t sign_extend(std::uint32_t value, std::uint32_t bits) {
    return static_cast<std::int32_t>(value << (32 - bits)) >> (32 - bits);
}

/// Pixel transfer works in fixed point with 32 fraction bits.
inline constexpr std::int64_t kTransferOne = std::int64_t{1} << 32;

/// a * b in that format: the exact product, cut toward zero and saturated to just under 2^24. Denormals count as 0;
/// infinities and NaNs as the large numbers that their bits would be if finite.
inline std::int64_t transfer_product(float a, float b) {
    constexpr std::uint64_t kLargest = (std::uint64_t{1} << 56) - 1;
    const auto x = std::bit_cast<std::uint32_t>(a);
    const auto y = std::bit_cast<std::uint32_t>(b);
    const auto x_exponent = static_cast<int>((x >> 23) & 0xFF);
    const auto y_exponent = static_cast<int>((y >> 23) & 0xFF);
    if (x_exponent == 0 || y_exponent == 0) {
        return 0;
    }
    const std::uint64_t mantissa = std::uint64_t{(x & 0x7FFFFF) | 0x800000} * ((y & 0x7FFFFF) | 0x800000);
    const int shift = x_exponent + y_exponent - 2 * (127 + 23) + 32;
    const auto magnitude = static_cast<std::int64_t>(shift < 0 ? mantissa >> std::min(-shift, 48)
                                                               : std::min(mantissa << std::min(shift, 10), kLargest));
    return (x ^ y) >> 31 != 0 ? -magnitude : magnitude;
}

/// value * max, rounded to nearest, for a value in transfer format within [-1, 1].
constexpr std::int32_t quantize(std::int64_t value, std::uint32_t max) {
    return static_cast<std::int32_t>((value * max + kTransferOne / 2) >> 32);
}

/// Repeats the bits of a number until it has eight.
constexpr std::uint32_t widen_to_byte(std::uint32_t value, std::uint32_t bits) {
    std::uint32_t byte = value << (8 - bits);
    for (std::uint32_t known = bits; known < 8; known *= 2) {
        byte |= byte >> known;
    }
    return byte;
}

}  // namespace ochre::model
