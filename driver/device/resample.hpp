// Drawing one image from another through a texture unit. That is how the chip makes mipmaps and decodes S3TC.
#pragma once

#include <cstdint>

#include "driver/device/device.hpp"
#include "driver/device/surface.hpp"

namespace ochre::driver {

/// One level of a texture, or one face of it. Sizes leave out the border.
struct Texels {
    hw::Format format;
    std::uint32_t address;
    std::int32_t width;
    std::int32_t height;
    std::int32_t depth = 1;
    std::int32_t border = 0;
    int dimensions = 2;
};

/// Stretches `source` over `target`, which has the same border. A volume is cut at `r`. Colors are filtered; indices
/// and depths are picked, and keep their bits. Leaves a context's state dirty, and its current attributes as they were.
void resample(Device& device, const Texels& source, const SurfaceView& target, float r = 0);

}  // namespace ochre::driver
