// Turns points, lines, polygons and images into the rasterizer's three fixed-point shapes.
#pragma once

#include "model/geometry/output.hpp"

namespace ochre::model {

class Shaper final : public GeometryOutput {
public:
    Shaper(const GeometryState& state, PrimitiveSink& next, GeometryWork& work)
        : state_(state), next_(next), work_(work) {}

    void point(const Corner& corner) override;
    void line(const Corner& a, const Corner& b, bool first) override;
    void polygon(std::span<const Corner> corners, std::uint32_t boundary_edges) override;

    /// A rectangle of an image, with this corner's attributes or, without one, with zeros. It has no place yet.
    Primitive image_rectangle(const Corner* corner);

    void send(const Primitive& primitive) {
        ++work_.outputs;
        next_.primitive(primitive);
    }

private:
    void start(Shape shape, const Corner& a, const Corner& b, const Corner& c);
    void set_texcoords(std::uint32_t unit_number, const std::array<const Corner*, 3>& corners);
    void segment(const Corner& a, const Corner& b);
    void dash(const Corner& a, const Corner& b, float from, float to);
    void soften(std::uint32_t boundary_edges);

    const GeometryState& state_;
    PrimitiveSink& next_;
    GeometryWork& work_;
    Primitive primitive_;
    std::uint32_t stipple_pixels_ = 0;  ///< Along the line since the pattern last began.
};

/// A window coordinate in the rasterizer's format. Those beyond the guard band are moved to its edge.
inline std::int32_t snap(float coordinate) { return round_within(coordinate * kSubpixels, 0x1p22F - 0x1p16F); }

}  // namespace ochre::model
