#include "model/display/scan_out.hpp"

#include <algorithm>

namespace ochre::model {

void DisplayMode::write(Control token) {
    if (token.address == hw::reg::kDisplayBase) {
        base = block_address(token.value);
    } else if (token.address == hw::reg::kDisplaySize) {
        const auto asked = hw::DisplaySize::unpack(token.value);
        size = {std::min(asked.width, hw::kMaxSurfaceSize), std::min(asked.height, hw::kMaxSurfaceSize)};
    } else if (token.address == hw::reg::kDisplayControl) {
        format = hw::DisplayControl::unpack(token.value).format;
    }
}

Image scan_out(const DisplayMode& mode, const DisplayPalette& palette, DeviceMemory memory) {
    const auto [width, height] = mode.size;
    const std::uint32_t pixel_log2 = hw::bytes_log2(mode.format);
    const std::uint32_t pitch = hw::pitch_for(width, pixel_log2);
    Image image{width, height, std::vector<std::uint8_t>(std::size_t{3} * width * height)};
    for (std::uint32_t y = 0; y < height; y += 2) {
        for (std::uint32_t x = 0; x < width; x += 2) {
            const Words stored = memory.load_quad(mode.base + hw::pixel_offset(x, y, pitch, pixel_log2), pixel_log2);
            const Words colors = unpack_pixels(mode.format, stored);
            for (std::uint32_t lane = 0; lane < 4; ++lane) {
                const std::uint32_t column = x + lane % 2;
                const std::uint32_t row = y + lane / 2;
                if (column < width && row < height) {
                    const std::uint32_t color =
                        mode.format == hw::Format::kIndex8 ? palette[stored[lane]] : colors[lane];
                    std::memcpy(&image.rgb[3 * (std::size_t{height - 1 - row} * width + column)], &color, 3);
                }
            }
        }
    }
    return image;
}

}  // namespace ochre::model
