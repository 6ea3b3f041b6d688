#include <cmath>
#include <numbers>

#include "driver/device/blit.hpp"
#include "driver/state/emit.hpp"
#include "driver/state/values.hpp"

namespace ochre::driver {
namespace {

namespace reg = hw::reg;

struct DrawBuffers {
    bool front;
    bool back;
};

DrawBuffers draw_buffers(const Context& context) {
    const GLenum name = context.state.color.draw_buffer;
    if (name == GL_NONE) return {false, false};
    if (!context.draw->back) return {true, false};
    return {name != GL_BACK && name != GL_BACK_LEFT, name != GL_FRONT && name != GL_FRONT_LEFT};
}

void emit_fog(const Context& context, Registers& registers) {
    const auto& fog = context.state.fog;
    if (fog.mode == hw::FogMode::kLinear) {
        const float inverse_range = fog.end == fog.start ? 1 : 1 / (fog.end - fog.start);
        registers.set_floats(reg::kFogArgument, {-inverse_range, fog.end * inverse_range});
    } else {
        const float factor = fog.mode == hw::FogMode::kExp ? std::numbers::log2e : std::sqrt(std::numbers::log2e);
        registers.set_floats(reg::kFogArgument, {fog.density * factor, 0});
    }
    registers.set(reg::kFogColor, context.index_mode() ? hw::to_index(fog.index) : pack_rgba8888(fog.color));
}

void emit_shading(const Context& context, Registers& registers) {
    const State& state = context.state;
    const bool fog = state.on(GL_FOG);
    const bool stipple = state.on(GL_POLYGON_STIPPLE);
    const bool color_sum =
        !context.index_mode() && (state.on(GL_LIGHTING) ? state.lighting.color_control == GL_SEPARATE_SPECULAR_COLOR
                                                        : state.on(GL_COLOR_SUM_EXT));
    registers.set(reg::kRasterControl, hw::RasterControl{.secondary_color = color_sum,
                                                         .fog = fog,
                                                         .index_mode = context.index_mode(),
                                                         .stipple = stipple,
                                                         .texcoords = context.units_in_use,
                                                         .upper_texcoords = context.units_in_use >> 2,
                                                         .r_coordinates = context.units_with_r}
                                           .pack());
    registers.set(reg::kFragmentControl, hw::FragmentControl{.color_sum = color_sum,
                                                             .fog = fog ? state.fog.mode : hw::FogMode::kOff,
                                                             .index_mode = context.index_mode()}
                                             .pack());
    if (stipple) registers.set_words(reg::kPolygonStipple, state.polygon_stipple);
    if (fog) emit_fog(context, registers);
}

void emit_tests(const Context& context, Registers& registers) {
    const State& state = context.state;
    hw::AlphaControl alpha;
    if (state.on(GL_ALPHA_TEST) && !context.index_mode()) {
        alpha = {true, state.color.alpha_func, to_unsigned(state.color.alpha_reference, 255)};
    }
    registers.set(reg::kAlphaControl, alpha.pack());

    hw::DepthControl depth{.format = depth_format(*context.draw)};
    if (state.on(GL_DEPTH_TEST) && context.draw->depth)
        depth = {true, state.depth.func, state.depth.mask, depth.format};
    registers.set(reg::kDepthControl, depth.pack());

    hw::StencilControl control;
    if (state.on(GL_STENCIL_TEST) && stencil_bits(context.draw->visual) != 0) {
        const auto& stencil = state.stencil;
        control = {true, stencil.func, stencil.fail, stencil.depth_fail, stencil.pass};
        registers.set(reg::kStencilValues, hw::StencilValues{static_cast<std::uint32_t>(stencil.reference),
                                                             stencil.value_mask, stencil.write_mask}
                                               .pack());
    }
    registers.set(reg::kStencilControl, control.pack());
    registers.set(reg::kOcclusionControl, hw::OcclusionControl{context.occlusion.active != 0}.pack());
}

void emit_blend(const State& state, Registers& registers) {
    const auto& color = state.color;
    hw::BlendControl control{.equation = color.blend_equation};
    if (color.alpha_factors != color.rgb_factors) {
        control = {color.blend_equation, true, color.alpha_factors.source, color.alpha_factors.destination};
    }
    if (color.alpha_equation != color.blend_equation) {
        control.separate_equation = true;
        control.alpha_equation = color.alpha_equation;
    }
    registers.set(reg::kBlendControl, control.pack());
    registers.set(reg::kBlendColor, pack_rgba8888(color.blend_color));
}

void emit_color(const Context& context, Registers& registers) {
    const State& state = context.state;
    hw::ColorControl control = plain_color_control(context);
    if (context.index_mode() ? state.on(GL_INDEX_LOGIC_OP) : state.on(GL_COLOR_LOGIC_OP)) {
        control.logic = true;
        control.logic_op = state.color.logic_op;
    } else if (state.on(GL_BLEND) && !context.index_mode()) {
        control.blend = true;
        control.source_factor = state.color.rgb_factors.source;
        control.destination_factor = state.color.rgb_factors.destination;
        emit_blend(state, registers);
    }
    const std::uint32_t mask = color_write_mask(context);
    if (mask == 0) control.targets = 0;
    registers.set_words(reg::kColorControl, std::array{control.pack(), mask});
}

}  // namespace

Rect draw_box(const Context& context) {
    const Rect bounds = context.draw->bounds();
    return context.state.on(GL_SCISSOR_TEST) ? bounds.intersect(context.state.scissor) : bounds;
}

hw::ColorControl plain_color_control(const Context& context) {
    const auto [front, back] = draw_buffers(context);
    return {.targets = (front ? 1U : 0U) + (back ? 1U : 0U),
            .format = context.draw->front.format,
            .dither = context.state.on(GL_DITHER)};
}

std::uint32_t color_write_mask(const Context& context, std::size_t first, std::size_t end) {
    const hw::Format format = context.draw->front.format;
    if (format == hw::Format::kIndex8) return context.state.color.index_mask & 0xFF;
    const PixelLayout layout = layout_of(format);
    std::uint32_t mask = 0;
    for (std::size_t i = first; i < end; ++i) {
        if (context.state.color.mask[i]) mask |= layout.channels[i].max() << layout.channels[i].offset;
    }
    // With the unused byte, whole pixels are written and the ROP need not read them first.
    return format == hw::Format::kRgbx8888 && mask == 0xFFFFFF ? ~0U : mask;
}

hw::DepthFormat depth_format(const Drawable& drawable) {
    return drawable.visual.depth == DepthBuffer::kDepth16 ? hw::DepthFormat::kZ16 : hw::DepthFormat::kZ24s8;
}

void emit_target(Context& context) {
    Registers& registers = context.device.registers;
    Drawable& drawable = *context.draw;
    set_scissor(context.device, draw_box(context));
    if (drawable.depth) {
        registers.set_words(reg::kDepthBase, std::array{drawable.depth.memory.address(), drawable.depth.pitch()});
    }
    const auto [front, back] = draw_buffers(context);
    if (!front && !back) return;
    registers.set(reg::kColorPitch, drawable.front.pitch());
    registers.set(reg::kColorBase, drawable.color(!front).memory.address());
    if (front && back) registers.set(reg::kColorBase + 1, drawable.back.memory.address());
    drawable.back_drawn_last = !front;
    drawable.front_changed |= front;
}

void emit_fragment_state(Context& context) {
    if ((context.device.dirty & group::kTextures) != 0) emit_textures(context, load_textures(context));
    const std::uint32_t dirty = context.device.dirty;
    Registers& registers = context.device.registers;
    if ((dirty & (group::kTextures | group::kShading)) != 0) emit_shading(context, registers);
    if ((dirty & group::kTarget) != 0) emit_target(context);
    if ((dirty & group::kRop) != 0) {
        emit_tests(context, registers);
        emit_color(context, registers);
    }
}

}  // namespace ochre::driver
