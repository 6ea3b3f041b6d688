#include "driver/state/context.hpp"

#include "driver/state/emit.hpp"

namespace ochre::driver {

Context::Context(Device& chip, ErrorLog& log, const Visual& buffers, std::shared_ptr<SharedObjects> objects,
                 Drawable& nowhere)
    : device(chip), errors(log), visual(buffers), shared(std::move(objects)), draw(&nowhere), read(&nowhere) {
    state.enables.set(EnableBit(GL_DITHER).place);
    state.enables.set(EnableBit(GL_MULTISAMPLE).place);
    state.hints.fill(GL_DONT_CARE);
    state.polygon_stipple.fill(~0U);
    if (visual.double_buffered) state.color.draw_buffer = state.pixel.read_buffer = GL_BACK;
    for (TextureUnit& unit : state.texture.units) unit.bound = default_textures;
    pixel_maps.fill({0.0F});
}

void Context::raise(const char* command, GLenum code) {
    if (error == GL_NO_ERROR) error = code;
    errors.add_error(command, code);
}

void Context::report_open_primitive() {
    if (inside_primitive() && begin_site) errors.add("glBegin: no glEnd", *begin_site);
    begin_site.reset();
}

void Context::compile(std::span<const std::uint32_t> words) {
    compiling->add_packets(words);
    if (compiling->executes) device.ring.write(words);
}

void Context::send_state() {
    if ((device.dirty & group::kFragment) != 0) emit_fragment_state(*this);
    emit_geometry_state(*this);
    device.dirty = 0;
}

const std::shared_ptr<LiveCopy>& Context::live() {
    if (live_changed) live_ = std::make_shared<LiveCopy>(device);
    live_changed = false;
    return live_;
}

void Context::restore_live(LiveCopy& copy, std::uint32_t parts) {
    device.registers.set(hw::reg::kColorMaterialControl, 0);
    copy.restore(device, parts);
    send_color_material();
    live_changed = true;
}

void Context::send_color_material() {
    hw::ColorMaterialControl control;
    if (state.on(GL_COLOR_MATERIAL)) {
        const GLenum face = state.lighting.color_material_face;
        control = {.front = face != GL_BACK, .back = face != GL_FRONT, .property = state.lighting.color_material};
        live_changed = true;
    }
    device.registers.set(hw::reg::kColorMaterialControl, control.pack());
}

void Context::leave_chip() {
    if (inside_primitive()) device.ring.put(hw::packet::End{}.header());
    occlusion.take_count(device);
    live_changed |= render_mode != hw::RenderMode::kRender;
    live();
}

void Context::enter_chip() {
    device.dirty = group::kAll;
    device.pixel_maps_dirty = true;
    restore_live(*live_, LiveCopy::kAll);
    live_changed = state.on(GL_COLOR_MATERIAL);
    if (inside_primitive()) {
        prepare_draw();
        device.ring.put(open_primitive);
    }
}

}  // namespace ochre::driver
