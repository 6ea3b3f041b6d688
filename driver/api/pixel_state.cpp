// Pixel storage modes, transfer modes and maps.
#include <bit>

#include "driver/api/commands.hpp"
#include "driver/state/enums.hpp"

namespace ochre::driver::api {
namespace {

/// The state that a name stands for. At most one pointer is set.
struct Variable {
    bool* flag = nullptr;
    GLint* integer = nullptr;
    float* number = nullptr;

    explicit operator bool() const { return flag != nullptr || integer != nullptr || number != nullptr; }

    void set(const Params& params) const {
        require(static_cast<bool>(*this), GL_INVALID_ENUM);
        if (flag != nullptr) *flag = params.flag();
        if (integer != nullptr) *integer = params.integer();
        if (number != nullptr) *number = params.number();
    }

    void get(Reply& reply) const {
        if (flag != nullptr) reply.put(*flag);
        if (integer != nullptr) reply.put(*integer);
        if (number != nullptr) reply.put(*number);
    }
};

Variable store_variable(Context& context, GLenum pname) {
    switch (pname) {
        case GL_PACK_IMAGE_HEIGHT:
            return {.integer = &context.client.pack.image_height};
        case GL_PACK_SKIP_IMAGES:
            return {.integer = &context.client.pack.skip_images};
        case GL_UNPACK_IMAGE_HEIGHT:
            return {.integer = &context.client.unpack.image_height};
        case GL_UNPACK_SKIP_IMAGES:
            return {.integer = &context.client.unpack.skip_images};
        default:
            break;
    }
    const bool pack = pname >= GL_PACK_SWAP_BYTES;
    PixelStore& store = pack ? context.client.pack : context.client.unpack;
    switch (pack ? pname - GL_PACK_SWAP_BYTES + GL_UNPACK_SWAP_BYTES : pname) {
        case GL_UNPACK_SWAP_BYTES:
            return {.flag = &store.swap_bytes};
        case GL_UNPACK_LSB_FIRST:
            return {.flag = &store.lsb_first};
        case GL_UNPACK_ROW_LENGTH:
            return {.integer = &store.row_length};
        case GL_UNPACK_SKIP_ROWS:
            return {.integer = &store.skip_rows};
        case GL_UNPACK_SKIP_PIXELS:
            return {.integer = &store.skip_pixels};
        case GL_UNPACK_ALIGNMENT:
            return {.integer = &store.alignment};
        default:
            return {};
    }
}

Variable transfer_variable(Context& context, GLenum pname) {
    auto& pixel = context.state.pixel;
    constexpr std::array<GLenum, 4> kScales{GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE, GL_ALPHA_SCALE};
    constexpr std::array<GLenum, 4> kBiases{GL_RED_BIAS, GL_GREEN_BIAS, GL_BLUE_BIAS, GL_ALPHA_BIAS};
    for (std::size_t i = 0; i < 4; ++i) {
        if (pname == kScales[i]) return {.number = &pixel.scale[i]};
        if (pname == kBiases[i]) return {.number = &pixel.bias[i]};
    }
    switch (pname) {
        case GL_MAP_COLOR:
            return {.flag = &pixel.map_color};
        case GL_MAP_STENCIL:
            return {.flag = &pixel.map_stencil};
        case GL_INDEX_SHIFT:
            return {.integer = &pixel.index_shift};
        case GL_INDEX_OFFSET:
            return {.integer = &pixel.index_offset};
        case GL_DEPTH_SCALE:
            return {.number = &pixel.depth_scale};
        case GL_DEPTH_BIAS:
            return {.number = &pixel.depth_bias};
        default:
            return {};
    }
}

std::vector<float>& map_named(Context& context, GLenum map) {
    return context.pixel_maps[static_cast<std::size_t>(from_gl<hw::PixelMap>(map))];
}

bool holds_colors(GLenum map) { return map != GL_PIXEL_MAP_I_TO_I && map != GL_PIXEL_MAP_S_TO_S; }

}  // namespace

void pixel_store(Context& context, GLenum pname, const Params& params) {
    const Variable variable = store_variable(context, pname);
    require(variable.integer == nullptr || params.integer() >= 0, GL_INVALID_VALUE);
    if (pname == GL_PACK_ALIGNMENT || pname == GL_UNPACK_ALIGNMENT) {
        require(is_one_of(params.integer(), {1, 2, 4, 8}), GL_INVALID_VALUE);
    }
    variable.set(params);
}

void pixel_transfer(Context& context, GLenum pname, const Params& params) {
    transfer_variable(context, pname).set(params);
}

void pixel_map(Context& context, GLenum map, const std::vector<float>& values) {
    std::vector<float>& entries = map_named(context, map);
    const bool takes_indices = map <= GL_PIXEL_MAP_I_TO_A;
    require(takes_indices ? std::has_single_bit(values.size()) : !values.empty(), GL_INVALID_VALUE);
    entries = values;
    if (holds_colors(map)) {
        for (float& entry : entries) entry = clamp01(entry);
    }
    context.device.pixel_maps_dirty = true;
}

void pixel_zoom(Context& context, float x, float y) { context.state.pixel.zoom = {x, y}; }

void get_pixel_map(Context& context, GLenum map, Reply reply) {
    if (holds_colors(map)) return reply.put_fractions(map_named(context, map));
    reply.put_all(map_named(context, map));
}

bool get_pixel_state(Context& context, GLenum pname, Reply& reply) {
    if (const Variable store = store_variable(context, pname)) {
        store.get(reply);
    } else if (const Variable transfer = transfer_variable(context, pname)) {
        transfer.get(reply);
    } else if (pname == GL_ZOOM_X || pname == GL_ZOOM_Y) {
        reply.put(context.state.pixel.zoom[pname - GL_ZOOM_X]);
    } else if (pname >= GL_PIXEL_MAP_I_TO_I_SIZE && pname <= GL_PIXEL_MAP_A_TO_A_SIZE) {
        reply.put(map_named(context, pname - GL_PIXEL_MAP_I_TO_I_SIZE + GL_PIXEL_MAP_I_TO_I).size());
    } else {
        return false;
    }
    return true;
}

}  // namespace ochre::driver::api
