// Moving pixels with the drawing pipeline, apart from any context's state.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "driver/device/device.hpp"
#include "driver/device/surface.hpp"

namespace ochre::driver {

/// What color_conv does to source pixels. The defaults change nothing.
struct Conversion {
    hw::PixelKind kind = hw::PixelKind::kColor;
    bool map = false;
    std::int32_t index_shift = 0;
    std::int32_t index_offset = 0;
    std::uint32_t index_mask = 0xFFFF;
    std::array<float, 4> scale{1, 1, 1, 1};
    std::array<float, 4> bias{};
    std::array<std::uint8_t, 4> bits{8, 8, 8, 8};  ///< Kept of each color channel; 0 counts as 8.
};

void set_conversion(Device& device, const PixelLayout& layout, const Conversion& conversion);

/// Turns off stipple, textures, fog and the alpha test until the next draw.
void bypass_shading(Device& device);

void set_scissor(Device& device, const Rect& box);

/// Until the next draw, fragments inside `box` are written to `target` with no test and no mask.
void aim_at(Device& device, const SurfaceView& target, const Rect& box, bool add = false);

/// The same for the depths of an image of kind `depth`. Device::sync must follow them, as the ROP's two caches know
/// nothing of each other.
void aim_depth_at(Device& device, const SurfaceView& target);

/// The same for a table of RGBA8888 words, to be written by an image of kind `table`.
void aim_at_table(Device& device, const Allocation& table, std::uint32_t entries);

/// Fills the scissor box.
void fill(Device& device, std::uint32_t color, std::uint32_t depth = 0);

/// Starts an image at a place in the target, whatever the raster position.
void start_image(Device& device, std::int32_t x, std::int32_t y, std::int32_t width,
                 hw::ImageKind kind = hw::ImageKind::kColor);

/// Feeds the current image from a rectangle that lies inside `source`. Device::sync must come before the image.
void feed_image(Device& device, const SurfaceView& source, const Rect& rect);

/// Converts a rectangle of `source` into `target`, at (x, y).
void copy_converted(Device& device, const SurfaceView& source, const Rect& rect, const PixelLayout& layout,
                    const Conversion& conversion, const SurfaceView& target, std::int32_t x, std::int32_t y);

/// Copies a rectangle, bit for bit, to the corner of a surface of the same format.
void copy_exactly(Device& device, const SurfaceView& source, const Rect& rect, const SurfaceView& target);

void clear_to_zero(Device& device, const SurfaceView& surface);

/// Writes words to device memory, from an address that is a multiple of 4.
void upload_words(Device& device, std::uint32_t address, std::span<const std::uint32_t> words);

/// A copy in host memory of a rectangle that lies inside a surface. Making one waits for the chip.
class Download {
public:
    Download(Device& device, const SurfaceView& source, const Rect& rect);

    /// Takes the coordinates of the surface.
    std::uint32_t pixel(std::uint32_t x, std::uint32_t y) const {
        const std::uint8_t* bytes = bytes_ + hw::pixel_offset(x - left_, y - bottom_, pitch_, pixel_log2_);
        if (pixel_log2_ == 0) return *bytes;
        if (pixel_log2_ == 1) return *reinterpret_cast<const std::uint16_t*>(bytes);
        return *reinterpret_cast<const std::uint32_t*>(bytes);
    }

private:
    std::uint32_t pixel_log2_;
    std::uint32_t left_;
    std::uint32_t bottom_;
    std::uint32_t pitch_;
    Allocation memory_;
    const std::uint8_t* bytes_;
};

/// Copies device memory to shared memory, from an address that is a multiple of 64, and waits for it.
Allocation download(Device& device, std::uint32_t address, std::uint32_t bytes);

}  // namespace ochre::driver
