// The state of lines, polygons, multisampling and fog.
#include "driver/api/commands.hpp"
#include "driver/pixels/pack.hpp"
#include "driver/state/enums.hpp"

namespace ochre::driver::api {

void line_width(Context& context, float width) {
    require(width > 0, GL_INVALID_VALUE);
    context.state.line.width = width;
    context.device.dirty |= group::kPrimitive;
}

void line_stipple(Context& context, GLint factor, GLushort pattern) {
    context.state.line.stipple_repeat = std::clamp(factor, 1, 256);
    context.state.line.stipple_pattern = pattern;
    context.device.dirty |= group::kPrimitive;
}

void cull_face(Context& context, GLenum mode) {
    context.state.polygon.cull_face = one_of(mode, {GL_FRONT, GL_BACK, GL_FRONT_AND_BACK});
    context.device.dirty |= group::kPrimitive;
}

void front_face(Context& context, GLenum mode) {
    context.state.polygon.front_face = one_of(mode, {GL_CW, GL_CCW});
    context.device.dirty |= group::kPrimitive;
}

void polygon_mode(Context& context, GLenum face, GLenum mode) {
    one_of(face, {GL_FRONT, GL_BACK, GL_FRONT_AND_BACK});
    const auto value = from_gl<hw::PolygonMode>(mode);
    if (face != GL_BACK) context.state.polygon.front_mode = value;
    if (face != GL_FRONT) context.state.polygon.back_mode = value;
    context.device.dirty |= group::kPrimitive;
}

void polygon_offset(Context& context, float factor, float units) {
    context.state.polygon.offset_factor = factor;
    context.state.polygon.offset_units = units;
    context.device.dirty |= group::kPrimitive;
}

void polygon_stipple(Context& context, const ClientImage& pattern) {
    require(pattern.data() != nullptr, GL_INVALID_VALUE);
    const std::vector<std::uint32_t> rows = bitmap_words(pattern);
    std::copy(rows.begin(), rows.end(), context.state.polygon_stipple.begin());
    context.device.dirty |= group::kShading;
}

void get_polygon_stipple(Context& context, GLubyte* pattern) {
    PixelPacker packer(ClientFormat(GL_COLOR_INDEX, GL_BITMAP), context.client.pack, 32, pattern);
    for (std::int32_t y = 0; y < 32; ++y) {
        for (std::int32_t x = 0; x < 32; ++x) packer.put_index(x, y, context.state.polygon_stipple[y] >> x);
    }
}

void sample_coverage(Context& context, float value, GLboolean invert) {
    context.state.multisample = {clamp01(value), invert != GL_FALSE};
}

void fog(Context& context, GLenum pname, const Params& params) {
    auto& state = context.state.fog;
    switch (pname) {
        case GL_FOG_MODE:
            state.mode = from_gl<hw::FogMode>(params.symbol());
            break;
        case GL_FOG_DENSITY:
            require(params.number() >= 0, GL_INVALID_VALUE);
            state.density = params.number();
            break;
        case GL_FOG_START:
            state.start = params.number();
            break;
        case GL_FOG_END:
            state.end = params.number();
            break;
        case GL_FOG_INDEX:
            state.index = params.number();
            break;
        case GL_FOG_COLOR:
            state.color = clamp01(params.color());
            break;
        case GL_FOG_COORD_SRC:
            state.source = one_of(params.symbol(), {GL_FOG_COORD, GL_FRAGMENT_DEPTH});
            context.device.dirty |= group::kVertex;
            break;
        default:
            fail(GL_INVALID_ENUM);
    }
    context.device.dirty |= group::kShading;
}

void hint(Context& context, GLenum target, GLenum mode) {
    require(hint_place(target) < kHintTargets.size(), GL_INVALID_ENUM);
    context.state.hints[hint_place(target)] = one_of(mode, {GL_FASTEST, GL_NICEST, GL_DONT_CARE});
}

}  // namespace ochre::driver::api
