// Reading the images of a texture and their properties, and what glGet says of textures.
#include "driver/api/commands.hpp"
#include "driver/api/texture_storage.hpp"
#include "driver/device/blit.hpp"
#include "driver/pixels/pack.hpp"
#include "driver/pixels/s3tc.hpp"

namespace ochre::driver::api {
namespace {

/// DXT1 with alpha is left out: a program must know of its black transparent texels to use it.
constexpr std::array<GLenum, 3> kGeneralCompressedFormats{
    GL_COMPRESSED_RGB_S3TC_DXT1_EXT, GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT};

void require_readable_as(const InternalFormat* format, Content content) {
    require(content != Content::kStencil, GL_INVALID_ENUM);
    require(content != Content::kIndex || (format != nullptr && format->is_index()), GL_INVALID_ENUM);
    require(format == nullptr || format->is_depth() == (content == Content::kDepth), GL_INVALID_OPERATION);
}

Surface decoded(Device& device, const TextureImage& image) {
    Surface colors(device.device_heap, hw::Format::kRgba8888, image.size[0], image.size[1]);
    resample(device, image.texels(), colors);
    return colors;
}

}  // namespace

void get_tex_image(Context& context, GLenum target, GLint level, GLenum format, GLenum type, void* pixels) {
    const ImagePlace place = find_image(context, kAnyDimensions, target, level);
    const TextureImage& image = place.image();
    const ClientFormat client(format, type);
    require_readable_as(image.format, client.content);
    if (!image.part) return;
    require(pixels != nullptr, GL_INVALID_VALUE);
    Device& device = context.device;
    load_image(context, place);
    std::vector<std::array<double, 4>> entries;
    if (image.format->is_index() && client.content == Content::kColor) {
        entries = read_palette(device, context.palette_for(place.texture));
    }
    const Surface colors = image.format->is_compressed() ? decoded(device, image) : Surface();
    const PixelLayout layout = layout_of(colors ? colors.format : image.format->stored);

    const auto [width, height, depth] = image.size;
    const PixelStore& store = context.client.pack;
    for (std::int32_t z = 0; z < depth; ++z) {
        const Download copy(device, colors ? SurfaceView(colors) : image.slice(z), {0, 0, width, height});
        const std::size_t offset = image.dimensions == 3 ? slice_offset(client, store, width, height, z) : 0;
        PixelPacker packer(client, store, width, static_cast<std::uint8_t*>(pixels) + offset);
        for (std::int32_t y = 0; y < height; ++y) {
            for (std::int32_t x = 0; x < width; ++x) {
                const std::uint32_t texel = copy.pixel(x, y);
                if (client.content == Content::kIndex) {
                    packer.put_index(x, y, texel);
                } else {
                    packer.put_fractions(
                        x, y, entries.empty() ? decode_pixel(texel, layout) : entries[texel % entries.size()]);
                }
            }
        }
    }
}

void get_compressed_tex_image(Context& context, GLenum target, GLint level, void* blocks) {
    const ImagePlace place = find_image(context, kAnyDimensions, target, level);
    const TextureImage& image = place.image();
    require(image.format != nullptr && image.format->is_compressed(), GL_INVALID_OPERATION);
    if (!image.part) return;
    require(blocks != nullptr, GL_INVALID_VALUE);
    load_image(context, place);
    download_blocks(context.device, image.format->stored, image.slice(), static_cast<std::uint8_t*>(blocks));
}

void get_tex_level_parameter(Context& context, GLenum target, GLint level, GLenum pname, Reply reply) {
    const ImagePlace place = find_image(context, kAnyDimensions, target, level, Proxies::kAllowed);
    const TextureImage& image = place.image();
    const InternalFormat* format = image.format;
    const bool compressed = format != nullptr && format->is_compressed();
    switch (pname) {
        case GL_TEXTURE_WIDTH:
            return reply.put(image.size[0]);
        case GL_TEXTURE_HEIGHT:
            return reply.put(image.size[1]);
        case GL_TEXTURE_DEPTH:
            return reply.put(image.size[2]);
        case GL_TEXTURE_BORDER:
            return reply.put(image.border);
        case GL_TEXTURE_INTERNAL_FORMAT:
            return reply.put(format != nullptr ? format->name : !place.proxy);
        case GL_TEXTURE_INDEX_SIZE_EXT:
            return reply.put(format != nullptr ? format->index_bits : 0);
        case GL_TEXTURE_DEPTH_SIZE:
            return reply.put(format != nullptr && format->is_depth() ? format->texture_bits()[0] : 0);
        case GL_TEXTURE_STENCIL_SIZE:  // From a later version, but the answer is plain.
            return reply.put(0);
        case GL_TEXTURE_COMPRESSED:
            return reply.put(compressed);
        case GL_TEXTURE_COMPRESSED_IMAGE_SIZE:
            require(compressed && !place.proxy, GL_INVALID_OPERATION);
            return reply.put(s3tc::image_bytes(format->stored, image.size[0], image.size[1]));
        default:
            break;
    }
    const std::uint32_t component = place_from(pname, GL_TEXTURE_RED_SIZE, 6);
    if (format == nullptr) return reply.put(0);
    if (!format->is_index()) return reply.put(component_size(*format, format->texture_bits(), component));
    const InternalFormat* entry = context.palette_for(place.texture).format;
    reply.put(entry != nullptr ? component_size(*entry, entry->palette_bits, component) : 0);
}

bool get_texture_state(Context& context, GLenum pname, Reply& reply) {
    if (const std::optional<std::size_t> target = find_target(&TextureTarget::binding, pname)) {
        reply.put(context.active_unit().bound[*target]->name);
    } else if (pname == GL_MAX_TEXTURE_SIZE || pname == GL_MAX_CUBE_MAP_TEXTURE_SIZE) {
        reply.put(kMaxTextureSize);
    } else if (pname == GL_MAX_3D_TEXTURE_SIZE) {
        reply.put(kMaxVolumeSize);
    } else if (pname == GL_MAX_TEXTURE_LOD_BIAS) {
        reply.put(kMaxLodBias);
    } else if (pname == GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT) {
        reply.put(kMaxAnisotropy);
    } else if (pname == GL_NUM_COMPRESSED_TEXTURE_FORMATS) {
        reply.put(kGeneralCompressedFormats.size());
    } else if (pname == GL_COMPRESSED_TEXTURE_FORMATS) {
        for (const GLenum format : kGeneralCompressedFormats) reply.put(format);
    } else {
        return false;
    }
    return true;
}

}  // namespace ochre::driver::api
