// glPushAttrib, glPushClientAttrib and their pops. A push saves everything, and the pop takes what the mask names.
#include "driver/api/commands.hpp"

namespace ochre::driver::api {
namespace {

void restore_enables(Enables& enables, const SavedAttributes& saved) {
    std::uint32_t place = 0;
    for (const Capability& capability : kCapabilities) {
        for (std::uint32_t i = 0; i < capability.count; ++i, ++place) {
            if ((saved.mask & (capability.attribute_bit | GL_ENABLE_BIT)) != 0) {
                enables[place] = saved.state.enables[place];
            }
        }
    }
}

void restore_texture_objects(Context& context, const SavedAttributes& saved) {
    for (std::uint32_t unit = 0; unit < hw::kTextureUnits; ++unit) {
        for (std::size_t target = 0; target < kTextureTargets.size(); ++target) {
            std::shared_ptr<Texture>& texture = context.state.texture.units[unit].bound[target];
            const bool deleted = texture->deleted;
            // A default texture may be another context's, if the state is being copied from there.
            if (deleted || texture->name == 0) texture = context.default_textures[target];
            if (!deleted) texture->parameters = saved.texture_parameters[unit][target];
        }
    }
}

}  // namespace

SavedAttributes save_attributes(Context& context, GLbitfield mask) {
    SavedAttributes saved{mask, context.state};
    if ((mask & (GL_CURRENT_BIT | GL_LIGHTING_BIT)) != 0) saved.live = context.live();
    for (std::uint32_t unit = 0; unit < hw::kTextureUnits; ++unit) {
        for (std::size_t target = 0; target < kTextureTargets.size(); ++target) {
            saved.texture_parameters[unit][target] = context.state.texture.units[unit].bound[target]->parameters;
        }
    }
    return saved;
}

void restore_attributes(Context& context, const SavedAttributes& saved) {
    const auto named = [&saved](GLbitfield bit) { return (saved.mask & bit) != 0; };
    const auto restore = [&](GLbitfield bit, auto part) {
        if (named(bit)) context.state.*part = saved.state.*part;
    };
    restore(GL_ACCUM_BUFFER_BIT, &State::accum_clear);
    restore(GL_COLOR_BUFFER_BIT, &State::color);
    restore(GL_DEPTH_BUFFER_BIT, &State::depth);
    restore(GL_EVAL_BIT, &State::grid);
    restore(GL_FOG_BIT, &State::fog);
    restore(GL_HINT_BIT, &State::hints);
    restore(GL_LIGHTING_BIT, &State::lighting);
    restore(GL_LINE_BIT, &State::line);
    restore(GL_LIST_BIT, &State::list_base);
    restore(GL_MULTISAMPLE_BIT, &State::multisample);
    restore(GL_PIXEL_MODE_BIT, &State::pixel);
    restore(GL_POINT_BIT, &State::point);
    restore(GL_POLYGON_BIT, &State::polygon);
    restore(GL_POLYGON_STIPPLE_BIT, &State::polygon_stipple);
    restore(GL_SCISSOR_BIT, &State::scissor);
    restore(GL_STENCIL_BUFFER_BIT, &State::stencil);
    restore(GL_TEXTURE_BIT, &State::texture);
    restore(GL_TRANSFORM_BIT, &State::transform);
    restore(GL_VIEWPORT_BIT, &State::viewport);
    restore_enables(context.state.enables, saved);
    if (named(GL_TEXTURE_BIT)) restore_texture_objects(context, saved);
    if (saved.live) {
        context.restore_live(*saved.live, (named(GL_CURRENT_BIT) ? LiveCopy::kCurrent : 0) |
                                              (named(GL_LIGHTING_BIT) ? LiveCopy::kMaterials : 0));
    } else {
        context.send_color_material();
    }
    context.device.dirty = group::kAll;
}

void push_attrib(Context& context, GLbitfield mask) {
    require(context.attribute_stack.size() < kMaxAttributeStackDepth, GL_STACK_OVERFLOW);
    context.attribute_stack.push_back(save_attributes(context, mask));
}

void pop_attrib(Context& context) {
    require(!context.attribute_stack.empty(), GL_STACK_UNDERFLOW);
    restore_attributes(context, context.attribute_stack.back());
    context.attribute_stack.pop_back();
}

void push_client_attrib(Context& context, GLbitfield mask) {
    require(context.client_attribute_stack.size() < kMaxAttributeStackDepth, GL_STACK_OVERFLOW);
    context.client_attribute_stack.push_back({mask, context.client});
}

void pop_client_attrib(Context& context) {
    require(!context.client_attribute_stack.empty(), GL_STACK_UNDERFLOW);
    const auto& [mask, saved] = context.client_attribute_stack.back();
    if ((mask & GL_CLIENT_PIXEL_STORE_BIT) != 0) {
        context.client.pack = saved.pack;
        context.client.unpack = saved.unpack;
    }
    if ((mask & GL_CLIENT_VERTEX_ARRAY_BIT) != 0) context.client.arrays = saved.arrays;
    context.client_attribute_stack.pop_back();
}

}  // namespace ochre::driver::api
