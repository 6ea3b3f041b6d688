// A chip of more than four pixel pipes is several quad pipes side by side. Each has a rasterizer, a texture block, a
// palette RAM, a ROP and a memory arbiter, and draws its own regions of every surface.
#pragma once

#include <algorithm>

#include "model/common/config.hpp"

namespace ochre::model {

inline constexpr std::uint32_t kQuadPixels = 4;
inline constexpr std::uint32_t kMaxQuadPipes = 4;
inline constexpr std::uint32_t kMaxSamplersInPipe = 8;

constexpr std::uint32_t quad_pipes(const Config& config) { return std::max(config.core.pixel_pipes / kQuadPixels, 1U); }

/// The three widths are the whole chip's, and shared out. Every other setting holds for each pipe.
constexpr Config one_quad_pipe_of(Config config) {
    const std::uint32_t pipes = quad_pipes(config);
    config.core.pixel_pipes /= pipes;
    config.core.fill_pipes /= pipes;
    config.texture.samplers /= pipes;
    return config;
}

/// The squares of a surface that are one pipe's. They alternate like a chessboard's, so that neighbors differ.
struct Regions {
    /// A block of memory, in any format, lies in one region.
    static constexpr std::uint32_t kSide = 32;

    constexpr std::uint32_t owner(std::uint32_t x, std::uint32_t y) const {
        return ((x ^ y) / kSide % 2 + y / kSide % 2 * 2) & (pipes - 1);
    }
    constexpr bool has(std::uint32_t x, std::uint32_t y) const { return owner(x, y) == pipe; }

    std::uint32_t pipe = 0;
    std::uint32_t pipes = 1;
};

}  // namespace ochre::model
