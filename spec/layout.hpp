// How surfaces lie in device memory, and the chip's fixed limits.
//
// A surface is rows of 1 KiB memory tiles, bottom row first; the names below call one a block. Inside it, pixels are in
// Morton order (bits of x and y interleaved, x lowest), so a 2x2 quad is contiguous and a 64-byte line holds 4x4, 8x4
// or 8x8 pixels.
//
// A texture level is one surface, or several of one size in a row: the slices of a volume or the faces of a cube.
// A compressed slice lies in memory, and is uploaded, as a surface of RGBA8888 pixels that are the words of its S3TC
// cells: 2x1 pixels for each DXT1 cell, and 2x2 for each of the others, with the two words of alpha in the first row.
// So an S3TC cell is contiguous, and a line holds 8x16 or 8x8 texels.
#pragma once

#include <cstdint>
#include <type_traits>

#include "spec/interface.hpp"

namespace ochre::hw {

inline constexpr std::uint32_t kChipId = 0x4F434852;
inline constexpr std::uint32_t kLineBytes = 64;
inline constexpr std::uint32_t kBlockBytes = 1024;
inline constexpr std::uint32_t kMaxSurfaceSize = 4096;
inline constexpr std::uint32_t kMaxTextureSizeLog2 = 11;
inline constexpr std::uint32_t kMaxVolumeDepthLog2 = 8;
inline constexpr std::uint32_t kMaxAnisotropyLog2 = 4;
inline constexpr std::uint32_t kCubeFaces = 6;
inline constexpr std::uint32_t kTextureUnits = 4;
inline constexpr std::uint32_t kLights = 8;
inline constexpr std::uint32_t kClipPlanes = 6;
inline constexpr std::uint32_t kAttributeSlots = 11;
inline constexpr std::uint32_t kPixelMapEntries = 256;
inline constexpr std::uint32_t kPalettePageEntries = 256;
inline constexpr std::uint32_t kMaxPaletteEntriesLog2 = 16;
inline constexpr std::uint32_t kLiveRegisters = 192;
inline constexpr float kMaxPointSize = 64.0F;
inline constexpr float kMaxLineWidth = 64.0F;
inline constexpr std::uint32_t kMaxSwapInterval = 8;  ///< In refreshes: one more than a `swap` can skip.

constexpr std::uint32_t bytes_log2(Format format) {
    switch (format) {
        case Format::kL8:
        case Format::kA8:
        case Format::kIndex8:
            return 0;
        case Format::kRgb565:
        case Format::kRgba4444:
        case Format::kRgba5551:
        case Format::kLa88:
        case Format::kIndex16:
        case Format::kDepth16:
            return 1;
        default:
            return 2;
    }
}

constexpr std::uint32_t bytes_log2(DepthFormat format) { return format == DepthFormat::kZ16 ? 1 : 2; }

constexpr std::uint32_t bytes_log2(ComponentType type) {
    return type >= ComponentType::kInt32 ? 2 : static_cast<std::uint32_t>(type) / 2;
}

/// Words that one attribute takes in a packet.
constexpr std::uint32_t attribute_words(ComponentType type, std::uint32_t components) {
    return ((components << bytes_log2(type)) + 3) / 4;
}

/// A memory tile is 32x32, 32x16 or 16x16 pixels of 1, 2 or 4 bytes.
constexpr std::uint32_t block_width_log2(std::uint32_t pixel_log2) { return 5 - pixel_log2 / 2; }
constexpr std::uint32_t block_height_log2(std::uint32_t pixel_log2) { return 5 - (pixel_log2 + 1) / 2; }

/// A line is a quarter of a memory tile each way.
constexpr std::uint32_t line_width(std::uint32_t pixel_log2) { return 1U << (block_width_log2(pixel_log2) - 2); }
constexpr std::uint32_t line_height(std::uint32_t pixel_log2) { return 1U << (block_height_log2(pixel_log2) - 2); }

/// The least pitch, in memory tiles, that holds `width` pixels.
constexpr std::uint32_t pitch_for(std::uint32_t width, std::uint32_t pixel_log2) {
    return (width + (1U << block_width_log2(pixel_log2)) - 1) >> block_width_log2(pixel_log2);
}

constexpr std::uint32_t surface_bytes(std::uint32_t width, std::uint32_t height, std::uint32_t pixel_log2) {
    const std::uint32_t rows = (height + (1U << block_height_log2(pixel_log2)) - 1) >> block_height_log2(pixel_log2);
    return pitch_for(width, pixel_log2) * rows * kBlockBytes;
}

/// Moves bit i of the low five to bit 2i. Word is std::uint32_t or a vector of them, here and below.
template <typename Word = std::uint32_t>
constexpr Word spread_bits(std::type_identity_t<Word> value) {
    value &= 0x1F;
    value = (value | value << 4) & 0x10F;
    value = (value | value << 2) & 0x133;
    return (value | value << 1) & 0x155;
}

/// A pixel's byte offset is the sum of a part that depends on its column and one that depends on its row.
template <typename Word = std::uint32_t>
constexpr Word column_offset(std::type_identity_t<Word> x, std::uint32_t pixel_log2) {
    return (x >> block_width_log2(pixel_log2)) * kBlockBytes +
           ((spread_bits<Word>(x) << pixel_log2) & (kBlockBytes - 1));
}

template <typename Word = std::uint32_t, typename Pitch = std::uint32_t>
constexpr Word row_offset(std::type_identity_t<Word> y, std::type_identity_t<Pitch> pitch, std::uint32_t pixel_log2) {
    return (y >> block_height_log2(pixel_log2)) * (pitch * kBlockBytes) +
           ((spread_bits<Word>(y) << (pixel_log2 + 1)) & (kBlockBytes - 1));
}

constexpr std::uint32_t pixel_offset(std::uint32_t x, std::uint32_t y, std::uint32_t pitch, std::uint32_t pixel_log2) {
    return column_offset(x, pixel_log2) + row_offset(y, pitch, pixel_log2);
}

constexpr bool is_depth(Format format) { return format == Format::kDepth24 || format == Format::kDepth16; }
constexpr bool is_compressed(Format format) { return format >= Format::kDxt1Rgb && format <= Format::kDxt5; }

/// An S3TC cell is this many texels each way.
inline constexpr std::uint32_t kS3tcSide = 4;

/// The rows of two words that an S3TC cell of a compressed format takes.
constexpr std::uint32_t s3tc_rows(Format format) { return format >= Format::kDxt3 ? 2 : 1; }

/// The size of the surface that holds a slice of so many texels, its border included.
constexpr std::uint32_t stored_width(Format format, std::uint32_t width) {
    return is_compressed(format) ? (width + kS3tcSide - 1) / kS3tcSide * 2 : width;
}

constexpr std::uint32_t stored_height(Format format, std::uint32_t height) {
    return is_compressed(format) ? (height + kS3tcSide - 1) / kS3tcSide * s3tc_rows(format) : height;
}

/// From one slice of a level to the next.
constexpr std::uint32_t slice_bytes(Format format, std::uint32_t width, std::uint32_t height) {
    return surface_bytes(stored_width(format, width), stored_height(format, height), bytes_log2(format));
}

/// The width, height or depth of a level, without border.
constexpr std::uint32_t level_size(std::uint32_t size, std::uint32_t level) {
    return size >> level != 0 ? size >> level : 1;
}

/// A bit for each texture unit whose s and t the rasterizer interpolates.
constexpr std::uint32_t texcoord_units(const RasterControl& control) {
    return control.texcoords | control.upper_texcoords << 2;
}

}  // namespace ochre::hw
