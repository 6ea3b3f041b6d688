// A GLX drawable or EGL surface: the driver's buffers, and the window or pixmap that shows them.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "driver/window/colormaps.hpp"
#include "driver/window/configs.hpp"

namespace ochre::window {

/// It belongs to an X server, and is reached through any connection to that. A null `display` is a closed one, or none.
/// All of this needs a live::Lock.
class Surface {
public:
    enum class Kind : std::uint8_t { kPlainWindow, kWindow, kPixmap, kPbuffer };

    /// `shown_in` is None for a pbuffer. Throws std::length_error if the buffers are too large.
    Surface(Kind surface_kind, XID shown_in, const Config& surface_config, const Geometry& size);
    ~Surface();
    Surface(const Surface&) = delete;
    Surface& operator=(const Surface&) = delete;

    /// Null if it does not fit. With `or_smaller`, it is made as large as fits.
    static std::shared_ptr<Surface> pbuffer(const Config& config, Geometry size, bool or_smaller);

    driver::Drawable* buffers() const { return buffers_; }
    const Geometry& size() const { return size_; }
    XID x_drawable() const { return x_drawable_; }
    bool is_window() const { return kind == Kind::kPlainWindow || kind == Kind::kWindow; }

    std::uint32_t swap_interval() const { return swap_interval_; }

    /// Takes the nearest that the chip has.
    void set_swap_interval(std::int64_t interval);

    /// Gives the buffers the window's size. Returns false if there is nowhere to show them.
    bool follow_window(Display* display);

    void swap(Display* display);

    /// Shows the front buffer, as a frame, if it has been drawn to or its colormap has changed.
    void flush(Display* display);

    /// Shows the buffer that was drawn to last, as a frame, in a pixmap of the same size.
    void copy_to(Display* display, Pixmap pixmap, int depth);

    /// Shows each color-index window of the display's server whose colormap has changed since its last frame.
    static void show_new_colors(Display* display);

    const Kind kind;
    const Config config;
    unsigned long event_mask = 0;

private:
    Palette palette(Display* display) const;
    bool has_new_colors(Display* display) const;
    void load_palette(Display* display);
    void show_front(Display* display);
    void present(Display* display);

    XID x_drawable_;
    Geometry size_;
    driver::Drawable* buffers_;
    std::uint32_t swap_interval_ = 1;
    // Of a color-index window's last frame.
    std::optional<Palette> shown_palette_;
    std::string shown_on_server_;
};

}  // namespace ochre::window
