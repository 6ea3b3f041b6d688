// The visible part of a large primitive is a small difference of its vertices' large coordinates, which their floats
// cannot hold. So a primitive that is cut is transformed again, and clipped, in double precision.
#include "model/geometry/clipper.hpp"

#include "model/geometry/precise.hpp"

namespace ochre::model {
namespace {

/// A point of the primitive that is being clipped.
struct Point {
    Precise clip;
    Precise eye;
    Precise shares;          ///< Of each of the primitive's vertices in it.
    const Vertex* original;  ///< Null for a point that a plane made.
    bool edge;
};

struct Outline {
    std::array<Point, kMostClippedVertices> points;
    std::uint32_t count = 0;
};

/// Near and far go first: what is left has a positive w and is of a size that the other planes can cut precisely.
constexpr std::array<std::uint32_t, kFrustumPlanes + hw::kClipPlanes> kPlaneOrder{2, 5, 0, 3, 1, 4, 6, 7, 8, 9, 10, 11};

Point point_of(const GeometryState& state, const Vertex& v, std::size_t number) {
    const Precise eye = transform(state.matrix(hw::reg::kModelview), precise(v.position));
    Point point{transform(state.matrix(hw::reg::kProjection), eye), eye, {}, &v, v.edge};
    point.shares[number] = 1;
    return point;
}

/// Positive inside the plane. A vertex that other primitives take to be inside stays so.
double distance(const GeometryState& state, const Point& p, std::uint32_t plane) {
    const double exact = plane >= kFrustumPlanes
                             ? dot4(p.eye, precise(state.vector(hw::reg::clip_plane(plane - kFrustumPlanes))))
                         : plane < 3 ? p.clip[3] + p.clip[plane]
                                     : p.clip[3] - p.clip[plane - 3];
    return p.original != nullptr && (p.original->outside >> plane & 1) == 0 ? std::max(exact, 0.0) : exact;
}

/// Always measured from the inside point, so that primitives that share an edge agree on the crossing.
Point crossing(const Point& inside, double inside_distance, const Point& outside, double outside_distance,
               std::uint32_t plane) {
    if (inside_distance == 0) {
        return inside;
    }
    const double t = inside_distance / (inside_distance - outside_distance);
    Point p{mix(inside.clip, outside.clip, t), mix(inside.eye, outside.eye, t), mix(inside.shares, outside.shares, t),
            nullptr, inside.edge};
    if (plane < kFrustumPlanes) {
        p.clip[plane % 3] = plane < 3 ? -p.clip[3] : p.clip[3];
    }
    return p;
}

void cut(const GeometryState& state, std::uint32_t plane, const Outline& in, Outline& out) {
    out.count = 0;
    for (std::uint32_t i = 0; i < in.count && out.count + 2 <= out.points.size(); ++i) {
        const Point& from = in.points[i];
        const Point& to = in.points[i + 1 == in.count ? 0 : i + 1];
        const double from_distance = distance(state, from, plane);
        const double to_distance = distance(state, to, plane);
        if (from_distance >= 0) {
            out.points[out.count++] = from;
            if (to_distance < 0) {
                out.points[out.count] = crossing(from, from_distance, to, to_distance, plane);
                out.points[out.count++].edge = plane >= kFrustumPlanes;
            }
        } else if (to_distance >= 0) {
            out.points[out.count] = crossing(to, to_distance, from, from_distance, plane);
            out.points[out.count++].edge = from.edge;
        }
    }
}

Precise precise_texcoord(const GeometryState& state, const Vertex& v, const Precise& eye, std::uint32_t unit_number) {
    if (!state.texcoord[unit_number].enable) {
        return precise(v.texcoord[unit_number]);
    }
    Precise source = precise(v.texcoord_source[unit_number]);
    const std::array modes = texgen_modes(state.texcoord[unit_number]);
    for (std::uint32_t i = 0; i < 4; ++i) {
        if (modes[i] == hw::TexgenMode::kObjectLinear || modes[i] == hw::TexgenMode::kEyeLinear) {
            source[i] = dot4(modes[i] == hw::TexgenMode::kEyeLinear ? eye : precise(v.position),
                             precise(texgen_plane(state, unit_number, i, modes[i])));
        }
    }
    return transform(state.matrix(hw::reg::texture_matrix(unit_number)), source);
}

/// Makes vertices of the points of a primitive with `kCorners` vertices.
template <std::size_t kCorners>
class VertexMaker {
public:
    VertexMaker(const GeometryState& state, std::span<const Point, kCorners> corners) : state_(state) {
        for (std::size_t i = 0; i < kCorners; ++i) {
            const Vertex& v = *corners[i].original;
            fog_coord_[i] = precise(Vec4{v.fog_coord});
            for (std::size_t side = 0; side < 2; ++side) {
                primary_[side][i] = precise(v.shade[side].primary);
                secondary_[side][i] = precise(v.shade[side].secondary);
            }
            for (std::uint32_t unit_number = 0; unit_number < state.carried_units; ++unit_number) {
                texcoord_[unit_number][i] = precise_texcoord(state, v, corners[i].eye, unit_number);
            }
        }
    }

    /// Returns false if the point has no place in the window.
    bool make(const Point& p, Vertex& out) const {
        if (p.original != nullptr && p.original->outside == 0) {
            out = *p.original;
        } else {
            out.clip = p.clip.rounded();
            out.eye = p.eye.rounded();
            out.fog_coord = at(p, fog_coord_)[0];
            for (std::size_t side = 0; side < 2; ++side) {
                out.shade[side] = {at(p, primary_[side]), at(p, secondary_[side])};
            }
            for (std::uint32_t unit_number = 0; unit_number < state_.carried_units; ++unit_number) {
                out.texcoord[unit_number] = at(p, texcoord_[unit_number]);
            }
            const Vec4 scale = state_.vector(hw::reg::kViewportScale);
            const Vec4 offset = state_.vector(hw::reg::kViewportOffset);
            for (std::size_t i = 0; i < 3; ++i) {
                out.window[i] = static_cast<float>(p.clip[i] / p.clip[3] * scale[i] + offset[i]);
            }
            out.window[3] = 1 / out.clip[3];
            out.outside = 0;
        }
        out.edge = p.edge;
        return out.clip[3] > 0;
    }

private:
    using Values = std::array<Precise, kCorners>;

    static Vec4 at(const Point& p, const Values& values) {
        Precise sum = values[0];
        for (std::size_t i = 1; i < kCorners; ++i) {
            sum = sum + (values[i] - values[0]) * p.shares[i];
        }
        return sum.rounded();
    }

    const GeometryState& state_;
    Values fog_coord_;
    std::array<Values, 2> primary_;
    std::array<Values, 2> secondary_;
    std::array<Values, hw::kTextureUnits> texcoord_;
};

}  // namespace

void clip_triangle(const GeometryState& state, const std::array<const Vertex*, 3>& corners, std::uint32_t edges,
                   ClippedPolygon& polygon) {
    std::array<Outline, 2> outlines;
    Outline* in = &outlines[0];
    Outline* out = &outlines[1];
    for (; in->count < 3; ++in->count) {
        in->points[in->count] = point_of(state, *corners[in->count], in->count);
        in->points[in->count].edge = (edges >> in->count & 1) != 0;
    }
    const VertexMaker<3> maker(state, std::span(in->points).first<3>());
    const std::uint32_t planes = corners[0]->outside | corners[1]->outside | corners[2]->outside;
    for (const std::uint32_t plane : kPlaneOrder) {
        if ((planes >> plane & 1) != 0) {
            cut(state, plane, *in, *out);
            std::swap(in, out);
        }
    }
    polygon.count = in->count;
    for (std::uint32_t i = 0; i < polygon.count; ++i) {
        if (!maker.make(in->points[i], polygon.vertices[i])) {
            polygon.count = 0;
        }
    }
}

bool clip_line(const GeometryState& state, const Vertex& a, const Vertex& b, std::array<Vertex, 2>& clipped) {
    std::array ends{point_of(state, a, 0), point_of(state, b, 1)};
    const VertexMaker<2> maker(state, ends);
    for (const std::uint32_t plane : kPlaneOrder) {
        if (((a.outside | b.outside) >> plane & 1) == 0) {
            continue;
        }
        const std::array distances{distance(state, ends[0], plane), distance(state, ends[1], plane)};
        if (distances[0] < 0 && distances[1] < 0) {
            return false;
        }
        for (std::size_t i = 0; i < 2; ++i) {
            if (distances[i] < 0) {
                ends[i] = crossing(ends[1 - i], distances[1 - i], ends[i], distances[i], plane);
            }
        }
    }
    return maker.make(ends[0], clipped[0]) && maker.make(ends[1], clipped[1]);
}

}  // namespace ochre::model
