// From a context's state to the chip's registers.
#pragma once

#include "driver/state/context.hpp"

namespace ochre::driver {

/// These send the groups that Device::dirty names.
void emit_geometry_state(Context& context);
void emit_fragment_state(Context& context);

/// What a unit samples: nothing, unless it has an enabled and complete texture.
struct Sampler {
    Texture* texture = nullptr;
    std::uint32_t levels = 0;
};
using Samplers = std::array<Sampler, hw::kTextureUnits>;

/// Brings those textures and their palettes into device memory, or throws std::bad_alloc. That may draw, and leave all
/// fragment state dirty.
Samplers load_textures(Context& context);
void emit_textures(Context& context, const Samplers& samplers);

/// The surfaces and the scissor box.
void emit_target(Context& context);

/// The part of the drawable that may be drawn to.
Rect draw_box(const Context& context);

/// The surfaces that glDrawBuffer chose, with dithering but no blending or logic operation.
hw::ColorControl plain_color_control(const Context& context);

/// glColorMask or glIndexMask in the bits of a stored pixel, for the channels from `first` to before `end`.
std::uint32_t color_write_mask(const Context& context, std::size_t first = 0, std::size_t end = 4);

hw::DepthFormat depth_format(const Drawable& drawable);

hw::FeedbackControl feedback_control(GLenum type);

}  // namespace ochre::driver
