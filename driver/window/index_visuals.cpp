#include "driver/window/index_visuals.hpp"

#include <vector>

#include "driver/live/connection.hpp"
#include "driver/window/colormaps.hpp"
#include "driver/window/surface.hpp"

namespace ochre::window {
namespace {

template <auto kFunction>
struct Flushing;

/// New colors show when a PseudoColor server would get them: when the program flushes its requests.
template <class Result, class... Args, Result (*kFunction)(Display*, Args...)>
struct Flushing<kFunction> {
    static Result call(Display* display, Args... args) {
        if (take_color_change(display)) live::locked([display] { Surface::show_new_colors(display); });
        return kFunction(display, args...);
    }
};

template <auto kFunction>
Replacement flushing(std::string_view name) {
    return {name, reinterpret_cast<void*>(&Flushing<kFunction>::call)};
}

std::vector<Replacement> replacements() {
    std::vector<Replacement> all = colormap_functions();
    all.insert(
        all.end(),
        {flushing<XFlush>("XFlush"), flushing<XSync>("XSync"), flushing<XPending>("XPending"),
         flushing<XEventsQueued>("XEventsQueued"), flushing<XNextEvent>("XNextEvent"),
         flushing<XPeekEvent>("XPeekEvent"), flushing<XIfEvent>("XIfEvent"), flushing<XMaskEvent>("XMaskEvent"),
         flushing<XWindowEvent>("XWindowEvent"), flushing<XCheckIfEvent>("XCheckIfEvent"),
         flushing<XCheckMaskEvent>("XCheckMaskEvent"), flushing<XCheckWindowEvent>("XCheckWindowEvent"),
         flushing<XCheckTypedEvent>("XCheckTypedEvent"), flushing<XCheckTypedWindowEvent>("XCheckTypedWindowEvent")});
    return all;
}

}  // namespace

void reveal_visual(Display* display, const Config& config) {
    if (!config.index_mode() || config.visual == 0) return;
    XVisualInfo wanted{.visualid = config.visual, .screen = config.screen};
    int count = 0;
    XVisualInfo* found = XGetVisualInfo(display, VisualIDMask | VisualScreenMask, &wanted, &count);
    if (found == nullptr) return;
    Visual* visual = found->visual;
    XFree(found);
    if (visual->c_class == PseudoColor) return;

    // Xlib answers all questions about visuals from these records. The depth stays, as windows are made with it.
    visual->c_class = PseudoColor;
    visual->map_entries = hw::kPalettePageEntries;
    keep_colormaps_of(display, config.visual);
    redirect_imports(replacements(), "libX11.so");
}

}  // namespace ochre::window
