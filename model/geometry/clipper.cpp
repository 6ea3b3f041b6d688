#include "model/geometry/clipper.hpp"

namespace ochre::model {
namespace {

/// Always measured from the inside vertex, so that primitives that share an edge agree on the point.
Vertex crossing(const Vertex& inside, float inside_distance, const Vertex& outside, float outside_distance,
                std::uint32_t plane) {
    Vertex v = between(inside, outside, inside_distance / (inside_distance - outside_distance));
    if (plane < kFrustumPlanes) {
        v.clip[plane % 3] = plane < 3 ? -v.clip[3] : v.clip[3];
    }
    return v;
}

void cut(const GeometryState& state, std::uint32_t plane, const ClippedPolygon& in, ClippedPolygon& out) {
    out.count = 0;
    for (std::uint32_t i = 0; i < in.count && out.count + 2 <= out.vertices.size(); ++i) {
        const Vertex& from = in.vertices[i];
        const Vertex& to = in.vertices[i + 1 == in.count ? 0 : i + 1];
        const float from_distance = plane_distance(state, from, plane);
        const float to_distance = plane_distance(state, to, plane);
        if (from_distance >= 0) {
            out.vertices[out.count++] = from;
            if (to_distance < 0) {
                out.vertices[out.count] = crossing(from, from_distance, to, to_distance, plane);
                out.vertices[out.count++].edge = plane >= kFrustumPlanes;
            }
        } else if (to_distance >= 0) {
            out.vertices[out.count] = crossing(to, to_distance, from, from_distance, plane);
            out.vertices[out.count++].edge = from.edge;
        }
    }
}

/// Near and far go first: what is left has a positive w and is of a size that the other planes can cut precisely.
constexpr std::array<std::uint32_t, kFrustumPlanes + hw::kClipPlanes> kPlaneOrder{2, 5, 0, 3, 1, 4, 6, 7, 8, 9, 10, 11};

}  // namespace

void clip_polygon(const GeometryState& state, std::uint32_t planes, ClippedPolygon& polygon) {
    ClippedPolygon other;
    ClippedPolygon* in = &polygon;
    ClippedPolygon* out = &other;
    for (const std::uint32_t plane : kPlaneOrder) {
        if ((planes >> plane & 1) != 0) {
            cut(state, plane, *in, *out);
            std::swap(in, out);
        }
    }
    polygon.count = in->count;
    for (std::uint32_t i = 0; i < polygon.count; ++i) {
        polygon.vertices[i] = in->vertices[i];
        if (!(polygon.vertices[i].clip[3] > 0)) {
            polygon.count = 0;
        }
        project(state, polygon.vertices[i]);
    }
}

bool clip_line(const GeometryState& state, Vertex& a, Vertex& b) {
    const std::uint32_t planes = a.outside | b.outside;
    for (const std::uint32_t plane : kPlaneOrder) {
        if ((planes >> plane & 1) == 0) {
            continue;
        }
        const float a_distance = plane_distance(state, a, plane);
        const float b_distance = plane_distance(state, b, plane);
        if (a_distance < 0 && b_distance < 0) {
            return false;
        }
        if (a_distance < 0) {
            a = crossing(b, b_distance, a, a_distance, plane);
        } else if (b_distance < 0) {
            b = crossing(a, a_distance, b, b_distance, plane);
        }
    }
    project(state, a);
    project(state, b);
    return a.clip[3] > 0 && b.clip[3] > 0;
}

}  // namespace ochre::model
