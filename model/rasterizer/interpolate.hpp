// Perspective-correct interpolation of a primitive's attributes.
#pragma once

#include <algorithm>
#include <vector>

#include "model/arithmetic/lanes.hpp"
#include "model/rasterizer/setup.hpp"

namespace ochre::model {

/// Colors need only so many fraction bits of the barycentrics.
inline constexpr int kColorWeightBits = 14;

inline std::int32_t to_byte(std::int32_t color) { return std::min(std::max((color + 128) >> 8, 0), 255); }
inline std::int32_t to_depth(std::int32_t z) { return std::min(std::max((z + 8) >> kDepthFractionBits, 0), kMaxDepth); }

template <std::size_t kChannels>
std::uint32_t color_word(const std::array<std::uint16_t, kChannels>& color) {
    std::uint32_t word = 0;
    for (std::size_t c = 0; c < kChannels; ++c) {
        word |= static_cast<std::uint32_t>(to_byte(color[c])) << (8 * c);
    }
    return word;
}

/// Fills in the attributes of the batch's quads from `first` on, whose headers are set. Each quad has a pixel inside
/// the primitive.
void interpolate_reference(const Primitive& primitive, const Setup& setup, hw::RasterControl control, QuadBatch& batch,
                           std::uint32_t first);

/// The forms that this processor can run, from the reference to the widest. The others are for primitives that are
/// neither smooth nor projective and have no exponent, outside index mode.
using Interpolator = decltype(&interpolate_reference);
std::vector<Interpolator> usable_interpolators();

/// The same, with the processor's widest vectors in the common cases.
void interpolate(const Primitive& primitive, const Setup& setup, hw::RasterControl control, QuadBatch& batch,
                 std::uint32_t first);

/// The same for a rectangle, all of whose pixels are alike.
inline void copy_attributes(const Primitive& rectangle, hw::RasterControl control, QuadBatch& batch,
                            std::uint32_t first) {
    const RasterVertex& v = rectangle.vertices[0];
    const auto set = [first, end = batch.count](auto& lanes, std::uint32_t value) {
        for (std::uint32_t lane = 4 * first; lane < 4 * end; lane += QuadBatch::kGroupLanes) {
            std::fill_n(&lanes[lane], QuadBatch::kGroupLanes, value);
        }
    };
    set(batch.color, rectangle.image ? rectangle.color_word : control.index_mode ? v.color[0] : color_word(v.color));
    set(batch.depth, to_depth(v.z));
    if (control.secondary_color) {
        set(batch.secondary, color_word(v.secondary));
    }
    if (control.fog) {
        set(batch.fog, v.fog);
    }
    for (std::uint32_t unit = 0; hw::texcoord_units(control) >> unit != 0; ++unit) {
        for (std::size_t axis = 0; axis < interpolated_axes(control, unit); ++axis) {
            set(batch.texcoord[unit][axis], v.texcoord[unit][axis]);
        }
    }
}

}  // namespace ochre::model
