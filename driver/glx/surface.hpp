// A GLX drawable: the driver's buffers, and the window or pixmap that shows them.
#pragma once

#include <optional>

#include "driver/glx/configs.hpp"

namespace ochre::glx {

struct Geometry {
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    int depth = 0;
};

/// These give nothing, and raise no X error, if there is no such drawable or window.
std::optional<Geometry> geometry_of(Display* display, XID drawable);
std::optional<VisualID> visual_of(Display* display, Window window);

/// It belongs to an X server, and is reached through any connection to that. A null `display` is a closed one.
class Surface {
public:
    enum class Kind : std::uint8_t { kPlainWindow, kWindow, kPixmap, kPbuffer };

    /// `shown_in` is None for a pbuffer. Throws std::length_error if the buffers are too large.
    Surface(Kind surface_kind, XID shown_in, const Config& surface_config, const Geometry& size);
    ~Surface();
    Surface(const Surface&) = delete;
    Surface& operator=(const Surface&) = delete;

    driver::Drawable* buffers() const { return buffers_; }
    const Geometry& size() const { return size_; }
    XID x_drawable() const { return x_drawable_; }

    /// Gives the buffers the window's size. Returns false if there is nowhere to show them.
    bool follow_window(Display* display);

    void swap(Display* display);

    /// Shows the front buffer, as a frame, if it has been drawn to.
    void flush(Display* display);

    const Kind kind;
    const Config config;
    unsigned long event_mask = 0;

private:
    void present(Display* display);

    XID x_drawable_;
    Geometry size_;
    driver::Drawable* buffers_;
};

}  // namespace ochre::glx
