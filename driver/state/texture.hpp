// Texture objects and palettes.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "driver/device/pager.hpp"
#include "driver/device/resample.hpp"
#include "driver/device/surface.hpp"
#include "driver/state/matrix.hpp"
#include "driver/state/texture_format.hpp"

namespace ochre::driver {

inline constexpr std::int32_t kTextureLevels = hw::kMaxTextureSizeLog2 + 1;
inline constexpr std::int32_t kMaxTextureSize = 1 << hw::kMaxTextureSizeLog2;
inline constexpr std::int32_t kMaxVolumeSize = 1 << hw::kMaxVolumeDepthLog2;
inline constexpr float kMaxLodBias = 8;  ///< A larger one would need steps that a coordinate's 32 bits cannot tell.
inline constexpr float kMaxAnisotropy = 1 << hw::kMaxAnisotropyLog2;

struct TextureTarget {
    GLenum name;
    GLenum proxy;
    GLenum binding;  ///< The name under which glGet returns the bound texture.
    int dimensions;
    std::int32_t max_size;
    std::uint32_t faces = 1;
};

/// If a unit has several enabled, the last of them applies.
inline constexpr auto kTextureTargets = std::to_array<TextureTarget>({
    {GL_TEXTURE_1D, GL_PROXY_TEXTURE_1D, GL_TEXTURE_BINDING_1D, 1, kMaxTextureSize},
    {GL_TEXTURE_2D, GL_PROXY_TEXTURE_2D, GL_TEXTURE_BINDING_2D, 2, kMaxTextureSize},
    {GL_TEXTURE_3D, GL_PROXY_TEXTURE_3D, GL_TEXTURE_BINDING_3D, 3, kMaxVolumeSize},
    {GL_TEXTURE_CUBE_MAP, GL_PROXY_TEXTURE_CUBE_MAP, GL_TEXTURE_BINDING_CUBE_MAP, 2, kMaxTextureSize, hw::kCubeFaces},
});

template <class T>
using PerTarget = std::array<T, kTextureTargets.size()>;

/// The place of the target that has `value` in that column, as in `find_target(&TextureTarget::proxy, value)`.
std::optional<std::size_t> find_target(GLenum TextureTarget::*column, GLenum value);

/// Sizes include the border, which only the first `dimensions` of them have.
struct ImageShape {
    /// Width, height and depth without the border.
    std::array<std::int32_t, 3> inner() const;
    bool empty() const { return std::ranges::min(inner()) <= 0; }
    std::uint32_t slice_bytes() const { return hw::slice_bytes(format->stored, size[0], size[1]); }

    /// Whether another halving would change the shape, and the shape after one.
    bool has_next_level() const { return std::ranges::max(inner()) > 1; }
    ImageShape next_level() const;

    /// Whether the two are stored alike, and also sampled alike.
    bool has_layout_of(const ImageShape& other) const;
    bool matches(const ImageShape& other) const;

    const InternalFormat* format = nullptr;  ///< Null if the image was never defined.
    std::array<std::int32_t, 3> size{};
    std::int32_t border = 0;
    int dimensions = 0;
};

/// One level of one face. Addresses hold only while its memory is loaded.
struct TextureImage : ImageShape {
    /// The surface that holds slice `z`, in the format under which the ROP writes it.
    SurfaceView slice(std::int32_t z = 0) const;
    Texels texels() const;

    /// Null for proxies and empty images. The faces of a cube's level that have one layout share it.
    std::shared_ptr<PagedMemory::Part> part;
    std::uint32_t face = 0;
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
    hw::Wrap wrap_r = hw::Wrap::kRepeat;
    Vec4 border_color{};
    float priority = 1;
    float min_lod = -1000;
    float max_lod = 1000;
    float lod_bias = 0;
    float max_anisotropy = 1;
    GLint base_level = 0;
    GLint max_level = 1000;
    bool generate_mipmap = false;
    hw::BaseFormat depth_mode = hw::BaseFormat::kLuminance;
    bool compare = false;
    hw::Compare compare_func = hw::Compare::kLessEqual;

    bool mipmapped() const { return min_filter != GL_NEAREST && min_filter != GL_LINEAR; }
};

struct Texture {
    Texture(Pager& pager, GLuint object_name, const TextureTarget& kind)
        : name(object_name), target(kind), faces(kind.faces), memory(pager, parameters.priority) {}

    /// Of the first face. It must exist, as it does if last_level has an answer.
    const TextureImage& base_image() const { return faces[0][parameters.base_level]; }

    /// The coarsest level that sampling can reach, or nothing if the texture is incomplete.
    std::optional<std::int32_t> last_level() const;

    /// Gives an image its shape, and loaded memory with anything in it.
    TextureImage& define(std::uint32_t face, std::int32_t level, const ImageShape& shape);

    GLuint name;
    const TextureTarget& target;
    bool deleted = false;
    TextureParameters parameters;
    std::vector<std::array<TextureImage, kTextureLevels>> faces;
    Palette palette;
    PagedMemory memory;
};

/// A texture of name 0 for each target.
PerTarget<std::shared_ptr<Texture>> unnamed_textures(Pager& pager);

}  // namespace ochre::driver
