// Commands on whole buffers: clearing, accumulation and waiting for the chip.
#include "driver/api/commands.hpp"
#include "driver/pixels/transfer.hpp"
#include "driver/state/emit.hpp"

namespace ochre::driver::api {
namespace {

namespace reg = hw::reg;

/// A channel of the accumulation buffer: the nearest value, or its neighbor if GL_RETURN would otherwise round that to
/// another byte than the float itself gives.
std::uint32_t to_accumulation(float value) {
    const std::int32_t nearest = round_to_int(std::clamp(value, -1.0F, 1.0F) * double{0x7FFF});
    const auto returned = static_cast<float>((2 * nearest + 1) / double{0xFFFF});
    const auto excess = static_cast<std::int32_t>(to_unsigned(returned, 255) - to_unsigned(value, 255));
    return (nearest - excess) & 0xFFFFU;
}

/// Aims at the draw buffers with only the scissor box, dithering and a write mask.
void aim_at_drawable(Context& context, std::uint32_t write_mask) {
    context.device.mark();
    bypass_shading(context.device);
    emit_target(context);
    hw::ColorControl control = plain_color_control(context);
    if (write_mask == 0) control.targets = 0;
    context.device.registers.set_words(reg::kColorControl, std::array{control.pack(), write_mask});
}

void clear_buffers(Context& context, GLbitfield mask) {
    const State& state = context.state;
    const Drawable& drawable = *context.draw;
    const std::uint32_t color_mask = (mask & GL_COLOR_BUFFER_BIT) != 0 ? color_write_mask(context) : 0;
    const bool depth = (mask & GL_DEPTH_BUFFER_BIT) != 0 && drawable.depth && state.depth.mask;
    const bool stencil = (mask & GL_STENCIL_BUFFER_BIT) != 0 && stencil_bits(drawable.visual) != 0;
    if (color_mask == 0 && !depth && !stencil) return;

    aim_at_drawable(context, color_mask);
    Registers& registers = context.device.registers;
    registers.set(reg::kDepthControl,
                  hw::DepthControl{depth, hw::Compare::kAlways, depth, depth_format(drawable)}.pack());
    hw::StencilControl control;
    // Unused stencil bits are cleared with the depth, so that the ROP need not read the pixels first.
    if (stencil || (depth && drawable.visual.depth == DepthBuffer::kDepth24)) {
        control = {.enable = true, .func = hw::Compare::kAlways, .pass = hw::StencilOp::kReplace};
        registers.set(reg::kStencilValues, hw::StencilValues{static_cast<std::uint32_t>(state.stencil.clear), 0xFF,
                                                             stencil ? state.stencil.write_mask : 0xFF}
                                               .pack());
    }
    registers.set(reg::kStencilControl, control.pack());
    // Every other depth is a float before it is fixed point.
    const auto depth_value = static_cast<float>(state.depth.clear);
    fill(context.device,
         context.index_mode() ? hw::to_index(state.color.clear_index) : pack_rgba8888(state.color.clear),
         to_unsigned(depth_value, 0xFFFFFF));
}

bool has_accumulation(const Context& context) { return context.draw->visual.accumulation && !context.index_mode(); }

void fill_accumulation(Context& context, const Vec4& value, bool add) {
    const auto& surfaces = context.draw->accumulation(context.device);
    for (std::size_t half = 0; half < 2; ++half) {
        aim_at(context.device, surfaces[half], draw_box(context), add);
        fill(context.device, to_accumulation(value[2 * half]) | to_accumulation(value[2 * half + 1]) << 16);
    }
}

/// Sends `box` of `source`, times `value`, to the same place of whatever the ROP is aimed at.
void send_scaled(Device& device, const Surface& source, const Rect& box, hw::PixelKind kind, float value) {
    set_conversion(device, layout_of(source.format), {.kind = kind, .scale = {value, value, value, value}});
    start_image(device, box.x, box.y, box.width);
    feed_image(device, source, box);
}

}  // namespace

void clear_color(Context& context, float red, float green, float blue, float alpha) {
    context.state.color.clear = clamp01(Vec4{red, green, blue, alpha});
}

void clear_index(Context& context, float index) { context.state.color.clear_index = index; }

void clear_depth(Context& context, double depth) { context.state.depth.clear = clamp01(depth); }

void clear_stencil(Context& context, GLint value) { context.state.stencil.clear = value; }

void clear_accum(Context& context, float red, float green, float blue, float alpha) {
    context.state.accum_clear = {red, green, blue, alpha};
    for (float& value : context.state.accum_clear) value = std::clamp(value, -1.0F, 1.0F);
}

void clear(Context& context, GLbitfield mask) {
    require((mask & ~(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT | GL_ACCUM_BUFFER_BIT)) == 0,
            GL_INVALID_VALUE);
    if (context.render_mode != hw::RenderMode::kRender || draw_box(context).empty()) return;
    if ((mask & GL_ACCUM_BUFFER_BIT) != 0 && has_accumulation(context)) {
        fill_accumulation(context, context.state.accum_clear, false);
    }
    clear_buffers(context, mask);
}

void accum(Context& context, GLenum op, float value) {
    one_of(op, {GL_ACCUM, GL_LOAD, GL_ADD, GL_MULT, GL_RETURN});
    require(has_accumulation(context) && context.read == context.draw, GL_INVALID_OPERATION);
    const Rect box = draw_box(context);
    if (context.render_mode != hw::RenderMode::kRender || box.empty()) return;
    if (op == GL_ADD) return fill_accumulation(context, {value, value, value, value}, true);

    Device& device = context.device;
    const auto& surfaces = context.draw->accumulation(device);
    device.sync();
    for (std::size_t half = 0; half < 2; ++half) {
        if (op == GL_RETURN) {
            aim_at_drawable(context, color_write_mask(context, 2 * half, 2 * half + 2));
            device.registers.set(reg::kDepthControl, 0);
            device.registers.set(reg::kStencilControl, 0);
            send_scaled(device, surfaces[half], box, hw::PixelKind::kColor, value);
        } else {
            // GL_MULT is safe in place, as each pixel is read before it is written and depends on no other.
            aim_at(device, surfaces[half], box, op == GL_ACCUM);
            send_scaled(device, op == GL_MULT ? surfaces[half] : read_source(context, Content::kColor).surface, box,
                        half == 0 ? hw::PixelKind::kAccumRg : hw::PixelKind::kAccumBa, value);
        }
    }
}

void flush(Context& context) { context.device.ring.ring_doorbell(); }

void finish(Context& context) { context.device.ring.wait(context.device.ring.fence()); }

}  // namespace ochre::driver::api
