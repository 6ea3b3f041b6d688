// From the caller's memory to the chip. Nothing is converted on the way.
#pragma once

#include <vector>

#include "driver/pixels/client_format.hpp"

namespace ochre::driver {

/// An image argument, not yet checked.
struct ClientImage {
    /// The same image with its own copy of the pixels, for a display list. An invalid one has no pixels.
    ClientImage kept() const;

    const std::uint8_t* data() const { return copy.empty() ? static_cast<const std::uint8_t*>(pixels) : copy.data(); }

    PixelStore store;
    GLsizei width;
    GLsizei height;
    GLenum format;
    GLenum type;
    const void* pixels;
    std::vector<std::uint8_t> copy;
};

/// Sends the `pixels` packets of the current image.
void send_pixels(Device& device, const ClientImage& image, const ClientFormat& format);

/// An image of type GL_BITMAP with the leftmost pixel in bit 0, each row starting a new word.
std::vector<std::uint32_t> bitmap_words(const ClientImage& image);

}  // namespace ochre::driver
