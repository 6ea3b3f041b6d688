// Texture objects and palettes.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "driver/device/surface.hpp"
#include "driver/state/error.hpp"
#include "driver/state/matrix.hpp"

namespace ochre::driver {

struct Device;

inline constexpr std::int32_t kTextureLevels = hw::kMaxTextureSizeLog2 + 1;
inline constexpr std::int32_t kMaxTextureSize = 1 << hw::kMaxTextureSizeLog2;

/// Bits of red, green, blue and alpha. Luminance and intensity are in red's place.
using ChannelBits = std::array<std::uint8_t, 4>;

struct InternalFormat {
    GLenum name;
    hw::BaseFormat base;
    hw::Format stored;         ///< As a texture.
    ChannelBits palette_bits;  ///< As a palette entry.
    std::uint8_t index_bits = 0;

    ChannelBits texture_bits() const;
};

/// Null if `name` is none.
const InternalFormat* find_internal_format(GLenum name);

/// Sizes include the border. Proxies and empty images have no surface.
struct TextureLevel {
    const InternalFormat* format = nullptr;
    std::int32_t width = 0;
    std::int32_t height = 0;
    std::int32_t border = 0;
    Surface surface;
};

/// Until it is first loaded a palette has one white entry, though its queries give no format and a width of 0.
struct Palette {
    const InternalFormat* format = nullptr;
    std::uint32_t width = 0;
    Allocation memory;
    bool changed = false;  ///< The palette RAM may hold older entries.

    const InternalFormat& entry_format() const { return format != nullptr ? *format : *find_internal_format(GL_RGBA); }
    std::uint32_t entries() const { return std::max(width, 1U); }

    /// Puts that white entry into device memory, unless the palette is there already.
    void make_resident(Device& device);
};

struct TextureParameters {
    GLenum min_filter = GL_NEAREST_MIPMAP_LINEAR;
    GLenum mag_filter = GL_LINEAR;
    hw::Wrap wrap_s = hw::Wrap::kRepeat;
    hw::Wrap wrap_t = hw::Wrap::kRepeat;
    Vec4 border_color{};
    float priority = 1;
    float min_lod = -1000;
    float max_lod = 1000;
    GLint base_level = 0;
    GLint max_level = 1000;

    bool mipmapped() const { return min_filter != GL_NEAREST && min_filter != GL_LINEAR; }
};

struct Texture {
    Texture(GLuint object_name, bool is_2d) : name(object_name), two_dimensional(is_2d) {}

    /// Sizes of a level without its border.
    std::int32_t inner_width(const TextureLevel& level) const { return level.width - 2 * level.border; }
    std::int32_t inner_height(const TextureLevel& level) const {
        return two_dimensional ? level.height - 2 * level.border : level.height;
    }

    /// The coarsest level that sampling can reach, or nothing if the texture is incomplete.
    std::optional<std::int32_t> last_level() const;

    GLuint name;
    bool two_dimensional;
    bool deleted = false;
    TextureParameters parameters;
    std::array<TextureLevel, kTextureLevels> levels;
    Palette palette;
    std::uint64_t written_epoch = 0;  ///< See Device::texture_epoch.
};

}  // namespace ochre::driver
