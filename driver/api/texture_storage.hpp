// What the commands on texture images share: finding an image, checking its shape, and keeping its mipmaps.
#pragma once

#include <array>
#include <cstdint>

#include "driver/state/context.hpp"

namespace ochre::driver::api {

/// The image that a target and a level name.
struct ImagePlace {
    TextureImage& image() const { return texture.faces[face][level]; }

    Texture& texture;
    std::uint32_t face;
    std::int32_t level;
    bool proxy;
};

/// A part of an image.
struct Box {
    bool empty() const { return std::ranges::min(size) <= 0; }
    Rect rect() const { return {offset[0], offset[1], size[0], size[1]}; }

    std::array<std::int32_t, 3> offset;
    std::array<std::int32_t, 3> size;
};

enum class Proxies : std::uint8_t { kRefused, kAllowed };

/// For commands that take a target of any dimensions.
inline constexpr int kAnyDimensions = 0;

/// Fails with GL_INVALID_ENUM for the target, or GL_INVALID_VALUE for the level.
ImagePlace find_image(Context& context, int dimensions, GLenum target, GLint level,
                      Proxies proxies = Proxies::kRefused);

/// Checks the arguments that give an image its shape, but for the limits on its size.
ImageShape shape_of(const ImagePlace& place, GLenum internal_format, const std::array<GLsizei, 3>& size, GLint border);

/// Gives the image its shape, and memory unless it is a proxy or empty. Returns whether there are texels to write.
bool define_image(Context& context, const ImagePlace& place, const ImageShape& shape);

/// Checks a part of an image, given as glTexSubImage does, and returns it with offsets that count the border.
Box part_of(const TextureImage& image, Box part);

/// Brings an image that has memory into device memory, for the rest of the command.
void load_image(Context& context, const ImagePlace& place);

void clear_image(Context& context, const TextureImage& image);

/// Ends a command that has written an image: marks the caches as stale, and makes the mipmaps if they are wanted.
void finish_image(Context& context, const ImagePlace& place);

}  // namespace ochre::driver::api
