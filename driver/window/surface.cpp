#include "driver/window/surface.hpp"

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "driver/live/connection.hpp"

namespace ochre::window {
namespace {

/// Those that have been shown. Never destroyed: programs call GLX from their own exit handlers.
std::vector<Surface*>& index_windows() {
    static auto* const all = new std::vector<Surface*>;
    return *all;
}

/// The chip has one display palette for all windows. It gets the entries that differ.
void load_display_palette(const Palette& palette) {
    static std::optional<Palette> loaded;
    const auto differs = [&palette](std::size_t entry) { return !loaded || (*loaded)[entry] != palette[entry]; };
    for (std::uint32_t entry = 0; entry < palette.size(); ++entry) {
        const std::uint32_t first = entry;
        std::vector<std::uint8_t> run;
        for (; entry < palette.size() && differs(entry); ++entry) {
            run.insert(run.end(), palette[entry].begin(), palette[entry].end());
        }
        if (!run.empty()) live::driver().load_display_palette(first, run);
    }
    loaded = palette;
}

}  // namespace

Surface::Surface(Kind surface_kind, XID shown_in, const Config& surface_config, const Geometry& size)
    : kind(surface_kind),
      config(surface_config),
      x_drawable_(shown_in),
      size_(size),
      buffers_(live::driver().create_drawable(config.buffers, size.width, size.height)) {}

Surface::~Surface() {
    std::erase(index_windows(), this);
    live::driver().destroy_drawable(buffers_);
}

std::shared_ptr<Surface> Surface::pbuffer(const Config& config, Geometry size, bool or_smaller) {
    if (or_smaller) size = {std::min(size.width, hw::kMaxSurfaceSize), std::min(size.height, hw::kMaxSurfaceSize)};
    for (;; size.height /= 2) {
        try {
            return std::make_shared<Surface>(Kind::kPbuffer, None, config, size);
        } catch (const std::length_error&) {
            if (!or_smaller || size.height <= 1) return nullptr;
        }
    }
}

void Surface::set_swap_interval(std::int64_t interval) { swap_interval_ = driver::nearest_swap_interval(interval); }

bool Surface::follow_window(Display* display) {
    if (display == nullptr || x_drawable_ == None) return false;
    const std::optional<Geometry> now = geometry_of(display, x_drawable_);
    if (!now) return false;
    if (now->width != size_.width || now->height != size_.height) {
        live::driver().resize_drawable(buffers_, now->width, now->height);
        size_ = *now;
    }
    return true;
}

void Surface::swap(Display* display) {
    if (kind == Kind::kPixmap || (is_window() && !config.buffers.double_buffered)) return flush(display);
    load_palette(display);
    live::driver().swap(buffers_, swap_interval_);
    present(display);
}

void Surface::flush(Display* display) {
    if (display == nullptr || x_drawable_ == None) return;
    if (live::driver().take_front_change(buffers_) || has_new_colors(display)) show_front(display);
}

void Surface::copy_to(Display* display, Pixmap pixmap, int depth) {
    live::driver().show(buffers_);
    put_image(display, config.screen, pixmap, {size_.width, size_.height, depth},
              live::shown_frame(size_.width, size_.height));
}

void Surface::show_new_colors(Display* display) {
    if (index_windows().empty() || live::driver().inside_primitive()) return;
    const std::string server = server_of(display);
    for (Surface* surface : std::vector(index_windows())) {
        if (surface->shown_on_server_ == server && surface->has_new_colors(display)) surface->show_front(display);
    }
}

/// A window that has ended keeps its colors.
Palette Surface::palette(Display* display) const {
    const std::optional<WindowColors> colors = colors_of(display, x_drawable_);
    return colors ? palette_of(display, colors->colormap) : shown_palette_.value_or(gray_ramp());
}

bool Surface::has_new_colors(Display* display) const { return shown_palette_ && *shown_palette_ != palette(display); }

void Surface::load_palette(Display* display) {
    if (display == nullptr || !config.index_mode() || !is_window()) return;
    if (!shown_palette_) index_windows().push_back(this);
    shown_palette_ = palette(display);
    shown_on_server_ = server_of(display);
    load_display_palette(*shown_palette_);
}

void Surface::show_front(Display* display) {
    load_palette(display);
    live::driver().show_front(buffers_);
    present(display);
}

void Surface::present(Display* display) {
    live::report_counts();
    if (display == nullptr || x_drawable_ == None) return;
    const Geometry drawn = size_;
    const std::vector<std::uint8_t> rgb = live::shown_frame(drawn.width, drawn.height);
    if (follow_window(display)) put_image(display, config.screen, x_drawable_, drawn, rgb);
}

}  // namespace ochre::window
