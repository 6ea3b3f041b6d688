#include "model/rasterizer/setup.hpp"

#include "model/arithmetic/fixed_point.hpp"

namespace ochre::model {
namespace {

/// The first pixel whose center is at or after a coordinate.
std::int32_t first_pixel(std::int32_t coordinate) { return (coordinate + kSubpixels / 2 - 1) >> kSubpixelBits; }

Box bounds(const Primitive& primitive, const Box& scissor) {
    const auto& v = primitive.vertices;
    const auto extent = [&](std::int32_t RasterVertex::*axis) -> std::pair<std::int32_t, std::int32_t> {
        if (primitive.shape == Shape::kRectangle) {
            return {v[0].*axis, v[1].*axis};
        }
        const std::int32_t fourth =
            primitive.shape == Shape::kParallelogram ? v[1].*axis + v[2].*axis - v[0].*axis : v[0].*axis;
        return {std::min(std::min(v[0].*axis, v[1].*axis), std::min(v[2].*axis, fourth)),
                std::max(std::max(v[0].*axis, v[1].*axis), std::max(v[2].*axis, fourth))};
    };
    const auto [left, right] = extent(&RasterVertex::x);
    const auto [bottom, top] = extent(&RasterVertex::y);
    return {std::max(first_pixel(left), scissor.x0), std::max(first_pixel(bottom), scissor.y0),
            std::min(first_pixel(right), scissor.x1), std::min(first_pixel(top), scissor.y1)};
}

/// The edge a * dx + b * dy + at_origin >= 0, with dx and dy in subpixels from `origin`. A center exactly on it is
/// inside only if it is a left edge, or the level edge of the shape's first row.
Edge edge(std::int32_t a, std::int32_t b, std::int64_t at_origin, const RasterVertex& origin) {
    const bool owns_ties = a > 0 || (a == 0 && b > 0);
    const std::int64_t at_first_center =
        std::int64_t{a} * (kSubpixels / 2 - origin.x) + std::int64_t{b} * (kSubpixels / 2 - origin.y) + at_origin;
    return {a, b, (at_first_center - (owns_ties ? 0 : 1)) >> kSubpixelBits};
}

}  // namespace

Setup set_up(const Primitive& primitive, const Box& scissor) {
    Setup setup;
    setup.box = bounds(primitive, scissor);
    if (primitive.shape == Shape::kRectangle || setup.box.empty()) {
        return setup;
    }
    const auto& v = primitive.vertices;
    const std::int64_t signed_area =
        std::int64_t{v[1].x - v[0].x} * (v[2].y - v[0].y) - std::int64_t{v[1].y - v[0].y} * (v[2].x - v[0].x);
    if (signed_area == 0) {
        return {};
    }
    const std::int32_t sign = signed_area > 0 ? 1 : -1;
    const std::int64_t area = signed_area * sign;
    const auto& a = setup.gradient_x = {sign * (v[2].y - v[0].y), sign * (v[0].y - v[1].y)};
    const auto& b = setup.gradient_y = {sign * (v[0].x - v[2].x), sign * (v[1].x - v[0].x)};
    setup.edges[0] = edge(a[0], b[0], 0, v[0]);
    setup.edges[1] = edge(a[1], b[1], 0, v[0]);
    if (primitive.shape == Shape::kTriangle) {
        setup.edges[2] = edge(-a[0] - a[1], -b[0] - b[1], area, v[0]);
    } else {
        setup.edges[2] = edge(-a[0], -b[0], area, v[0]);
        setup.edges[3] = edge(-a[1], -b[1], area, v[0]);
    }

    const int excess = 63 - std::countl_zero(static_cast<std::uint64_t>(area)) - kBarycentricBits;
    setup.shift_left = std::max(-excess, 0);
    setup.shift_right = std::max(excess, 0);
    setup.area = static_cast<std::int32_t>(area << setup.shift_left >> setup.shift_right);
    setup.inverse_area = precise_reciprocal(setup.area << 4);
    for (std::size_t i = 0; i < 2; ++i) {
        setup.depth_slope[i] =
            static_cast<std::int32_t>((std::int64_t{v[i + 1].z - v[0].z} * setup.inverse_area) >> 30);
    }
    return setup;
}

}  // namespace ochre::model
