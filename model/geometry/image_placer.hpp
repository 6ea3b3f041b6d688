// Gives the pixels of images, bitmaps and fills their rectangles.
#pragma once

#include "model/geometry/shaper.hpp"

namespace ochre::model {

/// The raster position's registers as a vertex.
Vertex raster_vertex(const GeometryState& state);

class ImagePlacer {
public:
    ImagePlacer(const GeometryState& state, Shaper& shaper) : state_(state), shaper_(shaper) {}

    void start(hw::ImageStart image);

    /// Takes one or more pixels from the front, which all make the same work, and returns how many.
    std::size_t place(std::span<const std::uint32_t> pixels);

    void bitmap_word(std::uint32_t bits);
    void fill();

private:
    void send(std::uint32_t column, std::uint32_t columns);
    std::size_t place_unzoomed(std::span<const std::uint32_t> pixels);
    void advance(std::uint32_t columns);

    const GeometryState& state_;
    Shaper& shaper_;
    hw::ImageStart image_;
    Primitive rectangle_;
    bool visible_ = false;
    std::array<double, 2> origin_{};
    std::array<double, 2> zoom_{};
    std::uint32_t column_ = 0;
    std::uint32_t row_ = 0;
};

}  // namespace ochre::model
