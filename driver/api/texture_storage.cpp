#include "driver/api/texture_storage.hpp"

#include <bit>
#include <utility>

#include "driver/api/commands.hpp"
#include "driver/device/blit.hpp"
#include "driver/pixels/compressed.hpp"
#include "driver/pixels/s3tc.hpp"

namespace ochre::driver::api {
namespace {

/// Each level is drawn from the one before. A compressed level is drawn as colors first, and the next one from those.
void generate_mipmaps(Context& context, const ImagePlace& base) {
    Device& device = context.device;
    Texture& texture = base.texture;
    ImageShape shape = base.image();
    Texels source = base.image().texels();
    Surface colors;
    for (std::int32_t level = base.level + 1; shape.has_next_level(); ++level) {
        shape = shape.next_level();
        const TextureImage& image = texture.define(base.face, level, shape);
        if (shape.format->is_compressed()) {
            Surface smaller(device.device_heap, hw::Format::kRgba8888, shape.size[0], shape.size[1]);
            resample(device, source, smaller);
            compress(device, shape.format->stored, image.slice(), 0, 0, smaller);
            colors = std::move(smaller);
            source = {colors.format, colors.address, colors.width, colors.height};
        } else {
            for (std::int32_t z = 0; z < shape.size[2]; ++z) {
                const float middle = static_cast<float>(z - shape.border) + 0.5F;
                resample(device, source, image.slice(z), middle / static_cast<float>(shape.inner()[2]));
            }
            source = image.texels();
        }
        texture.memory.changed(*image.part);
    }
}

}  // namespace

ImagePlace find_image(Context& context, int dimensions, GLenum target, GLint level, Proxies proxies) {
    require(target != GL_TEXTURE_CUBE_MAP, GL_INVALID_ENUM);
    const std::uint32_t face = target - GL_TEXTURE_CUBE_MAP_POSITIVE_X;
    const bool is_face = face < hw::kCubeFaces;
    if (is_face) target = GL_TEXTURE_CUBE_MAP;
    Texture& texture =
        proxies == Proxies::kAllowed ? bound_or_proxy_texture(context, target) : bound_texture(context, target);
    require(dimensions == kAnyDimensions || dimensions == texture.target.dimensions, GL_INVALID_ENUM);
    require(level >= 0 && level <= std::countr_zero<std::uint32_t>(texture.target.max_size), GL_INVALID_VALUE);
    return {texture, is_face ? face : 0, level, is_proxy(target)};
}

ImageShape shape_of(const ImagePlace& place, GLenum internal_format, const std::array<GLsizei, 3>& size, GLint border) {
    const TextureTarget& target = place.texture.target;
    require(std::ranges::min(size) >= 0 && (border == 0 || border == 1), GL_INVALID_VALUE);
    const ImageShape shape{find_texture_format(internal_format, target.dimensions == 2 && border == 0), size, border,
                           target.dimensions};
    require(shape.format != nullptr && std::ranges::min(shape.inner()) >= 0, GL_INVALID_VALUE);
    require(target.faces == 1 || size[0] == size[1], GL_INVALID_VALUE);
    if (shape.format->is_compressed()) {
        require(target.dimensions == 2, GL_INVALID_ENUM);
        require(border == 0, GL_INVALID_OPERATION);
    }
    require(!shape.format->is_depth() || (target.dimensions < 3 && target.faces == 1), GL_INVALID_OPERATION);
    return shape;
}

bool define_image(Context& context, const ImagePlace& place, const ImageShape& shape) {
    const TextureTarget& target = place.texture.target;
    const bool within_limit = std::ranges::max(shape.inner()) <= target.max_size >> place.level;
    if (place.proxy) {
        const bool fits =
            within_limit && shape.slice_bytes() * shape.size[2] * target.faces <= context.device.device_heap.capacity();
        place.image() = fits ? TextureImage{shape} : TextureImage();
        return false;
    }
    require(within_limit, GL_INVALID_VALUE);
    context.device.pager.start_working_set();
    return place.texture.define(place.face, place.level, shape).part != nullptr;
}

Box part_of(const TextureImage& image, Box part) {
    require(std::ranges::min(part.size) >= 0, GL_INVALID_VALUE);
    require(image.format != nullptr, GL_INVALID_OPERATION);
    for (int i = 0; i < image.dimensions; ++i) {
        const std::int64_t first = std::int64_t{part.offset[i]} + image.border;
        require(first >= 0 && first + part.size[i] <= image.size[i], GL_INVALID_VALUE);
        part.offset[i] = static_cast<std::int32_t>(first);
    }
    for (int i = 0; i < image.dimensions && image.format->is_compressed(); ++i) {
        const std::int32_t end = part.offset[i] + part.size[i];
        require(part.offset[i] % s3tc::kSide == 0 && (end % s3tc::kSide == 0 || end == image.size[i]),
                GL_INVALID_OPERATION);
    }
    return part;
}

void load_image(Context& context, const ImagePlace& place) {
    context.device.pager.start_working_set();
    place.texture.memory.load(*place.image().part);
}

void clear_image(Context& context, const TextureImage& image) {
    for (std::int32_t z = 0; z < image.size[2]; ++z) clear_to_zero(context.device, image.slice(z));
}

void finish_image(Context& context, const ImagePlace& place) {
    place.texture.memory.changed(*place.image().part);
    const TextureParameters& parameters = place.texture.parameters;
    if (parameters.generate_mipmap && place.level == parameters.base_level) generate_mipmaps(context, place);
}

}  // namespace ochre::driver::api
