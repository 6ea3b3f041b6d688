// The registers of one texture unit, and where they put its levels.
#pragma once

#include "model/tokens/tokens.hpp"

namespace ochre::model {

inline constexpr std::uint32_t kUnitStride = hw::reg::texture_control(1) - hw::reg::texture_control(0);

/// The size of one level.
struct LevelShape {
    std::array<std::uint32_t, kTextureAxes> texels;  ///< Without border.
    std::uint32_t stored_width;                      ///< In pixels of the surface that holds a slice.
    std::uint32_t stored_height;
    std::uint32_t slices;  ///< With those of a border.
};

struct Sampler {
    /// `address` is that of the same register of unit 0.
    void write(std::uint32_t address, std::uint32_t value);

    bool is_volume() const { return mode.target == hw::TextureTarget::kVolume; }
    bool is_cube() const { return mode.target == hw::TextureTarget::kCube; }
    bool compares() const { return mode.compare && hw::is_depth(control.format); }
    bool needs_r() const { return is_volume() || is_cube() || compares(); }

    LevelShape shape(std::uint32_t level) const {
        const std::array inner{hw::level_size(texels[0], level), hw::level_size(texels[1], level),
                               hw::level_size(texels[2], level)};
        const std::uint32_t border = control.border ? 2 : 0;
        return {inner, hw::stored_width(control.format, inner[0] + border),
                hw::stored_height(control.format, control.one_dimensional ? 1 : inner[1] + border),
                is_cube()     ? hw::kCubeFaces
                : is_volume() ? inner[2] + border
                              : 1};
    }

    hw::TextureControl control;
    hw::TextureMode mode;  ///< Each field within its limits, and off if the target has no use for it.
    hw::TextureSize size;  ///< Each field limited to hw::kMaxTextureSizeLog2.
    hw::TextureExtent extent;
    hw::TextureLod lod;
    hw::TexturePalette palette;
    std::array<hw::TextureCombine, 2> combine{};  ///< For color, then for alpha.
    std::uint32_t border_color = 0;
    std::uint32_t env_color = 0;
    std::array<std::uint32_t, hw::kMaxTextureSizeLog2 + 1> level_base{};

    // The size of level 0, from `size` and `extent`, and its logarithms with 8 fraction bits.
    std::array<std::uint32_t, kTextureAxes> texels{1, 1, 1};
    std::array<std::int32_t, kTextureAxes> texels_log2{};
};

}  // namespace ochre::model
