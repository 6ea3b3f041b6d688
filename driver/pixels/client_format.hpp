// How pixels lie in the caller's memory.
#pragma once

#include <cstddef>
#include <cstdint>

#include "driver/device/surface.hpp"
#include "driver/state/state.hpp"

namespace ochre::driver {

enum class Content : std::uint8_t { kColor, kIndex, kStencil, kDepth };

struct ClientFormat {
    /// Fails with GL_INVALID_ENUM, or GL_INVALID_OPERATION for a packed type that does not suit the format.
    ClientFormat(GLenum format, GLenum type);

    bool is_bitmap() const { return element_bytes == 0; }

    Content content = Content::kColor;
    PixelLayout layout;  ///< Of a little-endian pixel; one of type GL_BITMAP is widened to a byte.
    bool luminance = false;
    std::uint32_t element_bytes = 0;  ///< The unit of byte swapping.
    std::uint32_t pixel_bytes = 0;
};

/// Where the rows of an image are, by the pixel store state.
struct RowLayout {
    RowLayout(const ClientFormat& format, const PixelStore& store, std::int32_t width);

    std::size_t offset(std::int32_t y) const { return first_byte + y * stride; }

    /// The byte of a bitmap's row that holds pixel x, and the pixel's bit in it.
    std::size_t byte_of(std::int32_t x) const { return (first_bit + x) / 8; }
    std::uint8_t mask_of(std::int32_t x) const {
        const std::uint32_t bit = (first_bit + x) % 8;
        return lsb_first ? 1U << bit : 0x80U >> bit;
    }

    std::size_t first_byte;
    std::size_t stride;
    std::size_t used_bytes;  ///< Of a row.
    std::uint32_t first_bit = 0;
    bool lsb_first;
};

/// From the address of a 3D image to where the rows of slice `z` count from.
std::size_t slice_offset(const ClientFormat& format, const PixelStore& store, std::int32_t width, std::int32_t height,
                         std::int32_t z);

}  // namespace ochre::driver
