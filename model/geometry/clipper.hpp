// Clipping against the view volume and the user's planes.
#pragma once

#include "model/geometry/state.hpp"

namespace ochre::model {

/// Marks a vertex whose position is not finite. A primitive that has one is dropped.
inline constexpr std::uint32_t kNotFinite = 1U << 31;

inline std::uint32_t planes_outside(const GeometryState& state, const Vertex& v) {
    const float w = v.clip[3];
    std::uint32_t outside = (mask_of(Words(v.clip < -w)) & 7) | (mask_of(Words(v.clip > w)) & 7) << 3;
    for (std::uint32_t planes = state.vertex.clip_planes; planes != 0; planes &= planes - 1) {
        const std::uint32_t plane = std::countr_zero(planes);
        outside |= dot4(v.eye, state.vector(hw::reg::clip_plane(plane))) < 0 ? 1U << (kFrustumPlanes + plane) : 0;
    }
    // The origin of clip space is inside every plane, yet has no place in the window.
    const bool finite = mask_of(Words(v.clip * 0 == 0)) == 15 && (outside != 0 || w > 0);
    return finite ? outside : outside | kNotFinite;
}

/// Each plane adds at most one vertex to a convex polygon; the rest is for those that rounding makes concave.
inline constexpr std::size_t kMostClippedVertices = 32;

struct ClippedPolygon {
    std::array<Vertex, kMostClippedVertices> vertices;
    std::uint32_t count = 0;
};

/// Cuts a triangle by each plane that one of its corners is outside, and projects what is left. Bit i of `edges` is set
/// if the edge from corner i is a boundary; edges along a user plane become boundaries too.
void clip_triangle(const GeometryState& state, const std::array<const Vertex*, 3>& corners, std::uint32_t edges,
                   ClippedPolygon& polygon);

/// The same for a line. Returns false if nothing is left.
bool clip_line(const GeometryState& state, const Vertex& a, const Vertex& b, std::array<Vertex, 2>& clipped);

}  // namespace ochre::model
