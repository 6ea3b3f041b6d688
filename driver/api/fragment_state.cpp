// The state of the per-fragment operations, the masks and the choice of buffers.
#include "driver/api/commands.hpp"
#include "driver/state/enums.hpp"

namespace ochre::driver::api {
namespace {

/// The state, for a change that the ROP must learn of.
State& rop_state(Context& context) {
    context.device.dirty |= group::kRop;
    return context.state;
}

GLenum existing_buffer(const Context& context, GLenum buffer) {
    place_from(buffer, GL_FRONT_LEFT, GL_AUX3 - GL_FRONT_LEFT + 1);
    require(is_one_of(buffer, {GL_FRONT, GL_LEFT, GL_FRONT_LEFT, GL_FRONT_AND_BACK}) ||
                (context.visual.double_buffered && is_one_of(buffer, {GL_BACK, GL_BACK_LEFT})),
            GL_INVALID_OPERATION);
    return buffer;
}

BlendFactors blend_factors(GLenum source, GLenum destination) {
    require(destination != GL_SRC_ALPHA_SATURATE, GL_INVALID_ENUM);
    return {from_gl<hw::BlendFactor>(source), from_gl<hw::BlendFactor>(destination)};
}

}  // namespace

void scissor(Context& context, GLint x, GLint y, GLsizei width, GLsizei height) {
    require(width >= 0 && height >= 0, GL_INVALID_VALUE);
    context.state.scissor = {x, y, width, height};
    context.device.dirty |= group::kTarget;
}

void alpha_func(Context& context, GLenum func, float reference) {
    auto& color = rop_state(context).color;
    color.alpha_func = from_gl<hw::Compare>(func);
    color.alpha_reference = clamp01(reference);
}

void stencil_func(Context& context, GLenum func, GLint reference, GLuint mask) {
    auto& stencil = rop_state(context).stencil;
    stencil.func = from_gl<hw::Compare>(func);
    stencil.reference = std::clamp(reference, 0, 255);
    stencil.value_mask = mask;
}

void stencil_op(Context& context, GLenum fail, GLenum depth_fail, GLenum pass) {
    auto& stencil = rop_state(context).stencil;
    std::tie(stencil.fail, stencil.depth_fail, stencil.pass) =
        std::tuple(from_gl<hw::StencilOp>(fail), from_gl<hw::StencilOp>(depth_fail), from_gl<hw::StencilOp>(pass));
}

void stencil_mask(Context& context, GLuint mask) { rop_state(context).stencil.write_mask = mask; }

void depth_func(Context& context, GLenum func) { rop_state(context).depth.func = from_gl<hw::Compare>(func); }

void depth_mask(Context& context, GLboolean flag) { rop_state(context).depth.mask = flag != GL_FALSE; }

void blend_func(Context& context, GLenum source, GLenum destination) {
    blend_func_separate(context, source, destination, source, destination);
}

void blend_func_separate(Context& context, GLenum source_rgb, GLenum destination_rgb, GLenum source_alpha,
                         GLenum destination_alpha) {
    auto& color = rop_state(context).color;
    std::tie(color.rgb_factors, color.alpha_factors) =
        std::tuple(blend_factors(source_rgb, destination_rgb), blend_factors(source_alpha, destination_alpha));
}

void blend_equation(Context& context, GLenum mode) { blend_equation_separate(context, mode, mode); }

void blend_equation_separate(Context& context, GLenum mode_rgb, GLenum mode_alpha) {
    auto& color = rop_state(context).color;
    std::tie(color.blend_equation, color.alpha_equation) =
        std::tuple(from_gl<hw::BlendEquation>(mode_rgb), from_gl<hw::BlendEquation>(mode_alpha));
}

void blend_color(Context& context, float red, float green, float blue, float alpha) {
    rop_state(context).color.blend_color = clamp01(Vec4{red, green, blue, alpha});
}

void logic_op(Context& context, GLenum opcode) { rop_state(context).color.logic_op = from_gl<hw::LogicOp>(opcode); }

void color_mask(Context& context, GLboolean red, GLboolean green, GLboolean blue, GLboolean alpha) {
    rop_state(context).color.mask = {red != GL_FALSE, green != GL_FALSE, blue != GL_FALSE, alpha != GL_FALSE};
}

void index_mask(Context& context, GLuint mask) { rop_state(context).color.index_mask = mask; }

void draw_buffer(Context& context, GLenum buffer) {
    rop_state(context).color.draw_buffer = buffer == GL_NONE ? buffer : existing_buffer(context, buffer);
    context.device.dirty |= group::kTarget;
}

void read_buffer(Context& context, GLenum buffer) {
    context.state.pixel.read_buffer = existing_buffer(context, buffer);
}

}  // namespace ochre::driver::api
