// The buffers of a window or pbuffer.
#pragma once

#include <array>

#include "driver/device/device.hpp"
#include "driver/device/surface.hpp"
#include "driver/driver.hpp"

namespace ochre::driver {

hw::Format color_format(const Visual& visual);
std::uint32_t depth_bits(const Visual& visual);
inline std::uint32_t stencil_bits(const Visual& visual) {
    return visual.depth == DepthBuffer::kDepth24Stencil8 ? 8 : 0;
}

class Drawable {
public:
    /// It has no pixels until it is resized.
    explicit Drawable(const Visual& buffers) : visual(buffers) {}

    /// Keeps the color, depth and stencil pixels that both sizes have, from the lower left corner, and clears the rest
    /// to 0. Changes nothing if it throws std::bad_alloc.
    void resize(Device& device, std::int32_t width, std::int32_t height);

    Rect bounds() const { return front.bounds(); }
    const Surface& color(bool back_buffer) const { return back_buffer && back ? back : front; }

    /// Red and green, then blue and alpha. They are made on first use.
    const std::array<Surface, 2>& accumulation(Device& device);

    Visual visual;
    Surface front;
    Surface back;
    Surface depth;
    bool back_drawn_last = false;
    bool front_changed = false;

private:
    std::array<Surface, 2> accumulation_;
};

}  // namespace ochre::driver
