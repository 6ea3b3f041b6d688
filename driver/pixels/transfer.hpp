// A context's pixel transfer state as a conversion for the chip, and the buffers that it reads.
#pragma once

#include "driver/device/blit.hpp"
#include "driver/pixels/client_format.hpp"
#include "driver/state/context.hpp"

namespace ochre::driver {

/// `destination` differs from `source` only when indices become colors. Sends the pixel maps if they are needed.
Conversion pixel_transfer(Context& context, Content source, Content destination);

/// Whether that conversion would leave stored pixels as they are.
bool transfer_is_identity(const Context& context, Content content);

/// One buffer of the read drawable.
struct ReadSource {
    const Surface& surface;
    PixelLayout layout;
    Content content;
};

/// Color and index both mean the buffer that glReadBuffer chose. Fails with GL_INVALID_OPERATION if there is none.
ReadSource read_source(const Context& context, Content content);

/// Fails with GL_INVALID_OPERATION if the draw drawable has no buffer for depth or stencil pixels.
void require_draw_buffer(const Context& context, Content content);

inline bool is_color_or_index(Content content) { return content == Content::kColor || content == Content::kIndex; }

}  // namespace ochre::driver
