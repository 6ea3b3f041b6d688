// Moving compressed images between the host and device memory.
#pragma once

#include <cstdint>
#include <vector>

#include "driver/device/device.hpp"
#include "driver/device/surface.hpp"
#include "driver/state/error.hpp"

namespace ochre::driver {

/// The image argument of glCompressedTexImage and glCompressedTexSubImage, not yet checked.
struct CompressedImage {
    /// The same image with its own copy of the blocks, for a display list.
    CompressedImage kept() const;

    const std::uint8_t* data() const { return copy.empty() ? static_cast<const std::uint8_t*>(blocks) : copy.data(); }

    GLsizei width;
    GLsizei height;
    GLsizei depth;
    GLenum format;
    GLsizei bytes;
    const void* blocks;
    std::vector<std::uint8_t> copy;
};

/// `slice` is the surface that holds an image of `format`. `part` is in texels, and starts at the corner of a block.
void upload_blocks(Device& device, hw::Format format, const SurfaceView& slice, const Rect& part,
                   const std::uint8_t* blocks);

/// The same from an RGBA8888 surface, which is read back and encoded on the host.
void compress(Device& device, hw::Format format, const SurfaceView& slice, std::int32_t x, std::int32_t y,
              const SurfaceView& colors);

void download_blocks(Device& device, hw::Format format, const SurfaceView& slice, std::uint8_t* blocks);

}  // namespace ochre::driver
