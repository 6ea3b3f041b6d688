// EXT_paletted_texture and EXT_shared_texture_palette.
#include <bit>

#include "driver/api/commands.hpp"
#include "driver/pixels/pack.hpp"
#include "driver/pixels/transfer.hpp"

namespace ochre::driver::api {
namespace {

constexpr GLsizei kMaxPaletteEntries = 1 << hw::kMaxPaletteEntriesLog2;

Palette& palette_of(Context& context, GLenum target) {
    if (target == GL_SHARED_TEXTURE_PALETTE_EXT) return context.shared_palette;
    return bound_or_proxy_texture(context, target).palette;
}

Palette& stored_palette_of(Context& context, GLenum target) {
    require(!is_proxy(target), GL_INVALID_ENUM);
    return palette_of(context, target);
}

ClientFormat entry_format(GLenum format, GLenum type) {
    const ClientFormat client(format, type);
    require(client.content == Content::kColor, GL_INVALID_ENUM);
    return client;
}

void load(Context& context, Palette& palette, GLsizei start, const ClientImage& image, const ClientFormat& format) {
    Conversion conversion = driver::pixel_transfer(context, Content::kColor, Content::kColor);
    conversion.bits = palette.entry_format().palette_bits;
    aim_at_table(context.device, palette.memory, palette.entries());
    set_conversion(context.device, format.layout, conversion);
    start_image(context.device, start, 0, image.width, hw::ImageKind::kTable);
    send_pixels(context.device, image, format);
}

}  // namespace

void color_table(Context& context, GLenum target, GLenum internal_format, const ClientImage& image) {
    Palette& palette = palette_of(context, target);
    const InternalFormat* format = find_internal_format(internal_format);
    require(format != nullptr && !format->is_index() && !format->is_depth() && !format->is_compressed(),
            GL_INVALID_ENUM);
    const ClientFormat client = entry_format(image.format, image.type);
    const auto width = static_cast<std::uint32_t>(image.width);
    require(image.width > 0 && std::has_single_bit(width), GL_INVALID_VALUE);
    if (is_proxy(target)) {
        palette = image.width <= kMaxPaletteEntries ? Palette{format, width} : Palette();
        return;
    }
    require(image.width <= kMaxPaletteEntries, GL_INVALID_VALUE);

    if (palette.width != width) palette.memory = context.device.device_heap.allocate(4 * width);
    palette.format = format;
    palette.width = width;
    palette.changed = true;
    if (image.data() != nullptr) return load(context, palette, 0, image, client);
    aim_at_table(context.device, palette.memory, width);
    fill(context.device, 0);
}

void color_sub_table(Context& context, GLenum target, GLsizei start, const ClientImage& image) {
    Palette& palette = stored_palette_of(context, target);
    const ClientFormat client = entry_format(image.format, image.type);
    require(start >= 0 && image.width >= 0, GL_INVALID_VALUE);
    const GLsizei count = std::min(image.width, static_cast<GLsizei>(palette.entries()) - start);
    if (count <= 0) return;
    require(image.data() != nullptr, GL_INVALID_VALUE);
    // Entries beyond the palette's end are left out, but still count toward the length of a skipped row.
    ClientImage part{image.store, count, 1, image.format, image.type, image.data()};
    if (part.store.row_length == 0) part.store.row_length = image.width;
    palette.make_resident(context.device);
    palette.changed = true;
    load(context, palette, start, part, client);
}

std::vector<std::array<double, 4>> read_palette(Device& device, const Palette& palette) {
    if (!palette.memory) return {{1, 1, 1, 1}};
    // An entry's kept bits are the top ones of each byte.
    PixelLayout layout;
    for (std::uint8_t i = 0; i < 4; ++i) {
        const std::uint8_t bits = palette.entry_format().palette_bits[i];
        layout.channels[i] = {static_cast<std::uint8_t>(8 * (i + 1) - bits), bits};
    }
    const Allocation copy = download(device, palette.memory.address(), 4 * palette.entries());
    std::vector<std::array<double, 4>> entries;
    for (const std::uint32_t word : std::span(device.host(copy), palette.entries())) {
        entries.push_back(decode_pixel(word, layout));
    }
    return entries;
}

void get_color_table(Context& context, GLenum target, GLenum format, GLenum type, void* pixels) {
    const Palette& palette = stored_palette_of(context, target);
    PixelPacker packer(entry_format(format, type), context.client.pack, static_cast<GLsizei>(palette.entries()),
                       pixels);
    require(pixels != nullptr || palette.width == 0, GL_INVALID_VALUE);
    if (pixels == nullptr) return;
    std::int32_t x = 0;
    for (const auto& entry : read_palette(context.device, palette)) packer.put_fractions(x++, 0, entry);
}

void get_color_table_parameter(Context& context, GLenum target, GLenum pname, Reply reply) {
    const Palette& palette = palette_of(context, target);
    const InternalFormat* format = palette.format;
    if (pname == GL_COLOR_TABLE_WIDTH) return reply.put(palette.width);
    if (pname == GL_COLOR_TABLE_FORMAT) {
        return reply.put(format != nullptr ? format->name : is_proxy(target) ? 0 : GL_RGBA);
    }
    const std::uint32_t component = place_from(pname, GL_COLOR_TABLE_RED_SIZE, 6);
    reply.put(format != nullptr ? component_size(*format, format->palette_bits, component) : 0);
}

}  // namespace ochre::driver::api
