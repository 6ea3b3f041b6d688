#include "driver/pixels/transfer.hpp"

#include "driver/state/values.hpp"

namespace ochre::driver {
namespace {

void send_pixel_maps(Context& context) {
    std::vector<std::uint32_t> entries;
    for (std::size_t i = 0; i < context.pixel_maps.size(); ++i) {
        const auto map = static_cast<hw::PixelMap>(i);
        std::uint32_t entry = 0;
        for (const float value : context.pixel_maps[i]) {
            const std::uint32_t bits = map >= hw::PixelMap::kIToI ? round_to_int(value) : to_unsigned(value, 0xFFFF);
            entries.push_back(hw::PixelMapEntry{bits, entry++, map}.pack());
        }
    }
    context.device.registers.stream(hw::reg::kPixelMapEntry, entries);
    context.device.pixel_maps_dirty = false;
}

void require_buffer(const Drawable& drawable, Content content) {
    require(content != Content::kDepth || depth_bits(drawable.visual) != 0, GL_INVALID_OPERATION);
    require(content != Content::kStencil || stencil_bits(drawable.visual) != 0, GL_INVALID_OPERATION);
}

}  // namespace

Conversion pixel_transfer(Context& context, Content source, Content destination) {
    const auto& pixel = context.state.pixel;
    Conversion conversion;
    if (source == Content::kColor) {
        conversion = {.map = pixel.map_color, .scale = pixel.scale, .bias = pixel.bias};
    } else if (source == Content::kDepth) {
        conversion = {.kind = hw::PixelKind::kDepth, .scale = {pixel.depth_scale, 1, 1, 1}, .bias = {pixel.depth_bias}};
    } else {
        conversion = {.index_shift = pixel.index_shift, .index_offset = pixel.index_offset};
        if (source == Content::kStencil) {
            conversion.kind = hw::PixelKind::kStencil;
            conversion.map = pixel.map_stencil;
        } else if (destination == Content::kIndex) {
            conversion.kind = hw::PixelKind::kIndex;
            conversion.map = pixel.map_color;
        } else {
            conversion.kind = hw::PixelKind::kIndexToColor;
            conversion.map = true;
        }
    }
    if (conversion.map && context.device.pixel_maps_dirty) send_pixel_maps(context);
    return conversion;
}

bool transfer_is_identity(const Context& context, Content content) {
    const auto& pixel = context.state.pixel;
    if (content == Content::kColor) return !pixel.map_color && pixel.scale == Vec4{1, 1, 1, 1} && pixel.bias == Vec4{};
    if (content == Content::kDepth) return pixel.depth_scale == 1 && pixel.depth_bias == 0;
    return pixel.index_shift == 0 && pixel.index_offset == 0 &&
           !(content == Content::kStencil ? pixel.map_stencil : pixel.map_color);
}

ReadSource read_source(const Context& context, Content content) {
    const Drawable& drawable = *context.read;
    require_buffer(drawable, content);
    if (content == Content::kStencil) return {drawable.depth, {{{{24, 8}}}}, content};
    if (content == Content::kDepth) {
        return {drawable.depth, {{{{0, static_cast<std::uint8_t>(depth_bits(drawable.visual))}}}}, content};
    }
    const Surface& surface = drawable.color(is_one_of(context.state.pixel.read_buffer, {GL_BACK, GL_BACK_LEFT}));
    return {surface, layout_of(surface.format), context.index_mode() ? Content::kIndex : Content::kColor};
}

void require_draw_buffer(const Context& context, Content content) { require_buffer(*context.draw, content); }

}  // namespace ochre::driver
