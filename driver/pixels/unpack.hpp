// From the caller's memory to the chip. Nothing is converted on the way.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "driver/pixels/client_format.hpp"

namespace ochre::driver {

/// An image argument, not yet checked.
struct ClientImage {
    /// The same image with its own copy of the pixels, for a display list. An invalid one has no pixels.
    ClientImage kept() const;

    /// One slice as a 2D image, which borrows the pixels.
    ClientImage slice(const ClientFormat& checked, std::int32_t z) const;

    std::array<GLsizei, 3> size() const { return {width, height, depth.value_or(1)}; }
    const std::uint8_t* data() const { return copy.empty() ? static_cast<const std::uint8_t*>(pixels) : copy.data(); }

    PixelStore store;
    GLsizei width;
    GLsizei height;
    GLenum format;
    GLenum type;
    const void* pixels;
    std::optional<GLsizei> depth;  ///< Of a 3D image, to which alone the image height and skipped images apply.
    std::vector<std::uint8_t> copy;
};

/// Sends the `pixels` packets of the current image, which is a 2D one.
void send_pixels(Device& device, const ClientImage& image, const ClientFormat& format);

/// An image of type GL_BITMAP with the leftmost pixel in bit 0, each row starting a new word.
std::vector<std::uint32_t> bitmap_words(const ClientImage& image);

}  // namespace ochre::driver
