#include "model/geometry/image_placer.hpp"

#include <tuple>

namespace ochre::model {
namespace {

constexpr std::int32_t kSurfaceEnd = hw::kMaxSurfaceSize * kSubpixels;

/// The edge of the first pixel whose center is at or after a coordinate.
std::int32_t pixel_edge(double coordinate) {
    const double inside = coordinate > 0 ? std::min(coordinate, double{hw::kMaxSurfaceSize}) : 0;
    const auto whole = static_cast<std::int32_t>(inside);
    return (whole + (inside - whole > 0.5 ? 1 : 0)) * kSubpixels;
}

/// Bits 0, 2, 4 and 6, side by side.
std::uint32_t even_bits(std::uint32_t value) {
    return (value & 1) | (value >> 1 & 2) | (value >> 2 & 4) | (value >> 3 & 8);
}

}  // namespace

Vertex raster_vertex(const GeometryState& state) {
    Vertex v{};
    v.window = state.vector(hw::reg::kRasterPosition);
    v.clip[3] = v.window[3];
    v.window[3] = 1;
    v.eye[2] = v.fog_coord = state.number(hw::reg::kRasterDistance);
    v.shade[0] = state.vertex.index_mode
                     ? Shade{Vec4{state.number(hw::reg::kRasterIndex)}, Vec4{}}
                     : Shade{state.vector(hw::reg::kRasterColor), state.vector(hw::reg::kRasterSecondaryColor)};
    for (std::uint32_t i = 0; i < hw::kTextureUnits; ++i) {
        v.texcoord[i] = state.vector(hw::reg::raster_texcoord(i));
    }
    return v;
}

void ImagePlacer::start(hw::ImageStart image) {
    image_ = image;
    column_ = row_ = 0;
    const bool absolute = image.absolute || image.kind == hw::ImageKind::kTable;
    const bool zoomed = !absolute && image.kind != hw::ImageKind::kBitmap;
    const Vertex raster = raster_vertex(state_);
    const Corner corner{&raster, raster.shade.data()};
    visible_ = absolute ||
               (state_.word(hw::reg::kRasterValid) != 0 && state_.primitive.render_mode == hw::RenderMode::kRender);
    rectangle_ = shaper_.image_rectangle(absolute ? nullptr : &corner);
    const auto& color = rectangle_.vertices[0].color;
    rectangle_.color_word = state_.vertex.index_mode ? color[0] : 0;
    for (std::uint32_t i = 0; i < 4 && !state_.vertex.index_mode; ++i) {
        rectangle_.color_word |= std::min((color[i] + 128U) >> 8, 255U) << (8 * i);
    }
    for (std::uint32_t i = 0; i < 2; ++i) {
        zoom_[i] = zoomed ? state_.number(hw::reg::kImageZoom + i) : 1;
        origin_[i] = double{state_.number(hw::reg::kImageOrigin + i)} + (absolute ? 0 : raster.window[i]);
        if (image.kind == hw::ImageKind::kBitmap) {
            // A position meant to be whole may fall just short of it after the transform.
            origin_[i] = std::floor(origin_[i] + 0x1p-10);
        }
    }
}

/// Sends the rectangle of a run of pixels in the current row, unless it covers nothing.
void ImagePlacer::send(std::uint32_t column, std::uint32_t columns) {
    auto& v = rectangle_.vertices;
    if (image_.kind == hw::ImageKind::kTable) {
        const auto entry = (static_cast<std::uint32_t>(round_within(origin_[0], 0xFFFF)) + column) & 0xFFFF;
        v[0].x = static_cast<std::int32_t>(entry / hw::kPalettePageEntries * 16 + even_bits(entry)) * kSubpixels;
        v[0].y = static_cast<std::int32_t>(even_bits(entry >> 1)) * kSubpixels;
        v[1].x = v[0].x + kSubpixels;
        v[1].y = v[0].y + kSubpixels;
    } else {
        std::tie(v[0].x, v[1].x) = std::minmax(
            {pixel_edge(origin_[0] + zoom_[0] * column), pixel_edge(origin_[0] + zoom_[0] * (column + columns))});
        std::tie(v[0].y, v[1].y) =
            std::minmax({pixel_edge(origin_[1] + zoom_[1] * row_), pixel_edge(origin_[1] + zoom_[1] * (row_ + 1))});
    }
    if (visible_ && v[0].x != v[1].x && v[0].y != v[1].y) {
        shaper_.send(rectangle_);
    }
}

void ImagePlacer::advance(std::uint32_t columns) {
    column_ += columns;
    if (column_ >= image_.width) {
        column_ = 0;
        ++row_;
    }
}

/// Colors that follow each other in a row of the surface. Returns 0 if the next pixel is none of those.
std::size_t ImagePlacer::place_unzoomed(std::span<const std::uint32_t> pixels) {
    const auto edge_x = [&](std::size_t column) { return pixel_edge(origin_[0] + column) / kSubpixels; };
    const auto edge_y = [&](std::uint32_t row) { return pixel_edge(origin_[1] + row) / kSubpixels; };
    const std::size_t count = std::min<std::size_t>(pixels.size(), std::max(image_.width - column_, 1U));
    const std::int32_t x = edge_x(column_);
    const std::int32_t y = edge_y(row_);
    const bool has_colors = image_.kind != hw::ImageKind::kDepth && image_.kind != hw::ImageKind::kTable;
    // A sum with a fraction may be rounded across a pixel's center, and only in some columns.
    const bool steps_evenly = zoom_[0] == 1 && zoom_[1] == 1 && origin_[0] == std::floor(origin_[0]);
    if (!visible_ || !has_colors || !steps_evenly || edge_y(row_ + 1) != y + 1 ||
        edge_x(column_ + count) != x + static_cast<std::int32_t>(count)) {
        return 0;
    }
    std::array<ImagePixel, kPixelsAtOnce> placed;
    for (std::size_t i = 0; i < count; ++i) {
        placed[i] = {static_cast<std::uint16_t>(x + i), static_cast<std::uint16_t>(y), pixels[i]};
    }
    shaper_.send(rectangle_, std::span(placed).first(count));
    rectangle_.color_word = pixels[count - 1];
    advance(count);
    return count;
}

std::size_t ImagePlacer::place(std::span<const std::uint32_t> pixels) {
    if (const std::size_t count = place_unzoomed(pixels); count != 0) {
        return count;
    }
    const std::uint32_t value = pixels.front();
    if (image_.kind == hw::ImageKind::kDepth) {
        rectangle_.vertices[0].z = static_cast<std::int32_t>((value & kMaxDepth) << kDepthFractionBits);
    } else {
        rectangle_.color_word = value;
    }
    send(column_, 1);
    advance(1);
    return 1;
}

void ImagePlacer::bitmap_word(std::uint32_t bits) {
    std::uint64_t left = bits & ((std::uint64_t{1} << std::min(image_.width - column_, 32U)) - 1);
    for (std::uint32_t at = 0; left != 0;) {
        const int gap = std::countr_zero(left);
        const int run = std::countr_one(left >> gap);
        send(column_ + at + gap, run);
        at += gap + run;
        left >>= gap + run;
    }
    advance(32);
}

void ImagePlacer::fill() {
    Primitive all = shaper_.image_rectangle(nullptr);
    all.color_word = state_.word(hw::reg::kFillColor);
    all.vertices[0].z = static_cast<std::int32_t>((state_.word(hw::reg::kFillDepth) & kMaxDepth) << kDepthFractionBits);
    all.vertices[1].x = all.vertices[1].y = kSurfaceEnd;
    shaper_.send(all);
}

}  // namespace ochre::model
