#include <cmath>
#include <numbers>

#include "driver/state/emit.hpp"

namespace ochre::driver {
namespace {

namespace reg = hw::reg;

void emit_viewport(const State& state, Registers& registers) {
    const auto& [box, near, far] = state.viewport;
    const float half_width = 0.5F * box.width;
    const float half_height = 0.5F * box.height;
    // The scale is taken from the rounded middle, so that the far plane has exactly the depth that a clear would.
    const auto middle = static_cast<float>((far + near) / 2);
    registers.set_floats(reg::kViewportScale, {half_width, half_height, static_cast<float>(far) - middle,
                                               box.x + half_width, box.y + half_height, middle});
}

void emit_light(const Light& light, std::uint32_t i, Registers& registers) {
    const float cosine =
        light.spot_cutoff == 180 ? -1 : static_cast<float>(std::cos(light.spot_cutoff * std::numbers::pi / 180));
    const Vec4& direction = light.spot_direction;
    registers.set_floats(reg::light_ambient(i), light.ambient);
    registers.set_floats(reg::light_diffuse(i), light.diffuse);
    registers.set_floats(reg::light_specular(i), light.specular);
    registers.set_floats(reg::light_position(i), light.position);
    registers.set_floats(reg::light_spot(i), {direction[0], direction[1], direction[2], light.spot_exponent, cosine});
    registers.set_floats(reg::light_attenuation(i), light.attenuation);
}

void emit_vertex(const Context& context, Registers& registers) {
    const State& state = context.state;
    hw::VertexControl control{.lighting = state.on(GL_LIGHTING),
                              .normalize = state.on(GL_NORMALIZE),
                              .rescale_normal = state.on(GL_RESCALE_NORMAL),
                              .index_mode = context.index_mode(),
                              .fog_coord = state.fog.source == GL_FOG_COORD};
    if (control.lighting) {
        control.two_sided = state.lighting.two_sided;
        control.local_viewer = state.lighting.local_viewer;
        control.separate_specular = state.lighting.color_control == GL_SEPARATE_SPECULAR_COLOR;
        registers.set_floats(reg::kSceneAmbient, state.lighting.ambient);
        for (std::uint32_t i = 0; i < hw::kLights; ++i) {
            if (!state.on(GL_LIGHT0, i)) continue;
            control.lights |= 1U << i;
            emit_light(state.lighting.lights[i], i, registers);
        }
    }
    for (std::uint32_t i = 0; i < hw::kClipPlanes; ++i) {
        if (!state.on(GL_CLIP_PLANE0, i)) continue;
        control.clip_planes |= 1U << i;
        registers.set_floats(reg::clip_plane(i), state.transform.clip_planes[i]);
    }
    registers.set(reg::kVertexControl, control.pack());
}

/// With the line width, whose register follows that of the point size.
void emit_points(const State& state, Registers& registers) {
    const auto& point = state.point;
    // Fading is optional. Done at the initial threshold of 1, it would change the points of programs that never ask.
    const bool fades = state.on(GL_MULTISAMPLE) && point.fade_threshold > 1;
    const hw::PointControl control{.attenuate = fades || point.attenuation != std::array<float, 3>{1, 0, 0},
                                   .sprite = state.on(GL_POINT_SPRITE),
                                   .replace_coords = point.replace_coords};
    registers.set(reg::kPointControl, control.pack());
    const float greatest = std::min(point.greatest_size, hw::kMaxPointSize);
    if (control.attenuate) {
        registers.set_floats(reg::kPointAttenuation, point.attenuation);
        registers.set_floats(reg::kPointLimits, {point.least_size, greatest, fades ? point.fade_threshold : 0});
    }
    const float size = control.attenuate ? point.size : std::min(std::max(point.size, point.least_size), greatest);
    registers.set_floats(reg::kPointSize, {size, std::min(state.line.width, hw::kMaxLineWidth)});
}

void emit_primitive(const Context& context, Registers& registers) {
    const State& state = context.state;
    const bool cull = state.on(GL_CULL_FACE);
    const hw::PrimitiveControl control{.flat = state.lighting.shade_model == GL_FLAT,
                                       .front_clockwise = state.polygon.front_face == GL_CW,
                                       .cull_front = cull && state.polygon.cull_face != GL_BACK,
                                       .cull_back = cull && state.polygon.cull_face != GL_FRONT,
                                       .front_mode = state.polygon.front_mode,
                                       .back_mode = state.polygon.back_mode,
                                       .offset_fill = state.on(GL_POLYGON_OFFSET_FILL),
                                       .offset_line = state.on(GL_POLYGON_OFFSET_LINE),
                                       .offset_point = state.on(GL_POLYGON_OFFSET_POINT),
                                       .smooth_points = state.on(GL_POINT_SMOOTH),
                                       .smooth_lines = state.on(GL_LINE_SMOOTH),
                                       .smooth_polygons = state.on(GL_POLYGON_SMOOTH),
                                       .line_stipple = state.on(GL_LINE_STIPPLE),
                                       .render_mode = context.render_mode};
    registers.set(reg::kPrimitiveControl, control.pack());
    emit_points(state, registers);
    if (control.line_stipple) {
        registers.set(reg::kLineStipple,
                      hw::LineStipple{state.line.stipple_pattern, state.line.stipple_repeat - 1U}.pack());
    }
    if (control.offset_fill || control.offset_line || control.offset_point) {
        // Window z is a float, so one step of a 24-bit buffer could be lost in rounding.
        const float resolution = depth_format(*context.draw) == hw::DepthFormat::kZ16 ? 1.0F / 0xFFFF : 0x1p-23F;
        registers.set_floats(reg::kPolygonOffset,
                             {state.polygon.offset_factor, state.polygon.offset_units * resolution});
    }
    if (context.render_mode == hw::RenderMode::kFeedback) {
        registers.set_words(reg::kFeedbackAddress, std::array{context.feedback.records.address(),
                                                              static_cast<std::uint32_t>(context.feedback.buffer.size),
                                                              feedback_control(context.feedback.type).pack()});
    }
}

}  // namespace

hw::FeedbackControl feedback_control(GLenum type) {
    return {.z = type != GL_2D,
            .w = type == GL_4D_COLOR_TEXTURE,
            .color = type >= GL_3D_COLOR,
            .texcoord = type >= GL_3D_COLOR_TEXTURE};
}

void emit_geometry_state(Context& context) {
    const std::uint32_t dirty = context.device.dirty;
    Registers& registers = context.device.registers;
    if ((dirty & group::kModelview) != 0) registers.set_floats(reg::kModelview, context.modelview.top());
    if ((dirty & group::kProjection) != 0) registers.set_floats(reg::kProjection, context.projection.top());
    if ((dirty & group::kTextureMatrix) != 0) {
        for (std::uint32_t unit = 0; unit < hw::kTextureUnits; ++unit) {
            registers.set_floats(reg::texture_matrix(unit), context.texture_matrices[unit].top());
        }
    }
    if ((dirty & group::kViewport) != 0) emit_viewport(context.state, registers);
    if ((dirty & group::kVertex) != 0) emit_vertex(context, registers);
    if ((dirty & group::kPrimitive) != 0) emit_primitive(context, registers);
}

}  // namespace ochre::driver
