// Defining and changing the images of a texture.
#include <functional>

#include "driver/api/commands.hpp"
#include "driver/api/texture_storage.hpp"
#include "driver/pixels/s3tc.hpp"
#include "driver/pixels/transfer.hpp"

namespace ochre::driver::api {
namespace {

void require_source(const InternalFormat& format, Content source, GLenum type) {
    require(source != Content::kStencil, GL_INVALID_ENUM);
    require(format.is_depth() == (source == Content::kDepth), GL_INVALID_OPERATION);
    if (!format.is_index()) return;
    require(source == Content::kIndex, GL_INVALID_OPERATION);
    require(type != GL_FLOAT && type != GL_BITMAP, GL_INVALID_ENUM);
}

/// The internal format that GL_COLOR_INDEX stands for: the smallest that keeps all that it can of an index.
GLenum suggested_index_format(GLenum type) {
    return is_one_of(type, {GL_BYTE, GL_UNSIGNED_BYTE}) ? GL_COLOR_INDEX8_EXT : GL_COLOR_INDEX16_EXT;
}

Conversion conversion_into(Context& context, const InternalFormat& format, Content source) {
    if (format.is_depth()) return driver::pixel_transfer(context, source, Content::kDepth);
    if (format.is_index()) {
        Conversion conversion = driver::pixel_transfer(context, source, Content::kIndex);
        conversion.index_mask = (1U << format.index_bits) - 1;
        return conversion;
    }
    Conversion conversion = driver::pixel_transfer(context, source, Content::kColor);
    if (!format.is_compressed()) conversion.bits = format.texture_bits();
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

/// Where texels come from: the caller's memory or the framebuffer.
struct TexelSource {
    PixelLayout layout;
    Content content;
    Rect given;                                ///< What it has pixels for, from the corner of the part.
    std::function<void(std::int32_t z)> feed;  ///< Sends those of a slice to the current image.
};

TexelSource client_source(Device& device, const ClientImage& image, const ClientFormat& format) {
    return {format.layout, format.content, {0, 0, image.width, image.height}, [&](std::int32_t z) {
                send_pixels(device, image.slice(format, z), format);
            }};
}

TexelSource framebuffer_source(Device& device, const ReadSource& source, const Rect& from) {
    const Rect inside = source.surface.bounds().intersect(from);
    if (inside.empty()) return {source.layout, source.content};
    device.sync();
    return {source.layout,
            source.content,
            {inside.x - from.x, inside.y - from.y, inside.width, inside.height},
            [&device, &surface = source.surface, inside](std::int32_t /*z*/) { feed_image(device, surface, inside); }};
}

bool covers(const TexelSource& source, const Box& part) {
    return source.given.width == part.size[0] && source.given.height == part.size[1];
}

/// Writes slice `z` of the source to a surface, with the corner of the part at (x, y).
void write_slice(Context& context, const InternalFormat& format, const TexelSource& source, std::int32_t z,
                 const SurfaceView& target, std::int32_t x, std::int32_t y) {
    if (source.given.empty()) return;
    Device& device = context.device;
    if (format.is_depth()) {
        aim_depth_at(device, target);
    } else {
        aim_at(device, target, target.bounds());
    }
    PixelLayout layout = source.layout;
    Conversion conversion = conversion_into(context, format, source.content);
    if (conversion.kind == hw::PixelKind::kIndex && !conversion.map) truncate_shifted_index(layout, conversion);
    set_conversion(device, layout, conversion);
    start_image(device, x + source.given.x, y + source.given.y, source.given.width,
                format.is_depth() ? hw::ImageKind::kDepth : hw::ImageKind::kColor);
    source.feed(z);
    if (format.is_depth()) device.sync();
}

void write_part(Context& context, const ImagePlace& place, const Box& part, const TexelSource& source) {
    const TextureImage& image = place.image();
    const auto [x, y, first] = part.offset;
    if (image.format->is_compressed()) {
        const Surface colors(context.device.device_heap, hw::Format::kRgba8888, part.size[0], part.size[1]);
        if (!covers(source, part)) clear_to_zero(context.device, colors);
        write_slice(context, *image.format, source, 0, colors, 0, 0);
        compress(context.device, image.format->stored, image.slice(), x, y, colors);
    } else {
        for (std::int32_t z = 0; z < part.size[2]; ++z) {
            write_slice(context, *image.format, source, z, image.slice(first + z), x, y);
        }
    }
    finish_image(context, place);
}

/// Writes all of an image that has just been defined. Where the source has no pixels it is 0.
void write_image(Context& context, const ImagePlace& place, const TexelSource& source) {
    const Box all{{}, place.image().size};
    if (!covers(source, all)) clear_image(context, place.image());
    if (source.given.empty()) return finish_image(context, place);
    write_part(context, place, all, source);
}

ReadSource read_source_for(const Context& context, const InternalFormat& format) {
    return read_source(context, format.is_depth() ? Content::kDepth : Content::kColor);
}

/// The format of a compressed image, whose size in bytes is checked too.
const InternalFormat& format_of(const ImagePlace& place, const CompressedImage& image) {
    const InternalFormat* format = find_internal_format(image.format);
    require(format != nullptr && format->is_compressed() && place.texture.target.dimensions == 2, GL_INVALID_ENUM);
    require(image.width >= 0 && image.height >= 0 && image.bytes >= 0, GL_INVALID_VALUE);
    require(static_cast<std::uint64_t>(image.bytes) == s3tc::image_bytes(format->stored, image.width, image.height),
            GL_INVALID_VALUE);
    return *format;
}

}  // namespace

void tex_image(Context& context, int dimensions, GLenum target, GLint level, GLenum internal_format, GLint border,
               const ClientImage& image) {
    const ImagePlace place = find_image(context, dimensions, target, level, Proxies::kAllowed);
    if (internal_format == GL_COLOR_INDEX) internal_format = suggested_index_format(image.type);
    const ImageShape shape = shape_of(place, internal_format, image.size(), border);
    const ClientFormat format(image.format, image.type);
    require_source(*shape.format, format.content, image.type);
    if (!define_image(context, place, shape)) return;
    write_image(context, place, image.data() != nullptr ? client_source(context.device, image, format) : TexelSource{});
}

void tex_sub_image(Context& context, int dimensions, GLenum target, GLint level, GLint x, GLint y, GLint z,
                   const ClientImage& image) {
    const ImagePlace place = find_image(context, dimensions, target, level);
    const ClientFormat format(image.format, image.type);
    const Box part = part_of(place.image(), {{x, y, z}, image.size()});
    require_source(*place.image().format, format.content, image.type);
    if (part.empty() || !place.image().part) return;
    require(image.data() != nullptr, GL_INVALID_VALUE);
    load_image(context, place);
    write_part(context, place, part, client_source(context.device, image, format));
}

void copy_tex_image(Context& context, int dimensions, GLenum target, GLint level, GLenum internal_format,
                    const Rect& from, GLint border) {
    const ImagePlace place = find_image(context, dimensions, target, level);
    const InternalFormat* format = find_texture_format(internal_format, false);
    require(internal_format > 4 && format != nullptr && !format->is_index(), GL_INVALID_ENUM);
    const ImageShape shape = shape_of(place, internal_format, {from.width, from.height, 1}, border);
    const ReadSource source = read_source_for(context, *format);
    if (!define_image(context, place, shape)) return;
    write_image(context, place, framebuffer_source(context.device, source, from));
}

void copy_tex_sub_image(Context& context, int dimensions, GLenum target, GLint level, GLint x, GLint y, GLint z,
                        const Rect& from) {
    const ImagePlace place = find_image(context, dimensions, target, level);
    const Box part = part_of(place.image(), {{x, y, z}, {from.width, from.height, 1}});
    const ReadSource source = read_source_for(context, *place.image().format);
    require(!place.image().format->is_index(), GL_INVALID_OPERATION);
    if (part.empty() || !place.image().part) return;
    load_image(context, place);
    write_part(context, place, part, framebuffer_source(context.device, source, from));
}

void compressed_tex_image(Context& context, int dimensions, GLenum target, GLint level, GLint border,
                          const CompressedImage& image) {
    const ImagePlace place = find_image(context, dimensions, target, level, Proxies::kAllowed);
    const InternalFormat& format = format_of(place, image);
    const ImageShape shape = shape_of(place, format.name, {image.width, image.height, image.depth}, border);
    if (!define_image(context, place, shape)) return;
    if (image.data() == nullptr) {
        clear_image(context, place.image());
    } else {
        upload_blocks(context.device, format.stored, place.image().slice(), {0, 0, image.width, image.height},
                      image.data());
    }
    finish_image(context, place);
}

void compressed_tex_sub_image(Context& context, int dimensions, GLenum target, GLint level, GLint x, GLint y, GLint z,
                              const CompressedImage& image) {
    const ImagePlace place = find_image(context, dimensions, target, level);
    const InternalFormat& format = format_of(place, image);
    const Box part = part_of(place.image(), {{x, y, z}, {image.width, image.height, image.depth}});
    require(&format == place.image().format, GL_INVALID_OPERATION);
    if (part.empty()) return;
    require(image.data() != nullptr, GL_INVALID_VALUE);
    load_image(context, place);
    upload_blocks(context.device, format.stored, place.image().slice(), part.rect(), image.data());
    finish_image(context, place);
}

}  // namespace ochre::driver::api
