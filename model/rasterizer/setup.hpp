// Primitive setup: edge functions, bounds and the constants of interpolation.
#pragma once

#include "model/tokens/tokens.hpp"

namespace ochre::model {

/// Pixels from (x0, y0) up to, not including, (x1, y1).
struct Box {
    std::int32_t x0 = 0;
    std::int32_t y0 = 0;
    std::int32_t x1 = 0;
    std::int32_t y1 = 0;

    bool empty() const { return x0 >= x1 || y0 >= y1; }
};

/// The pixel in column x and row y is inside if a * x + b * y + c >= 0.
struct Edge {
    std::int32_t a = 0;
    std::int32_t b = 0;
    std::int64_t c = 0;
};

/// Barycentrics have this many fraction bits, and saturate at 8.
inline constexpr int kBarycentricBits = 26;
inline constexpr int kBarycentricLimitBits = 29;

struct Setup {
    Box box;
    std::array<Edge, 4> edges{};  ///< Those that a shape lacks hold every pixel.

    // At (dx, dy) subpixels from v0, barycentric i + 1 is (gradient_x[i] * dx + gradient_y[i] * dy) / area. Both
    // sides are shifted so that the area is in [2^26, 2^27).
    std::array<std::int32_t, 2> gradient_x{};
    std::array<std::int32_t, 2> gradient_y{};
    std::int32_t shift_left = 0;
    std::int32_t shift_right = 0;
    std::int32_t area = 0;
    std::int32_t inverse_area = 0;              ///< 2^56 / area
    std::array<std::int32_t, 2> depth_slope{};  ///< (z[i + 1] - z[0]) * 2^26 / area
};

/// The box is empty if the primitive has no area or misses the scissor box.
Setup set_up(const Primitive& primitive, const Box& scissor);

}  // namespace ochre::model
