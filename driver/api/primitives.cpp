// glBegin, glEnd and the commands that are shorthand for them.
#include <cmath>

#include "driver/api/attribute.hpp"
#include "driver/api/commands.hpp"

namespace ochre::driver::api {

void begin_on_chip(Context& context, hw::Topology topology, bool keep_current) {
    context.prepare_draw();
    context.open_primitive = hw::packet::Begin{.topology = topology, .keep_current = keep_current}.header();
    context.device.ring.put(context.open_primitive);
}

void end_on_chip(Context& context) {
    context.open_primitive = 0;
    context.device.ring.put(hw::packet::End{}.header());
}

// A list checks the nesting again when it is called, so these two do not throw, which would compile the error.
void begin(Context& context, GLenum mode) {
    const auto topology = static_cast<hw::Topology>(place_from(mode, GL_POINTS, GL_POLYGON + 1));
    if (context.compiling) context.compiling->add_begin(hw::packet::Begin{topology}.header(), context.errors.call);
    if (!context.executes()) return;
    if (context.inside_primitive()) return context.raise("glBegin", GL_INVALID_OPERATION);
    context.begin_site = context.errors.site();
    begin_on_chip(context, topology);
}

void end(Context& context) {
    if (context.compiling) context.compiling->add_end();
    if (!context.executes()) return;
    if (!context.inside_primitive()) return context.raise("glEnd", GL_INVALID_OPERATION);
    end_on_chip(context);
}

void rect(Context& context, float x1, float y1, float x2, float y2) {
    begin_on_chip(context, hw::Topology::kPolygon);
    for (const std::array<float, 2>& corner : {std::array{x1, y1}, {x2, y1}, {x2, y2}, {x1, y2}}) {
        context.device.ring.write(attribute_packet<2>(hw::Attribute::kPosition, corner.data()));
    }
    end_on_chip(context);
}

void raster_pos(Context& context, const Vec4& position) {
    begin_on_chip(context, hw::Topology::kRasterPosition);
    context.device.ring.write(attribute_packet<4>(hw::Attribute::kPosition, position.data()));
    end_on_chip(context);
    context.live_changed = true;
}

void window_pos(Context& context, const Vec4& position) {
    const auto& viewport = context.state.viewport;
    const auto depth = static_cast<float>(std::lerp(viewport.near, viewport.far, double{clamp01(position[2])}));
    const std::array window{position[0], position[1], depth};
    Device& device = context.device;
    context.prepare_draw();
    device.ring.put(hw::packet::Begin{.topology = hw::Topology::kRasterPosition, .window_space = true}.header());
    device.ring.write(attribute_packet<3>(hw::Attribute::kPosition, window.data()));
    end_on_chip(context);
    // The chip would take w for the distance.
    if (context.state.fog.source == GL_FRAGMENT_DEPTH) device.registers.send(hw::reg::kRasterDistance, 0);
    context.live_changed = true;
}

}  // namespace ochre::driver::api
