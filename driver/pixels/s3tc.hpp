// S3TC blocks: making them from colors, and their order on the host and in device memory. Only the chip decodes them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "spec/layout.hpp"

namespace ochre::driver::s3tc {

inline constexpr std::int32_t kSide = hw::kS3tcSide;

/// RGBA8888 texels, row by row.
using BlockTexels = std::array<std::uint32_t, kSide * kSide>;

constexpr std::uint32_t block_bytes(hw::Format format) { return 8 * hw::s3tc_rows(format); }

/// Of an image as GL holds it: its blocks, row by row.
constexpr std::uint64_t image_bytes(hw::Format format, std::uint32_t width, std::uint32_t height) {
    return std::uint64_t{4} * hw::stored_width(format, width) * hw::stored_height(format, height);
}

/// Where a pixel of the surface that holds such an image lies in it. That surface is `columns` wide.
constexpr std::size_t byte_offset(hw::Format format, std::size_t columns, std::size_t x, std::size_t y) {
    const std::size_t rows = hw::s3tc_rows(format);
    return (y / rows * (columns / 2) + x / 2) * block_bytes(format) + y % rows * 8 + x % 2 * 4;
}

void encode(hw::Format format, const BlockTexels& texels, std::span<std::uint8_t> block);

}  // namespace ochre::driver::s3tc
