// Turns points, lines, polygons and images into the rasterizer's three fixed-point shapes.
#pragma once

#include "model/geometry/aliased_line.hpp"
#include "model/geometry/perspective.hpp"

namespace ochre::model {

class Shaper final : public GeometryOutput {
public:
    Shaper(const GeometryState& state, std::uint32_t attenuation_cycles, PrimitiveSink& next, GeometryWork& work,
           GeometryCounts& counts)
        : state_(state), attenuation_cycles_(attenuation_cycles), next_(next), work_(work), counts_(counts) {}

    void point(const Corner& corner) override;
    void line(const Corner& a, const Corner& b, bool first) override;
    void polygon(std::span<const Corner> corners, std::uint32_t boundary_edges) override;

    /// A rectangle of an image, with this corner's attributes or, without one, with zeros. It has no place yet.
    Primitive image_rectangle(const Corner* corner);

    void send(const Primitive& primitive) {
        ++work_.outputs;
        next_.primitive(primitive);
    }

    /// Each is the output of a token of its own, so this counts one.
    void send(const Primitive& rectangle, std::span<const ImagePixel> pixels) {
        ++work_.outputs;
        next_.image_pixels(rectangle, pixels);
    }

private:
    void start(Shape shape, std::array<Corner, 3> corners);

    void sized_point(const Corner& corner, float size, hw::PointControl control);
    void start_sprite(const Corner& corner, float size, std::uint32_t replaced_units);

    std::size_t start_line(const std::array<NewCorner, 2>& ends);
    void aliased_line(const Corner& a, const Corner& b);
    void aliased_dash(const Corner& a, const Corner& b, const AliasedLine& line, std::int32_t first, std::int32_t end);
    void smooth_line(const Corner& a, const Corner& b);
    void smooth_dash(const Corner& a, const Corner& b, double begin, double end);

    // In these, bit i of a mask stands for the edge from corner i.
    void cut_triangle(const std::array<Corner, 3>& corners, std::uint32_t uncut_edges);
    void triangle(std::array<Corner, 3> corners, std::uint32_t boundary_edges);
    void soften(std::uint32_t boundary_edges);

    const GeometryState& state_;
    std::uint32_t attenuation_cycles_;
    PrimitiveSink& next_;
    GeometryWork& work_;
    GeometryCounts& counts_;
    Primitive primitive_;
    std::array<std::optional<NewCorner>, 2> nearer_;  ///< Stand-ins for its second and third corner.
    double stipple_pixels_ = 0;  ///< Since the pattern last began. Only smooth lines leave a fraction.
};

}  // namespace ochre::model
