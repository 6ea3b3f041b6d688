// The internal formats of textures and palettes, and how the chip stores each.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "driver/state/error.hpp"
#include "spec/layout.hpp"

namespace ochre::driver {

/// Bits of red, green, blue and alpha. Luminance, intensity and depth are in red's place.
using ChannelBits = std::array<std::uint8_t, 4>;

struct InternalFormat {
    GLenum name;
    hw::BaseFormat base;
    hw::Format stored;         ///< As a texture.
    ChannelBits palette_bits;  ///< As a palette entry. For S3TC, those of a block's end colors and alphas.
    std::uint8_t index_bits = 0;

    bool is_index() const { return index_bits != 0; }
    bool is_depth() const { return hw::is_depth(stored); }
    bool is_compressed() const { return hw::is_compressed(stored); }
    ChannelBits texture_bits() const;
};

/// Null if `name` is none, as the generic compressed formats are.
const InternalFormat* find_internal_format(GLenum name);

/// The same, but chooses a format for a generic compressed one: S3TC if it is allowed and suits the channels.
const InternalFormat* find_texture_format(GLenum name, bool s3tc_allowed);

/// The size of red, green, blue, alpha, luminance or intensity: `component` counts in that order.
GLint component_size(const InternalFormat& format, const ChannelBits& bits, std::size_t component);

}  // namespace ochre::driver
