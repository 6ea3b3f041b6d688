// glGet, glGetError and glGetString.
#include <limits>
#include <optional>

#include "driver/api/commands.hpp"
#include "driver/gl.hpp"
#include "driver/state/enums.hpp"

namespace ochre::driver::api {
namespace {

namespace reg = hw::reg;
using Number = std::optional<double>;

constexpr float kSizeGranularity = 1.0F / 16;

Number limit(GLenum pname) {
    switch (pname) {
        case GL_MAX_LIGHTS:
            return hw::kLights;
        case GL_MAX_CLIP_PLANES:
            return hw::kClipPlanes;
        case GL_MAX_MODELVIEW_STACK_DEPTH:
        case GL_MAX_PROJECTION_STACK_DEPTH:
        case GL_MAX_TEXTURE_STACK_DEPTH:
            return kMaxMatrixStackDepth;
        case GL_MAX_ATTRIB_STACK_DEPTH:
        case GL_MAX_CLIENT_ATTRIB_STACK_DEPTH:
            return kMaxAttributeStackDepth;
        case GL_MAX_NAME_STACK_DEPTH:
            return kMaxNameStackDepth;
        case GL_MAX_LIST_NESTING:
            return kMaxListNesting;
        case GL_MAX_EVAL_ORDER:
            return kMaxEvaluatorOrder;
        case GL_MAX_PIXEL_MAP_TABLE:
            return hw::kPixelMapEntries;
        case GL_MAX_TEXTURE_UNITS:
            return hw::kTextureUnits;
        case GL_MAX_ELEMENTS_VERTICES:
        case GL_MAX_ELEMENTS_INDICES:
            return std::numeric_limits<GLushort>::max();
        case GL_SUBPIXEL_BITS:
            return 8;
        case GL_POINT_SIZE_GRANULARITY:
        case GL_LINE_WIDTH_GRANULARITY:
            return kSizeGranularity;
        case GL_AUX_BUFFERS:
        case GL_STEREO:
        case GL_SAMPLE_BUFFERS:
        case GL_SAMPLES:
            return 0;
        default:
            return std::nullopt;
    }
}

Number buffer_property(const Context& context, GLenum pname) {
    const Visual& visual = context.visual;
    const bool rgba = !context.index_mode();
    if (pname >= GL_RED_BITS && pname <= GL_ALPHA_BITS) {
        return rgba ? layout_of(color_format(visual)).channels[pname - GL_RED_BITS].width : 0;
    }
    if (pname >= GL_ACCUM_RED_BITS && pname <= GL_ACCUM_ALPHA_BITS) return rgba && visual.accumulation ? 16 : 0;
    switch (pname) {
        case GL_RGBA_MODE:
            return rgba;
        case GL_INDEX_MODE:
            return !rgba;
        case GL_INDEX_BITS:
            return rgba ? 0 : 8;
        case GL_DEPTH_BITS:
            return depth_bits(visual);
        case GL_STENCIL_BITS:
            return stencil_bits(visual);
        case GL_DOUBLEBUFFER:
            return visual.double_buffered;
        default:
            return std::nullopt;
    }
}

Number bookkeeping(Context& context, GLenum pname) {
    const ListBuilder* list = context.compiling.get();
    switch (pname) {
        case GL_MODELVIEW_STACK_DEPTH:
            return context.modelview.depth;
        case GL_PROJECTION_STACK_DEPTH:
            return context.projection.depth;
        case GL_TEXTURE_STACK_DEPTH:
            return context.texture_matrices[context.state.texture.active].depth;
        case GL_ATTRIB_STACK_DEPTH:
            return context.attribute_stack.size();
        case GL_CLIENT_ATTRIB_STACK_DEPTH:
            return context.client_attribute_stack.size();
        case GL_NAME_STACK_DEPTH:
            return context.selection.names.size();
        case GL_LIST_INDEX:
            return list != nullptr ? list->name : 0;
        case GL_LIST_MODE:
            return list == nullptr ? 0 : list->executes ? GL_COMPILE_AND_EXECUTE : GL_COMPILE;
        case GL_RENDER_MODE:
            return to_gl(context.render_mode);
        case GL_SELECTION_BUFFER_SIZE:
            return context.selection.buffer.size;
        case GL_FEEDBACK_BUFFER_SIZE:
            return context.feedback.buffer.size;
        case GL_FEEDBACK_BUFFER_TYPE:
            return context.feedback.type;
        case GL_ACTIVE_TEXTURE:
            return GL_TEXTURE0 + context.state.texture.active;
        case GL_CLIENT_ACTIVE_TEXTURE:
            return GL_TEXTURE0 + context.client.arrays.active_unit;
        default:
            return std::nullopt;
    }
}

Number setting(const State& state, GLenum pname) {
    if (hint_place(pname) < kHintTargets.size()) return state.hints[hint_place(pname)];
    switch (pname) {
        case GL_ALPHA_TEST_FUNC:
            return to_gl(state.color.alpha_func);
        case GL_BLEND_SRC:
        case GL_BLEND_SRC_RGB:
            return to_gl(state.color.rgb_factors.source);
        case GL_BLEND_DST:
        case GL_BLEND_DST_RGB:
            return to_gl(state.color.rgb_factors.destination);
        case GL_BLEND_SRC_ALPHA:
            return to_gl(state.color.alpha_factors.source);
        case GL_BLEND_DST_ALPHA:
            return to_gl(state.color.alpha_factors.destination);
        case GL_BLEND_EQUATION:
            return to_gl(state.color.blend_equation);
        case GL_BLEND_EQUATION_ALPHA_EXT:
            return to_gl(state.color.alpha_equation);
        case GL_LOGIC_OP_MODE:
            return to_gl(state.color.logic_op);
        case GL_DRAW_BUFFER:
            return state.color.draw_buffer;
        case GL_READ_BUFFER:
            return state.pixel.read_buffer;
        case GL_INDEX_WRITEMASK:
            return static_cast<GLint>(state.color.index_mask);
        case GL_INDEX_CLEAR_VALUE:
            return state.color.clear_index;
        case GL_DEPTH_FUNC:
            return to_gl(state.depth.func);
        case GL_DEPTH_WRITEMASK:
            return state.depth.mask;
        case GL_MAP1_GRID_SEGMENTS:
            return state.grid.curve.steps;
        case GL_FOG_MODE:
            return to_gl(state.fog.mode);
        case GL_FOG_INDEX:
            return state.fog.index;
        case GL_FOG_DENSITY:
            return state.fog.density;
        case GL_FOG_START:
            return state.fog.start;
        case GL_FOG_END:
            return state.fog.end;
        case GL_FOG_COORD_SRC:
            return state.fog.source;
        case GL_SHADE_MODEL:
            return state.lighting.shade_model;
        case GL_COLOR_MATERIAL_FACE:
            return state.lighting.color_material_face;
        case GL_COLOR_MATERIAL_PARAMETER:
            return to_gl(state.lighting.color_material);
        case GL_LIGHT_MODEL_LOCAL_VIEWER:
            return state.lighting.local_viewer;
        case GL_LIGHT_MODEL_TWO_SIDE:
            return state.lighting.two_sided;
        case GL_LIGHT_MODEL_COLOR_CONTROL:
            return state.lighting.color_control;
        case GL_LINE_WIDTH:
            return state.line.width;
        case GL_LINE_STIPPLE_PATTERN:
            return state.line.stipple_pattern;
        case GL_LINE_STIPPLE_REPEAT:
            return state.line.stipple_repeat;
        case GL_LIST_BASE:
            return static_cast<GLint>(state.list_base);
        case GL_POINT_SIZE:
            return state.point.size;
        case GL_POINT_SIZE_MIN:
            return state.point.least_size;
        case GL_POINT_SIZE_MAX:
            return state.point.greatest_size;
        case GL_POINT_FADE_THRESHOLD_SIZE:
            return state.point.fade_threshold;
        case GL_SAMPLE_COVERAGE_VALUE:
            return state.multisample.coverage;
        case GL_SAMPLE_COVERAGE_INVERT:
            return state.multisample.invert;
        case GL_CULL_FACE_MODE:
            return state.polygon.cull_face;
        case GL_FRONT_FACE:
            return state.polygon.front_face;
        case GL_POLYGON_OFFSET_FACTOR:
            return state.polygon.offset_factor;
        case GL_POLYGON_OFFSET_UNITS:
            return state.polygon.offset_units;
        case GL_STENCIL_FUNC:
            return to_gl(state.stencil.func);
        case GL_STENCIL_REF:
            return state.stencil.reference;
        case GL_STENCIL_VALUE_MASK:
            return static_cast<GLint>(state.stencil.value_mask);
        case GL_STENCIL_WRITEMASK:
            return static_cast<GLint>(state.stencil.write_mask);
        case GL_STENCIL_FAIL:
            return to_gl(state.stencil.fail);
        case GL_STENCIL_PASS_DEPTH_FAIL:
            return to_gl(state.stencil.depth_fail);
        case GL_STENCIL_PASS_DEPTH_PASS:
            return to_gl(state.stencil.pass);
        case GL_STENCIL_CLEAR_VALUE:
            return state.stencil.clear;
        case GL_MATRIX_MODE:
            return state.transform.matrix_mode;
        default:
            return std::nullopt;
    }
}

Number plain_number(Context& context, GLenum pname) {
    if (const Number number = setting(context.state, pname)) return number;
    if (const Number number = bookkeeping(context, pname)) return number;
    if (const Number number = buffer_property(context, pname)) return number;
    return limit(pname);
}

void put_box(Reply& reply, const Rect& box) { reply.put(box.x, box.y, box.width, box.height); }

}  // namespace

void get(Context& context, GLenum pname, Reply reply) {
    const State& state = context.state;
    const std::uint32_t unit = state.texture.active;
    const auto current = [&context](hw::Attribute slot) { return context.live()->current(slot); };
    const auto& [u, v] = state.grid.surface;
    const auto& mask = state.color.mask;
    switch (pname) {
        case GL_CURRENT_COLOR:
            return reply.put_fractions(current(hw::Attribute::kColor));
        case GL_CURRENT_SECONDARY_COLOR:
            return reply.put_fractions(current(hw::Attribute::kSecondaryColor));
        case GL_CURRENT_INDEX:
            return reply.put(current(hw::Attribute::kIndex)[0]);
        case GL_CURRENT_FOG_COORD:
            return reply.put(current(hw::Attribute::kFogCoord)[0]);
        case GL_CURRENT_NORMAL:
            return reply.put_fractions({current(hw::Attribute::kNormal).data(), 3});
        case GL_CURRENT_TEXTURE_COORDS:
            return reply.put_all(current(texcoord_slot(unit)));
        case GL_EDGE_FLAG:
            return reply.put(current(hw::Attribute::kEdgeFlag)[0] != 0);
        case GL_CURRENT_RASTER_POSITION:
            return reply.put_all(context.live()->vector(reg::kRasterPosition));
        case GL_CURRENT_RASTER_COLOR:
            return reply.put_fractions(context.live()->vector(reg::kRasterColor));
        case GL_CURRENT_RASTER_TEXTURE_COORDS:
            return reply.put_all(context.live()->vector(reg::raster_texcoord(unit)));
        case GL_CURRENT_RASTER_INDEX:
            return reply.put(context.live()->number(reg::kRasterIndex));
        case GL_CURRENT_RASTER_DISTANCE:
            return reply.put(context.live()->number(reg::kRasterDistance));
        case GL_CURRENT_RASTER_POSITION_VALID:
            return reply.put(context.live()->word(reg::kRasterValid));
        case GL_MODELVIEW_MATRIX:
            return reply.put_all(context.modelview.top());
        case GL_PROJECTION_MATRIX:
            return reply.put_all(context.projection.top());
        case GL_TEXTURE_MATRIX:
            return reply.put_all(context.texture_matrices[unit].top());
        case GL_TRANSPOSE_MODELVIEW_MATRIX:
            return reply.put_all(transposed(context.modelview.top()));
        case GL_TRANSPOSE_PROJECTION_MATRIX:
            return reply.put_all(transposed(context.projection.top()));
        case GL_TRANSPOSE_TEXTURE_MATRIX:
            return reply.put_all(transposed(context.texture_matrices[unit].top()));
        case GL_VIEWPORT:
            return put_box(reply, state.viewport.box);
        case GL_SCISSOR_BOX:
            return put_box(reply, state.scissor);
        case GL_DEPTH_RANGE:
            reply.put_fraction(state.viewport.near);
            return reply.put_fraction(state.viewport.far);
        case GL_ACCUM_CLEAR_VALUE:
            return reply.put_fractions(state.accum_clear);
        case GL_COLOR_CLEAR_VALUE:
            return reply.put_fractions(state.color.clear);
        case GL_DEPTH_CLEAR_VALUE:
            return reply.put_fraction(state.depth.clear);
        case GL_ALPHA_TEST_REF:
            return reply.put_fraction(state.color.alpha_reference);
        case GL_BLEND_COLOR:
            return reply.put_fractions(state.color.blend_color);
        case GL_POINT_DISTANCE_ATTENUATION:
            return reply.put_all(state.point.attenuation);
        case GL_FOG_COLOR:
            return reply.put_fractions(state.fog.color);
        case GL_LIGHT_MODEL_AMBIENT:
            return reply.put_fractions(state.lighting.ambient);
        case GL_COLOR_WRITEMASK:
            return reply.put(mask[0], mask[1], mask[2], mask[3]);
        case GL_POLYGON_MODE:
            return reply.put(to_gl(state.polygon.front_mode), to_gl(state.polygon.back_mode));
        case GL_MAP1_GRID_DOMAIN:
            return reply.put(state.grid.curve.from, state.grid.curve.to);
        case GL_MAP2_GRID_DOMAIN:
            return reply.put(u.from, u.to, v.from, v.to);
        case GL_MAP2_GRID_SEGMENTS:
            return reply.put(u.steps, v.steps);
        case GL_MAX_VIEWPORT_DIMS:
            return reply.put(hw::kMaxSurfaceSize, hw::kMaxSurfaceSize);
        case GL_POINT_SIZE_RANGE:
        case GL_ALIASED_POINT_SIZE_RANGE:
            return reply.put(1, hw::kMaxPointSize);
        case GL_LINE_WIDTH_RANGE:
        case GL_ALIASED_LINE_WIDTH_RANGE:
            return reply.put(1, hw::kMaxLineWidth);
        default:
            break;
    }
    if (const Number number = plain_number(context, pname)) return reply.put(*number);
    if (get_pixel_state(context, pname, reply) || get_array_state(context, pname, reply)) return;
    if (get_texture_state(context, pname, reply)) return;
    reply.put(is_enabled(context, pname));
}

GLenum get_error(Context& context) { return std::exchange(context.error, GL_NO_ERROR); }

const GLubyte* get_string(Context& /*context*/, GLenum name) {
    constexpr std::array kStrings{"ochre", "ochre", "1.5 ochre " OCHRE_VERSION, gl::kExtensions};
    return reinterpret_cast<const GLubyte*>(kStrings[place_from(name, GL_VENDOR, kStrings.size())]);
}

}  // namespace ochre::driver::api
