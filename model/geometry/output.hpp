// Where clipped, shaded primitives go: to the rasterizer, or back to the host.
#pragma once

#include "model/geometry/state.hpp"

namespace ochre::model {

/// A vertex as one primitive uses it.
struct Corner {
    const Vertex* vertex;
    const Shade* shade;
    float depth_offset = 0;
};

class GeometryOutput {
public:
    virtual ~GeometryOutput() = default;
    virtual void point(const Corner& corner) = 0;

    /// `first` is set when the line stipple starts again.
    virtual void line(const Corner& a, const Corner& b, bool first) = 0;

    /// A convex polygon. Bit i of `boundary_edges` is set if the edge from corner i is not shared with another part.
    virtual void polygon(std::span<const Corner> corners, std::uint32_t boundary_edges) = 0;
};

/// What one input token made the geometry block do.
struct GeometryWork {
    std::uint32_t cycles = 1;
    std::uint32_t outputs = 0;
    std::uint32_t words_each = 1;  ///< What an output takes on the bus, if geometry is on the host.
    std::uint32_t host_writes = 0;
};

struct GeometryCounts {
    std::uint64_t vertices = 0;
    std::uint64_t assembled = 0;
    std::uint64_t culled = 0;
    std::uint64_t rejected = 0;
    std::uint64_t clipped = 0;
    std::uint64_t distorted = 0;  ///< Of the primitives sent on, those that the rasterizer's formats cannot hold.
    std::uint64_t fences = 0;     ///< Passed on.
    std::uint64_t fill_pixels = 0;
    std::uint64_t clearable_pixels = 0;  ///< Of those, the ones that a fast clear can stand for.
};

}  // namespace ochre::model
