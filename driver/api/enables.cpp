// glEnable, glDisable and glIsEnabled.
#include "driver/api/commands.hpp"

namespace ochre::driver::api {
namespace {

struct Switch {
    std::uint32_t place;
    std::uint32_t groups;
};

Switch switch_named(const Context& context, GLenum name) {
    std::uint32_t place = 0;
    for (const Capability& capability : kCapabilities) {
        if (capability.per_unit) {
            if (name == capability.name) return {place + context.state.texture.active, capability.groups};
        } else if (name - capability.name < capability.count) {
            return {place + name - capability.name, capability.groups};
        }
        place += capability.count;
    }
    fail(GL_INVALID_ENUM);
}

void turn(Context& context, GLenum name, bool on) {
    const auto [place, groups] = switch_named(context, name);
    if (context.state.enables[place] == on) return;
    context.state.enables[place] = on;
    context.device.dirty |= groups;
    if (name == GL_COLOR_MATERIAL) context.send_color_material();
}

}  // namespace

void enable(Context& context, GLenum name) { turn(context, name, true); }

void disable(Context& context, GLenum name) { turn(context, name, false); }

GLboolean is_enabled(Context& context, GLenum name) {
    if (const VertexArray* array = find_array(context, name)) return array->enabled;
    return context.state.enables[switch_named(context, name).place];
}

}  // namespace ochre::driver::api
