#include "model/geometry/assembler.hpp"

#include <utility>

namespace ochre::model {
namespace {

constexpr std::uint32_t kAllEdges = 15;

template <typename... Vertices>
std::uint32_t edge_flags(const Vertices&... vertices) {
    std::uint32_t flags = 0;
    std::uint32_t place = 0;
    ((flags |= static_cast<std::uint32_t>(vertices.edge) << place++), ...);
    return flags;
}

/// The normal in window space, as long as twice the polygon's area.
Vec4 window_normal(std::span<const Corner> corners) {
    const Vec4 origin = corners[0].vertex->window;
    Vec4 normal{};
    for (std::size_t i = 1; i + 1 < corners.size(); ++i) {
        normal += cross(corners[i].vertex->window - origin, corners[i + 1].vertex->window - origin);
    }
    return normal;
}

}  // namespace

void Assembler::begin(hw::Topology topology, GeometryOutput& output) {
    topology_ = topology;
    output_ = &output;
    count_ = 0;
    stipple_starts_ = true;
}

void Assembler::take_vertex() {
    const std::uint64_t n = count_++;
    const Vertex& v = vertex(n);
    // Only in these three does the line stipple run on from one primitive to the next.
    stipple_starts_ |= topology_ != hw::Topology::kPolygon && topology_ != hw::Topology::kLineStrip &&
                       topology_ != hw::Topology::kLineLoop;
    switch (topology_) {
        case hw::Topology::kLines:
            return n % 2 == 1 ? line(vertex(n - 1), v) : void();
        case hw::Topology::kLineLoop:
        case hw::Topology::kLineStrip:
            return n >= 1 ? line(vertex(n - 1), v) : void();
        case hw::Topology::kTriangles:
            if (n % 3 == 2) {
                triangle({&vertex(n - 2), &vertex(n - 1), &v}, v, edge_flags(vertex(n - 2), vertex(n - 1), v));
            }
            return;
        case hw::Topology::kTriangleStrip:
            return n >= 2 ? triangle({&vertex(n - 2 + n % 2), &vertex(n - 1 - n % 2), &v}, v, kAllEdges) : void();
        case hw::Topology::kTriangleFan:
            return n >= 2 ? triangle({&first_, &vertex(n - 1), &v}, v, kAllEdges) : void();
        case hw::Topology::kQuads:
            if (n % 4 == 3) {
                quad(vertex(n - 3), vertex(n - 2), vertex(n - 1), v,
                     edge_flags(vertex(n - 3), vertex(n - 2), vertex(n - 1), v));
            }
            return;
        case hw::Topology::kQuadStrip:
            return n >= 3 && n % 2 == 1 ? quad(vertex(n - 1), vertex(n - 3), vertex(n - 2), v, kAllEdges) : void();
        case hw::Topology::kPolygon:
            // One vertex behind, because only the end of the run tells which part has the closing edge.
            return n >= 3 ? polygon_part(n - 1, false) : void();
        default:
            return point(v);
    }
}

void Assembler::end() {
    if (topology_ == hw::Topology::kLineLoop && count_ >= 2) {
        line(vertex(count_ - 1), first_);
    } else if (topology_ == hw::Topology::kPolygon && count_ >= 3) {
        polygon_part(count_ - 1, true);
    }
    count_ = 0;
}

void Assembler::quad(const Vertex& a, const Vertex& b, const Vertex& c, const Vertex& d, std::uint32_t edges) {
    const hw::PrimitiveControl& control = state_.primitive;
    if (control.line_stipple &&
        (control.front_mode == hw::PolygonMode::kLine || control.back_mode == hw::PolygonMode::kLine)) {
        // The other diagonal lets the stipple start at the first vertex, as on a line loop.
        triangle({&a, &b, &c}, d, edges & 3);
        return triangle({&c, &d, &a}, d, edges >> 2 & 3);
    }
    triangle({&d, &a, &b}, d, (edges >> 3 & 1) | (edges & 1) << 1);
    triangle({&b, &c, &d}, d, edges >> 1 & 3);
}

void Assembler::polygon_part(std::uint64_t last, bool closes) {
    const std::uint32_t outline = (last == 2 ? 1 : 0) | 2 | (closes ? 4 : 0);
    triangle({&first_, &vertex(last - 1), &vertex(last)}, first_,
             edge_flags(first_, vertex(last - 1), vertex(last)) & outline);
}

/// Counts a primitive, and tells whether any of it can be inside the clip volume.
bool Assembler::survives(std::uint32_t all_outside, std::uint32_t any_outside) {
    ++counts_.assembled;
    if (all_outside != 0 || (any_outside & kNotFinite) != 0) {
        ++counts_.rejected;
        return false;
    }
    if (any_outside != 0) {
        ++counts_.clipped;
        work_.cycles += clip_cycles_ * std::popcount(any_outside);
    }
    return true;
}

void Assembler::point(const Vertex& v) {
    if (survives(v.outside, v.outside)) {
        output_->point({&v, v.shade.data()});
    }
}

void Assembler::line(const Vertex& a, const Vertex& b) {
    if (!survives(a.outside & b.outside, a.outside | b.outside)) {
        return;
    }
    const auto send = [&](const Vertex& from, const Vertex& to) {
        const bool flat = state_.primitive.flat;
        output_->line({&from, (flat ? b : from).shade.data()}, {&to, (flat ? b : to).shade.data()},
                      std::exchange(stipple_starts_, false));
    };
    if ((a.outside | b.outside) == 0) {
        return send(a, b);
    }
    std::array<Vertex, 2> ends;
    if (clip_line(state_, a, b, ends)) {
        send(ends[0], ends[1]);
    }
}

void Assembler::triangle(const std::array<const Vertex*, 3>& v, const Vertex& provoking, std::uint32_t edges) {
    const std::uint32_t planes = v[0]->outside | v[1]->outside | v[2]->outside;
    if (!survives(v[0]->outside & v[1]->outside & v[2]->outside, planes)) {
        return;
    }
    if (planes == 0) {
        std::array<Corner, 3> corners{{{v[0]}, {v[1]}, {v[2]}}};
        return face(corners, provoking, edges);
    }
    ClippedPolygon polygon;
    clip_triangle(state_, v, edges, polygon);
    std::array<Corner, kMostClippedVertices> corners;
    edges = 0;
    for (std::uint32_t i = 0; i < polygon.count; ++i) {
        corners[i] = {&polygon.vertices[i]};
        edges |= static_cast<std::uint32_t>(polygon.vertices[i].edge) << i;
    }
    if (polygon.count >= 3) {
        face(std::span(corners).first(polygon.count), provoking, edges);
    }
}

float Assembler::depth_offset(std::span<const Corner> corners) const {
    const Vec4 normal = window_normal(corners);
    const float slope = normal[2] == 0 ? 0 : std::max(std::abs(normal[0]), std::abs(normal[1])) / std::abs(normal[2]);
    return slope * state_.number(hw::reg::kPolygonOffset) + state_.number(hw::reg::kPolygonOffset + 1);
}

void Assembler::face(std::span<Corner> corners, const Vertex& provoking, std::uint32_t edges) {
    const hw::PrimitiveControl& control = state_.primitive;
    const float area = window_normal(corners)[2];
    const bool front = control.front_clockwise ? area < 0 : area > 0;
    if (front ? control.cull_front : control.cull_back) {
        ++counts_.culled;
        return;
    }
    const hw::PolygonMode mode = front ? control.front_mode : control.back_mode;
    const bool offset = mode == hw::PolygonMode::kFill   ? control.offset_fill
                        : mode == hw::PolygonMode::kLine ? control.offset_line
                                                         : control.offset_point;
    const float depth = offset ? depth_offset(corners) : 0;
    const std::size_t side = !front && state_.vertex.lighting && state_.vertex.two_sided ? 1 : 0;
    for (Corner& corner : corners) {
        corner.shade = &(control.flat ? provoking : *corner.vertex).shade[side];
        corner.depth_offset = depth;
    }
    if (mode == hw::PolygonMode::kFill) {
        return output_->polygon(corners, edges);
    }
    for (std::size_t i = 0; i < corners.size(); ++i) {
        if ((edges >> i & 1) == 0) {
            continue;
        }
        if (mode == hw::PolygonMode::kLine) {
            output_->line(corners[i], corners[(i + 1) % corners.size()], std::exchange(stipple_starts_, false));
        } else {
            output_->point(corners[i]);
        }
    }
}

}  // namespace ochre::model
