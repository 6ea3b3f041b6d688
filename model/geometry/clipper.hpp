// Clipping against the view volume and the user's planes.
#pragma once

#include "model/geometry/state.hpp"

namespace ochre::model {

/// Marks a vertex whose position is not finite. A primitive that has one is dropped.
inline constexpr std::uint32_t kNotFinite = 1U << 31;

/// Positive inside plane `plane`, numbered as the bits of Vertex::outside.
inline float plane_distance(const GeometryState& state, const Vertex& v, std::uint32_t plane) {
    if (plane >= kFrustumPlanes) {
        return dot4(v.eye, state.vector(hw::reg::clip_plane(plane - kFrustumPlanes)));
    }
    return plane < 3 ? v.clip[3] + v.clip[plane] : v.clip[3] - v.clip[plane - 3];
}

inline std::uint32_t planes_outside(const GeometryState& state, const Vertex& v) {
    const float w = v.clip[3];
    std::uint32_t outside = (mask_of(Words(v.clip < -w)) & 7) | (mask_of(Words(v.clip > w)) & 7) << 3;
    for (std::uint32_t planes = state.vertex.clip_planes; planes != 0; planes &= planes - 1) {
        const std::uint32_t plane = kFrustumPlanes + std::countr_zero(planes);
        outside |= plane_distance(state, v, plane) < 0 ? 1U << plane : 0;
    }
    // The origin of clip space is inside every plane, yet has no place in the window.
    const bool finite = mask_of(Words(v.clip * 0 == 0)) == 15 && (outside != 0 || w > 0);
    return finite ? outside : outside | kNotFinite;
}

/// Each plane adds at most one vertex to a convex polygon; the rest is for those that rounding makes concave.
struct ClippedPolygon {
    std::array<Vertex, 32> vertices;
    std::uint32_t count = 0;
};

/// Cuts the polygon by each of `planes`, and projects what is left. Edges along a user plane become boundary edges.
void clip_polygon(const GeometryState& state, std::uint32_t planes, ClippedPolygon& polygon);

/// Moves the ends inside, and projects them. Returns false if nothing is left.
bool clip_line(const GeometryState& state, Vertex& a, Vertex& b);

}  // namespace ochre::model
