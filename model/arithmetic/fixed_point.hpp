// The chip's table-based functions.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace ochre::model {

/// Place of the highest set bit of a number in [1, 2^31). Found through a float's exponent, which vectorizes on every
/// instruction set; clearing bits below the top ones keeps the conversion from rounding up.
inline std::int32_t top_bit(std::int32_t value) {
    return (std::bit_cast<std::int32_t>(static_cast<float>(value & ~(value >> 8))) >> 23) - 127;
}

/// Entry i, of 1024, of the reciprocal table: floor(2^27 / (2049 + 2i)). In a vector loop, dividing and mending a
/// quotient that was rounded up costs less than a lookup.
inline std::int32_t reciprocal_seed(std::int32_t i) {
    const std::int32_t divisor = 2049 + 2 * i;
    const auto estimate = static_cast<std::int32_t>(0x1p27F / static_cast<float>(divisor));
    return estimate - static_cast<std::int32_t>(estimate * divisor > 1 << 27);
}

/// 2^60 / x for x in [2^30, 2^31), good to 21 bits: a table entry and one Newton step.
inline std::int32_t reciprocal(std::int32_t x) {
    const std::int32_t seed = reciprocal_seed((x >> 20) & 1023);
    // The residual 2^40 - (x >> 6) * seed is small, so its low 32 bits are all of it.
    const auto residual = static_cast<std::int32_t>(0U - static_cast<std::uint32_t>(x >> 6) * seed);
    return (seed << 14) + (((residual >> 15) * seed) >> 11);
}

/// The same, good to 28 bits, by a second Newton step.
inline std::int32_t precise_reciprocal(std::int32_t x) {
    const std::int64_t first = reciprocal(x);
    const std::int64_t residual = (std::int64_t{1} << 60) - x * first;
    return static_cast<std::int32_t>(first + (((residual >> 20) * first) >> 40));
}

/// A divisor made ready for many divisions.
struct Divisor {
    std::int32_t top;
    std::int32_t inverse;

    /// `value` is in [1, 2^31).
    explicit Divisor(std::int32_t value) : top(top_bit(value)), inverse(reciprocal(value << (30 - top))) {}

    /// dividend / value with `fraction_bits` (at most 30), rounded down and saturated to [-2^limit_bits, 2^limit_bits).
    std::int32_t divide(std::int32_t dividend, int fraction_bits, int limit_bits) const {
        const std::int64_t quotient = (std::int64_t{dividend} * inverse) >> std::int64_t{30 - fraction_bits + top};
        const std::int64_t limit = std::int64_t{1} << limit_bits;
        return static_cast<std::int32_t>(std::min(std::max(quotient, -limit), limit - 1));
    }
};

extern const std::array<std::uint16_t, 64> kLog2Table;   ///< round(256 * log2(1 + i / 64))
extern const std::array<std::uint32_t, 256> kExp2Table;  ///< round(65536 * 2^(-i / 256))

/// log2 with 8 fraction bits, from the six bits after the top one. 0 counts as 1.
inline std::int32_t fixed_log2(std::uint32_t value) {
    const int zeros = std::countl_zero(value | 1);
    return (31 - zeros) * 256 + kLog2Table[((value << zeros) >> 25) & 63];
}

/// 2^-u, both with 16 fraction bits, for u below 16.
inline std::uint32_t fixed_exp2_negative(std::uint32_t u) { return kExp2Table[(u >> 8) & 255] >> (u >> 16); }

}  // namespace ochre::model
