// From downloaded pixels to the caller's memory.
#pragma once

#include <array>

#include "driver/pixels/client_format.hpp"

namespace ochre::driver {

/// Channels of a stored pixel as fractions. A missing color is 0, a missing alpha 1.
std::array<double, 4> decode_pixel(std::uint32_t pixel, const PixelLayout& layout);

class PixelPacker {
public:
    PixelPacker(const ClientFormat& format, const PixelStore& store, std::int32_t width, void* pixels);

    /// A color or a depth. Luminance is taken from red.
    void put_fractions(std::int32_t x, std::int32_t y, const std::array<double, 4>& channels);

    /// A color index or a stencil value.
    void put_index(std::int32_t x, std::int32_t y, std::uint32_t index);

private:
    void store(std::int32_t x, std::int32_t y, std::array<std::uint32_t, 4> words);

    ClientFormat format_;
    RowLayout rows_;
    bool swap_bytes_;
    std::uint8_t* pixels_;
};

}  // namespace ochre::driver
