// Float arithmetic of the geometry block. It uses only operations that IEEE 754 rounds exactly, so that results are the
// same on every machine and with every C library.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "model/tokens/tokens.hpp"

namespace ochre::model {

/// By columns.
using Matrix = std::array<Vec4, 4>;

inline Vec4 transform(const Matrix& m, Vec4 v) { return m[0] * v[0] + m[1] * v[1] + m[2] * v[2] + m[3] * v[3]; }

inline float dot3(Vec4 a, Vec4 b) {
    const Vec4 p = a * b;
    return p[0] + p[1] + p[2];
}

inline float dot4(Vec4 a, Vec4 b) {
    const Vec4 p = a * b;
    return p[0] + p[1] + p[2] + p[3];
}

inline Vec4 cross(Vec4 a, Vec4 b) {
    return Vec4{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0], 0};
}

/// A NaN becomes `low`.
inline float clamp_finite(float value, float low, float high) { return value > low ? std::min(value, high) : low; }

/// Each component clamped to [0, 1]; a NaN becomes 0.
inline Vec4 saturate(Vec4 v) {
    const Vec4 one = Vec4{} + 1;
    v = v > 0 ? v : Vec4{};
    return v < one ? v : one;
}

/// The nearest integer within [-limit, limit]; halves go to even.
inline std::int32_t round_within(float value, float limit) {
    return static_cast<std::int32_t>(std::lrint(clamp_finite(value, -limit, limit)));
}

/// base^exponent for a base in [0, 2], good to about 1e-5; 0^0 is 1.
inline float power(float base, float exponent) {
    if (!(base > 0x1p-120F)) {
        return exponent == 0 ? 1 : 0;
    }
    // base = m * 2^e with m near 1, where the series of atanh gives the logarithm.
    const auto bits = std::bit_cast<std::int32_t>(base);
    const std::int32_t e = (bits - 0x3F3504F3) >> 23;
    const auto m = std::bit_cast<float>(bits - e * (1 << 23));
    const float s = (m - 1) / (m + 1);
    const float s2 = s * s;
    const float log2_m = s * (2.88539008F + s2 * (0.96179669F + s2 * (0.57707802F + s2 * 0.41219858F)));
    const float y = clamp_finite(exponent * (static_cast<float>(e) + log2_m), -100, 100);
    const std::int32_t whole = static_cast<std::int32_t>(y + 128.5F) - 128;
    const float f = y - static_cast<float>(whole);
    const float exp2_f =
        1 + f * (0.69314718F + f * (0.24022651F + f * (0.05550411F + f * (0.00961813F + f * 0.00133336F))));
    return exp2_f * std::bit_cast<float>((whole + 127) << 23);
}

}  // namespace ochre::model
