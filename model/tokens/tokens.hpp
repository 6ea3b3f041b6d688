// What crosses each block boundary, and the interface behind which a block takes it.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "model/arithmetic/lanes.hpp"
#include "spec/layout.hpp"

namespace ochre::model {

/// A register write or an event. It travels in order with the drawing and ends at hw::owner(address).
struct Control {
    std::uint32_t address = 0;
    std::uint32_t value = 0;
};

class ControlSink {
public:
    virtual ~ControlSink() = default;
    virtual void control(Control token) = 0;
};

/// Raw bits of an attribute or a source pixel. Words beyond its size are 0.
using RawWords = std::array<std::uint32_t, 4>;

/// Each pixel of an image is a token, but the arithmetic hands on up to so many at once.
inline constexpr std::size_t kPixelsAtOnce = 128;

/// cmdproc to color_conv.
class RawSink : public ControlSink {
public:
    virtual void attribute(hw::VertexLayout layout, const RawWords& words) = 0;
    virtual void pixels(std::span<const RawWords> pixels) = 0;
};

using Vec4 = float __attribute__((vector_size(16)));

/// color_conv to geometry. A pixel is a color word or a 24-bit depth.
class ConvertedSink : public ControlSink {
public:
    virtual void attribute(hw::Attribute slot, Vec4 value) = 0;
    virtual void pixels(std::span<const std::uint32_t> pixels) = 0;
};

inline constexpr int kSubpixelBits = 8;
inline constexpr std::int32_t kSubpixels = 1 << kSubpixelBits;
inline constexpr int kDepthFractionBits = 4;
inline constexpr std::int32_t kMaxDepth = 0xFFFFFF;
inline constexpr int kWeightBits = 27;
inline constexpr int kTexcoordFractionBits = 20;
inline constexpr int kFogFractionBits = 16;
inline constexpr std::uint8_t kLargestExponent = 31;

/// A unit's coordinates are s, t and r, and at a vertex q follows them.
inline constexpr std::size_t kTextureAxes = 3;

/// A vertex in the rasterizer's fixed-point formats.
struct RasterVertex {
    std::int32_t x = 0;  ///< 23 bits signed, 8 of them fraction; so is y.
    std::int32_t y = 0;
    std::int32_t z = 0;                    ///< Depth with 4 fraction bits, in [-2^28, 2^29).
    std::int32_t weight = 0;               ///< Proportional to 1/w, in [1, 2^27].
    std::array<std::uint16_t, 4> color{};  ///< 0 to 255 with 8 fraction bits; an index is in red.
    std::array<std::uint16_t, 3> secondary{};
    std::int32_t fog = 0;  ///< 16 fraction bits, within 2^30 of 0.
    std::array<std::array<std::int32_t, kTextureAxes + 1>, hw::kTextureUnits> texcoord{};  ///< Within 2^30 of 0.
};

/// A parallelogram's fourth corner is v1 + v2 - v0. A rectangle spans v0 to v1 and has v0's attributes throughout.
enum class Shape : std::uint8_t { kTriangle, kParallelogram, kRectangle };
enum class Smoothing : std::uint8_t { kNone, kEdges, kDisc };

struct Primitive {
    Shape shape = Shape::kTriangle;
    Smoothing smoothing = Smoothing::kNone;
    bool stippled = false;        ///< A filled polygon, to which the polygon stipple applies.
    bool image = false;           ///< A rectangle of a fill or an image: `color_word` is its color.
    std::uint8_t projective = 0;  ///< For each unit: s, t and r are still to be divided by q.
    std::uint32_t color_word = 0;
    std::array<std::uint16_t, 3> ramp{};  ///< Coverage gained across each barycentric, with 4 fraction bits.
    std::array<RasterVertex, 3> vertices{};

    // Once interpolated, fog and each unit's s, t and r are shifted left by these, unless the shape is a rectangle.
    std::uint8_t fog_exponent = 0;
    std::array<std::array<std::uint8_t, kTextureAxes>, hw::kTextureUnits> texcoord_exponent{};
};

/// An image's rectangle that covers one pixel, by what sets it apart from the others of the image.
struct ImagePixel {
    std::uint16_t x;
    std::uint16_t y;
    std::uint32_t color_word;
};

/// geometry to rasterizer.
class PrimitiveSink : public ControlSink {
public:
    virtual void primitive(const Primitive& primitive) = 0;

    /// Short for a primitive each, which is otherwise like `rectangle`. They follow each other in one row.
    virtual void image_pixels(const Primitive& rectangle, std::span<const ImagePixel> pixels) {
        Primitive each = rectangle;
        for (const ImagePixel pixel : pixels) {
            each.color_word = pixel.color_word;
            for (std::int32_t corner = 0; corner < 2; ++corner) {
                each.vertices[corner].x = (pixel.x + corner) * kSubpixels;
                each.vertices[corner].y = (pixel.y + corner) * kSubpixels;
            }
            primitive(each);
        }
    }
};

/// Lanes 0 to 3 of a quad are the pixels (x, y), (x + 1, y), (x, y + 1) and (x + 1, y + 1); x and y are even.
struct QuadHeader {
    std::uint16_t x = 0;
    std::uint16_t y = 0;
    std::uint8_t mask = 0;  ///< Covered lanes; never 0. Of the others, only the texture coordinates mean anything.
    bool smooth = false;    ///< The top byte of `secondary` is coverage, to be applied.
    bool image = false;     ///< Part of a fill or an image.
    std::uint8_t padding = 0;
};

/// A quad's place and mask as the bits of its header, so that headers can be made and compared whole.
constexpr std::uint64_t quad_bits(std::uint32_t x, std::uint32_t y, std::uint64_t mask) {
    return x | y << 16 | mask << 32;
}

/// The bits of one of the four quads, in lane order, of the 4x4 tile at the origin.
constexpr std::uint64_t tile_quad_bits(std::uint32_t quad, std::uint64_t mask) {
    return quad_bits(quad % 2 * 2, quad / 2 * 2, mask);
}

static_assert(std::bit_cast<std::uint64_t>(QuadHeader{1, 2, 3}) == quad_bits(1, 2, 3));

/// How many of a unit's s, t and r the rasterizer interpolates.
constexpr std::size_t interpolated_axes(const hw::RasterControl& control, std::uint32_t unit) {
    return (hw::texcoord_units(control) >> unit & 1) == 0 ? 0 : 2 + (control.r_coordinates >> unit & 1);
}

/// Consecutive quads under one state, with an array for each attribute: lane i of quad n is at 4n + i.
struct QuadBatch {
    static constexpr std::uint32_t kCapacity = 128;
    static constexpr std::uint32_t kGroupLanes = 16;  ///< Loops may run on to the end of a group of lanes.
    template <typename T>
    using Lanes = std::array<T, 4 * kCapacity + kGroupLanes>;

    std::uint32_t count = 0;
    std::array<QuadHeader, kCapacity + kGroupLanes / 2> header{};
    alignas(64) Lanes<std::uint32_t> color{};  ///< RGBA8888, or an index with 8 fraction bits.
    Lanes<std::uint32_t> depth{};
    // The rest ends at the texture block, and is set only if raster_control or `smooth` asks for it.
    Lanes<std::uint32_t> secondary{};
    Lanes<std::int32_t> fog{};
    std::array<std::array<Lanes<std::int32_t>, kTextureAxes>, hw::kTextureUnits> texcoord{};

    bool has_smooth_quads() const {
        std::uint64_t any = 0;
        for (std::uint32_t i = 0; i < count; ++i) {
            any |= load<std::uint64_t>(&header[i]);
        }
        return std::bit_cast<QuadHeader>(any).smooth;
    }
};

/// rasterizer to texture, and texture to rop. The receiver may change the batch's colors.
class QuadSink : public ControlSink {
public:
    virtual void quads(QuadBatch& batch) = 0;
};

/// Covered lanes of a quad's mask.
constexpr std::uint32_t lane_count(std::uint32_t mask) { return (0x4332322132212110ULL >> (4 * mask)) & 7; }

/// Cycles that `pipes` pixel pipes, a power of two, take over a quad.
constexpr std::uint32_t quad_cycles(std::uint32_t mask, std::uint32_t pipes) {
    return pipes >= 4 ? 1 : (lane_count(mask) + pipes - 1) >> (pipes - 1);
}

}  // namespace ochre::model
