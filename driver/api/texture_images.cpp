// Defining, changing and reading the images of a texture.
#include <bit>

#include "driver/api/commands.hpp"
#include "driver/pixels/pack.hpp"
#include "driver/pixels/transfer.hpp"

namespace ochre::driver::api {
namespace {

Texture& with_dimensions(Texture& texture, int dimensions) {
    require(texture.two_dimensional == (dimensions == 2), GL_INVALID_ENUM);
    return texture;
}

TextureLevel& level_of(Texture& texture, GLint level) {
    require(level >= 0 && level < kTextureLevels, GL_INVALID_VALUE);
    return texture.levels[level];
}

void require_source(const InternalFormat& format, Content source, GLenum type) {
    require(is_color_or_index(source), GL_INVALID_ENUM);
    if (format.index_bits == 0) return;
    require(source == Content::kIndex, GL_INVALID_OPERATION);
    require(type != GL_FLOAT && type != GL_BITMAP, GL_INVALID_ENUM);
}

/// The internal format that GL_COLOR_INDEX stands for: the smallest that keeps all that it can of an index.
GLenum suggested_index_format(GLenum type) {
    return is_one_of(type, {GL_BYTE, GL_UNSIGNED_BYTE}) ? GL_COLOR_INDEX8_EXT : GL_COLOR_INDEX16_EXT;
}

/// Also takes the generic compressed formats of GL 1.3, which any driver may store uncompressed.
const InternalFormat* find_texture_format(GLenum name) {
    constexpr std::array<GLenum, 6> kUncompressed{GL_ALPHA,     GL_LUMINANCE, GL_LUMINANCE_ALPHA,
                                                  GL_INTENSITY, GL_RGB,       GL_RGBA};
    const GLenum place = name - GL_COMPRESSED_ALPHA;
    return find_internal_format(place < kUncompressed.size() ? kUncompressed[place] : name);
}

/// Checks the arguments that give a level its shape.
TextureLevel shape_of(const Texture& texture, GLenum internal_format, GLsizei width, GLsizei height, GLint border) {
    require(width >= 0 && height >= 0 && (border == 0 || border == 1), GL_INVALID_VALUE);
    TextureLevel shape{find_texture_format(internal_format), width, height, border};
    require(shape.format != nullptr, GL_INVALID_VALUE);
    for (const std::int32_t side : {texture.inner_width(shape), texture.inner_height(shape)}) {
        require(side >= 0 && std::popcount(static_cast<std::uint32_t>(side)) <= 1, GL_INVALID_VALUE);
    }
    return shape;
}

bool within_limit(const Texture& texture, GLint level, const TextureLevel& shape) {
    return std::max(texture.inner_width(shape), texture.inner_height(shape)) <= kMaxTextureSize >> level;
}

/// Gives a level its shape and memory. Its old memory serves again if it can, as the pipeline orders the writes.
TextureLevel& define(Context& context, Texture& texture, GLint number, TextureLevel shape) {
    require(within_limit(texture, number, shape), GL_INVALID_VALUE);
    TextureLevel& level = texture.levels[number];
    if (texture.inner_width(shape) != 0 && texture.inner_height(shape) != 0) {
        const Surface& old = level.surface;
        const bool fits =
            old && old.format == shape.format->stored && old.width == shape.width && old.height == shape.height;
        shape.surface = fits ? std::move(level.surface)
                             : Surface(context.device.device_heap, shape.format->stored, shape.width, shape.height);
    }
    level = std::move(shape);
    texture.written_epoch = context.device.texture_epoch;
    context.device.dirty |= group::kTextures;
    return level;
}

/// Checks a part of a level, given as glTexSubImage does, and returns it in the coordinates of the surface.
Rect part_of(const Texture& texture, const TextureLevel& level, Rect part) {
    require(part.width >= 0 && part.height >= 0, GL_INVALID_VALUE);
    require(level.format != nullptr, GL_INVALID_OPERATION);
    const std::int64_t x = std::int64_t{part.x} + level.border;
    const std::int64_t y = std::int64_t{part.y} + (texture.two_dimensional ? level.border : 0);
    require(x >= 0 && y >= 0 && x + part.width <= level.width && y + part.height <= level.height, GL_INVALID_VALUE);
    return {static_cast<std::int32_t>(x), static_cast<std::int32_t>(y), part.width, part.height};
}

Conversion conversion_into(Context& context, const InternalFormat& format, Content source) {
    if (format.index_bits != 0) {
        Conversion conversion = driver::pixel_transfer(context, source, Content::kIndex);
        conversion.index_mask = (1U << format.index_bits) - 1;
        return conversion;
    }
    Conversion conversion = driver::pixel_transfer(context, source, Content::kColor);
    conversion.bits = format.texture_bits();
    return conversion;
}

/// A texture drops the fraction that a right shift gives an index, where the ROP would round it. So the bits that would
/// become that fraction are not read.
void truncate_shifted_index(PixelLayout& layout, Conversion& conversion) {
    if (conversion.index_shift >= 0) return;
    Channel& index = layout.channels[0];
    const std::int32_t sign_bits = layout.kind == hw::FieldKind::kSignedInt ? 1 : 0;
    const std::int32_t kept = std::max(index.width + conversion.index_shift, sign_bits);
    index = {static_cast<std::uint8_t>(index.offset + index.width - kept), static_cast<std::uint8_t>(kept)};
    conversion.index_shift = 0;
}

void upload(Context& context, const TextureLevel& level, const Rect& part, const ClientImage& image,
            const ClientFormat& format) {
    aim_at(context.device, level.surface, level.surface.bounds());
    PixelLayout layout = format.layout;
    Conversion conversion = conversion_into(context, *level.format, format.content);
    if (conversion.kind == hw::PixelKind::kIndex && !conversion.map) truncate_shifted_index(layout, conversion);
    set_conversion(context.device, layout, conversion);
    start_image(context.device, part.x, part.y, part.width);
    send_pixels(context.device, image, format);
}

void copy_in(Context& context, const TextureLevel& level, GLint x, GLint y, const ReadSource& source,
             const Rect& from) {
    const Rect inside = source.surface.bounds().intersect(from);
    if (inside.empty()) return;
    copy_converted(context.device, source.surface, inside, source.layout,
                   conversion_into(context, *level.format, source.content), level.surface, x + (inside.x - from.x),
                   y + (inside.y - from.y));
}

const Palette& palette_for(const Context& context, const Texture& texture) {
    return context.state.on(GL_SHARED_TEXTURE_PALETTE_EXT) ? context.shared_palette : texture.palette;
}

}  // namespace

void tex_image(Context& context, int dimensions, GLenum target, GLint level, GLenum internal_format, GLint border,
               const ClientImage& image) {
    Texture& texture = with_dimensions(bound_or_proxy_texture(context, target), dimensions);
    TextureLevel& old = level_of(texture, level);
    if (internal_format == GL_COLOR_INDEX) internal_format = suggested_index_format(image.type);
    TextureLevel shape = shape_of(texture, internal_format, image.width, image.height, border);
    const ClientFormat format(image.format, image.type);
    require_source(*shape.format, format.content, image.type);
    if (is_proxy(target)) {
        const bool fits = within_limit(texture, level, shape) &&
                          hw::surface_bytes(shape.width, shape.height, hw::bytes_log2(shape.format->stored)) <=
                              context.device.device_heap.capacity();
        old = fits ? std::move(shape) : TextureLevel();
        return;
    }
    const TextureLevel& defined = define(context, texture, level, std::move(shape));
    if (!defined.surface) return;
    if (image.data() == nullptr) return clear_to_zero(context.device, defined.surface);
    upload(context, defined, defined.surface.bounds(), image, format);
}

void tex_sub_image(Context& context, int dimensions, GLenum target, GLint level, GLint x, GLint y,
                   const ClientImage& image) {
    Texture& texture = with_dimensions(bound_texture(context, target), dimensions);
    const TextureLevel& changed = level_of(texture, level);
    const ClientFormat format(image.format, image.type);
    const Rect part = part_of(texture, changed, {x, y, image.width, image.height});
    require_source(*changed.format, format.content, image.type);
    if (part.empty() || !changed.surface) return;
    require(image.data() != nullptr, GL_INVALID_VALUE);
    texture.written_epoch = context.device.texture_epoch;
    upload(context, changed, part, image, format);
}

void copy_tex_image(Context& context, int dimensions, GLenum target, GLint level, GLenum internal_format,
                    const Rect& from, GLint border) {
    Texture& texture = with_dimensions(bound_texture(context, target), dimensions);
    level_of(texture, level);
    const InternalFormat* format = find_texture_format(internal_format);
    require(internal_format > 4 && format != nullptr && format->index_bits == 0, GL_INVALID_ENUM);
    TextureLevel shape = shape_of(texture, internal_format, from.width, from.height, border);
    const ReadSource source = read_source(context, Content::kColor);
    const TextureLevel& defined = define(context, texture, level, std::move(shape));
    if (!defined.surface) return;
    const Rect inside = source.surface.bounds().intersect(from);
    if (inside.width != from.width || inside.height != from.height) clear_to_zero(context.device, defined.surface);
    copy_in(context, defined, 0, 0, source, from);
}

void copy_tex_sub_image(Context& context, int dimensions, GLenum target, GLint level, GLint x, GLint y,
                        const Rect& from) {
    Texture& texture = with_dimensions(bound_texture(context, target), dimensions);
    const TextureLevel& changed = level_of(texture, level);
    const Rect part = part_of(texture, changed, {x, y, from.width, from.height});
    const ReadSource source = read_source(context, Content::kColor);
    require(changed.format->index_bits == 0, GL_INVALID_OPERATION);
    if (!changed.surface) return;
    texture.written_epoch = context.device.texture_epoch;
    copy_in(context, changed, part.x, part.y, source, from);
}

void get_tex_image(Context& context, GLenum target, GLint level, GLenum format, GLenum type, void* pixels) {
    Texture& texture = bound_texture(context, target);
    const TextureLevel& image = level_of(texture, level);
    const ClientFormat client(format, type);
    require(is_color_or_index(client.content), GL_INVALID_ENUM);
    const bool paletted = image.format != nullptr && image.format->index_bits != 0;
    require(paletted || client.content == Content::kColor, GL_INVALID_ENUM);
    if (!image.surface) return;
    require(pixels != nullptr, GL_INVALID_VALUE);
    std::vector<std::array<double, 4>> entries;
    if (paletted && client.content == Content::kColor) {
        entries = read_palette(context.device, palette_for(context, texture));
    }

    const Download copy(context.device, image.surface, image.surface.bounds());
    const PixelLayout layout = layout_of(image.surface.format);
    PixelPacker packer(client, context.client.pack, image.width, pixels);
    for (std::int32_t y = 0; y < image.height; ++y) {
        for (std::int32_t x = 0; x < image.width; ++x) {
            const std::uint32_t texel = copy.pixel(x, y);
            if (client.content == Content::kIndex) {
                packer.put_index(x, y, texel);
            } else {
                packer.put_fractions(x, y, paletted ? entries[texel % entries.size()] : decode_pixel(texel, layout));
            }
        }
    }
}

void get_tex_level_parameter(Context& context, GLenum target, GLint level, GLenum pname, Reply reply) {
    Texture& texture = bound_or_proxy_texture(context, target);
    const TextureLevel& image = level_of(texture, level);
    const InternalFormat* format = image.format;
    if (pname == GL_TEXTURE_WIDTH) return reply.put(image.width);
    if (pname == GL_TEXTURE_HEIGHT) return reply.put(image.height);
    if (pname == GL_TEXTURE_BORDER) return reply.put(image.border);
    if (pname == GL_TEXTURE_INTERNAL_FORMAT) return reply.put(format != nullptr ? format->name : !is_proxy(target));
    if (pname == GL_TEXTURE_INDEX_SIZE_EXT) return reply.put(format != nullptr ? format->index_bits : 0);
    // From later versions, but the answer is plain.
    if (pname == GL_TEXTURE_DEPTH_SIZE || pname == GL_TEXTURE_STENCIL_SIZE) return reply.put(0);
    const std::uint32_t component = place_from(pname, GL_TEXTURE_RED_SIZE, 6);
    if (format == nullptr) return reply.put(0);
    if (format->index_bits == 0) return reply.put(component_size(*format, format->texture_bits(), component));
    const InternalFormat* entry = palette_for(context, texture).format;
    reply.put(entry != nullptr ? component_size(*entry, entry->palette_bits, component) : 0);
}

}  // namespace ochre::driver::api
