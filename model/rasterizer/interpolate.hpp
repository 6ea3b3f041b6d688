// Perspective-correct interpolation of a primitive's attributes.
#pragma once

#include "model/rasterizer/setup.hpp"

namespace ochre::model {

/// Fills in the attributes of the batch's quads from `first` on, whose headers are set.
void interpolate(const Primitive& primitive, const Setup& setup, hw::RasterControl control, QuadBatch& batch,
                 std::uint32_t first);

/// The same for one quad of a rectangle.
void copy_attributes(const Primitive& rectangle, hw::RasterControl control, QuadBatch& batch, std::uint32_t quad);

}  // namespace ochre::model
