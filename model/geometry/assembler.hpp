// Groups vertices into primitives, then clips and culls them and picks their colors.
#pragma once

#include "model/geometry/clipper.hpp"
#include "model/geometry/output.hpp"

namespace ochre::model {

class Assembler {
public:
    Assembler(const GeometryState& state, std::uint32_t clip_cycles, GeometryWork& work, GeometryCounts& counts)
        : state_(state), clip_cycles_(clip_cycles), work_(work), counts_(counts) {}

    void begin(hw::Topology topology, GeometryOutput& output);

    /// The place for the next vertex. Fill it, then call take_vertex.
    Vertex& next_vertex() { return vertex(count_); }
    void take_vertex();
    void end();

private:
    /// The first vertex of a run, and the latest four.
    Vertex& vertex(std::uint64_t number) { return number == 0 ? first_ : recent_[number % recent_.size()]; }

    bool survives(std::uint32_t all_outside, std::uint32_t any_outside);
    void point(const Vertex& v);
    void line(const Vertex& a, const Vertex& b);
    void quad(const Vertex& a, const Vertex& b, const Vertex& c, const Vertex& d, std::uint32_t edges);
    void polygon_part(std::uint64_t last, bool closes);

    /// Bit i of `edges` is set if the edge from vertex i is a boundary.
    void triangle(const std::array<const Vertex*, 3>& v, const Vertex& provoking, std::uint32_t edges);
    void face(std::span<Corner> corners, const Vertex& provoking, std::uint32_t edges);
    float depth_offset(std::span<const Corner> corners) const;

    const GeometryState& state_;
    std::uint32_t clip_cycles_;
    GeometryWork& work_;
    GeometryCounts& counts_;
    GeometryOutput* output_ = nullptr;
    hw::Topology topology_ = hw::Topology::kPoints;
    std::uint64_t count_ = 0;
    bool stipple_starts_ = true;  ///< With the next line that is not clipped away.
    Vertex first_{};
    std::array<Vertex, 4> recent_{};
};

}  // namespace ochre::model
