// Pixels in device memory, and how the bits of a pixel are read.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "driver/device/heap.hpp"
#include "spec/layout.hpp"

namespace ochre::driver {

struct Rect {
    std::int32_t x = 0;
    std::int32_t y = 0;
    std::int32_t width = 0;
    std::int32_t height = 0;

    bool empty() const { return width <= 0 || height <= 0; }

    /// All zero if they do not meet.
    Rect intersect(const Rect& other) const {
        const std::int32_t left = std::max(x, other.x);
        const std::int32_t bottom = std::max(y, other.y);
        const std::int64_t right = std::min(std::int64_t{x} + width, std::int64_t{other.x} + other.width);
        const std::int64_t top = std::min(std::int64_t{y} + height, std::int64_t{other.y} + other.height);
        if (right <= left || top <= bottom) return {};
        return {left, bottom, static_cast<std::int32_t>(right - left), static_cast<std::int32_t>(top - bottom)};
    }
};

/// Where a surface lies. A depth surface has the color format of its pixel size, under which it is copied and cleared.
struct SurfaceView {
    std::uint32_t pixel_log2() const { return hw::bytes_log2(format); }
    std::uint32_t pitch() const { return hw::pitch_for(width, pixel_log2()); }
    Rect bounds() const { return {0, 0, width, height}; }

    hw::Format format = hw::Format::kRgba8888;
    std::int32_t width = 0;
    std::int32_t height = 0;
    std::uint32_t address = 0;
};

/// A surface with memory of its own.
struct Surface : SurfaceView {
    Surface() = default;
    Surface(Heap& heap, hw::Format pixel_format, std::int32_t columns, std::int32_t rows)
        : SurfaceView{pixel_format, columns, rows},
          memory(heap.allocate(hw::surface_bytes(columns, rows, hw::bytes_log2(pixel_format)))) {
        address = memory.address();
    }

    explicit operator bool() const { return static_cast<bool>(memory); }

    Allocation memory;
};

struct Channel {
    std::uint8_t offset = 0;
    std::uint8_t width = 0;  ///< 0 if the pixel lacks it.

    std::uint32_t max() const { return (std::uint64_t{1} << width) - 1; }
    std::uint32_t read(std::uint32_t pixel) const { return (pixel >> offset) & max(); }
};

/// Red, green, blue and alpha. An index, a depth or a stencil value is in the first.
struct PixelLayout {
    std::array<Channel, 4> channels;
    hw::FieldKind kind = hw::FieldKind::kUnsignedInt;
};

constexpr PixelLayout layout_of(hw::Format format) {
    switch (format) {
        case hw::Format::kRgba8888:
            return {{{{0, 8}, {8, 8}, {16, 8}, {24, 8}}}};
        case hw::Format::kRgbx8888:
            return {{{{0, 8}, {8, 8}, {16, 8}}}};
        case hw::Format::kRgb565:
            return {{{{0, 5}, {5, 6}, {11, 5}}}};
        case hw::Format::kRgba4444:
            return {{{{0, 4}, {4, 4}, {8, 4}, {12, 4}}}};
        case hw::Format::kRgba5551:
            return {{{{0, 5}, {5, 5}, {10, 5}, {15, 1}}}};
        case hw::Format::kA8:
            return {{{{}, {}, {}, {0, 8}}}};
        case hw::Format::kLa88:
            return {{{{0, 8}, {}, {}, {8, 8}}}};
        case hw::Format::kIndex16:
        case hw::Format::kDepth16:
            return {{{{0, 16}}}};
        case hw::Format::kDepth24:
            return {{{{0, 24}}}};
        case hw::Format::kAccum:  // One surface holds red and green, another blue and alpha.
            return {{{{0, 16}, {16, 16}, {0, 16}, {16, 16}}}, hw::FieldKind::kSignedInt};
        default:
            return {{{{0, 8}}}};
    }
}

}  // namespace ochre::driver
