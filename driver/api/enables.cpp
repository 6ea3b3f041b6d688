// glEnable, glDisable and glIsEnabled.
#include <optional>

#include "driver/api/commands.hpp"

namespace ochre::driver::api {
namespace {

struct Switch {
    std::uint32_t place;
    std::uint32_t groups;
};

std::optional<Switch> switch_named(const Context& context, GLenum name) {
    std::uint32_t place = 0;
    for (const Capability& capability : kCapabilities) {
        if (capability.per_unit) {
            if (name == capability.name) return Switch{place + context.state.texture.active, capability.groups};
        } else if (name - capability.name < capability.count) {
            return Switch{place + name - capability.name, capability.groups};
        }
        place += capability.count;
    }
    return std::nullopt;
}

void turn(Context& context, GLenum name, bool on) {
    const std::optional<Switch> found = switch_named(context, name);
    // EXT_vertex_array turned arrays on with glEnable, and programs still do.
    if (!found) return on ? enable_client_state(context, name) : disable_client_state(context, name);
    const auto [place, groups] = *found;
    if (context.state.enables[place] == on) return;
    context.state.enables[place] = on;
    context.device.dirty |= groups;
    if (name == GL_COLOR_MATERIAL) context.send_color_material();
}

}  // namespace

void enable(Context& context, GLenum name) { turn(context, name, true); }

void disable(Context& context, GLenum name) { turn(context, name, false); }

GLboolean is_enabled(Context& context, GLenum name) {
    if (const std::optional<Switch> found = switch_named(context, name)) return context.state.enables[found->place];
    return array_named(context, name).enabled;
}

}  // namespace ochre::driver::api
