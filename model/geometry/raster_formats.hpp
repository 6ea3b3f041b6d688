// Puts the corners of a primitive into the rasterizer's fixed-point formats.
#pragma once

#include "model/geometry/output.hpp"

namespace ochre::model {

/// How far from the origin the rasterizer's coordinates reach, in pixels.
inline constexpr float kGuardBand = 0x1p14F - 0x1p8F;

/// A window coordinate in the rasterizer's format. Those beyond the guard band are moved to its edge.
inline std::int32_t snap(float coordinate) { return round_within(coordinate * kSubpixels, kGuardBand * kSubpixels); }

/// Sets the primitive's vertices, its exponents and which units are projective. Returns false if the formats cannot
/// hold it, so that it will look wrong.
bool set_vertices(const GeometryState& state, const std::array<Corner, 3>& corners, Primitive& primitive);

}  // namespace ochre::model
