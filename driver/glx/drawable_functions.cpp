#include <algorithm>
#include <cstdint>

#include "driver/glx/functions.hpp"
#include "driver/glx/objects.hpp"

namespace ochre::glx {
namespace {

using Kind = Surface::Kind;

/// A pixmap of one pixel keeps the new id from every other use.
GLXDrawable add_surface(Display* display, std::shared_ptr<Surface> surface) {
    const XID id = XCreatePixmap(display, RootWindow(display, surface->config.screen), 1, 1, 1);
    surfaces_of(display).insert_or_assign(id, std::move(surface));
    return id;
}

void remove_surface(Display* display, GLXDrawable id, Kind kind, int error) {
    auto& surfaces = surfaces_of(display);
    const auto found = surfaces.find(id);
    if (found == surfaces.end() || found->second->kind != kind) throw ProtocolError::glx(error, id);
    // A GLX window ends with its X window.
    const bool had_ended = kind == Kind::kWindow && !geometry_of(display, found->second->x_drawable());
    surfaces.erase(found);
    XFreePixmap(display, id);
    if (had_ended) throw ProtocolError::glx(error, id);
}

GLXPixmap add_pixmap(Display* display, const Config& config, Pixmap pixmap) {
    const std::optional<Geometry> size = geometry_of(display, pixmap);
    if (!size) throw ProtocolError::core(BadPixmap, pixmap);
    if (config.index_mode() || size->depth != config.visual_depth) throw ProtocolError::core(BadMatch);
    return add_surface(display, std::make_shared<Surface>(Kind::kPixmap, pixmap, config, *size));
}

/// For the extensions that act on the current drawable. Returns 0 or an error.
int set_current_interval(std::int64_t interval) {
    if (!current().draw) return GLX_BAD_CONTEXT;
    current().draw->set_swap_interval(interval);
    return 0;
}

}  // namespace

GLXWindow create_window(Display* display, GLXFBConfig config, Window window, const int* /*attributes*/) {
    const Config& chosen = config_from(config);
    const std::optional<Geometry> size = geometry_of(display, window);
    if (!size || !window::colors_of(display, window)) throw ProtocolError::core(BadWindow, window);
    if (chosen.visual == 0) throw ProtocolError::core(BadMatch);
    auto& surfaces = surfaces_of(display);
    surfaces.erase(window);
    if (std::ranges::any_of(surfaces, [window](const auto& entry) { return entry.second->x_drawable() == window; })) {
        throw ProtocolError::core(BadAlloc, window);
    }
    return add_surface(display, std::make_shared<Surface>(Kind::kWindow, window, chosen, *size));
}

GLXPixmap create_pixmap(Display* display, GLXFBConfig config, Pixmap pixmap, const int* /*attributes*/) {
    return add_pixmap(display, config_from(config), pixmap);
}

GLXPixmap create_glx_pixmap(Display* display, XVisualInfo* visual, Pixmap pixmap) {
    return add_pixmap(display, config_from(display, visual), pixmap);
}

GLXPbuffer create_pbuffer(Display* display, GLXFBConfig config, const int* attributes) {
    const Config& chosen = config_from(config);
    Geometry size;
    bool largest = false;
    for (; attributes != nullptr && attributes[0] != None; attributes += 2) {
        if (attributes[0] == GLX_PBUFFER_WIDTH) size.width = attributes[1];
        if (attributes[0] == GLX_PBUFFER_HEIGHT) size.height = attributes[1];
        if (attributes[0] == GLX_LARGEST_PBUFFER) largest = attributes[1] != False;
    }
    std::shared_ptr<Surface> surface = Surface::pbuffer(chosen, size, largest);
    if (!surface) throw ProtocolError::core(BadAlloc);
    return add_surface(display, std::move(surface));
}

void destroy_window(Display* display, GLXWindow window) {
    remove_surface(display, window, Kind::kWindow, GLXBadWindow);
}

void destroy_pixmap(Display* display, GLXPixmap pixmap) {
    remove_surface(display, pixmap, Kind::kPixmap, GLXBadPixmap);
}

void destroy_pbuffer(Display* display, GLXPbuffer pbuffer) {
    remove_surface(display, pbuffer, Kind::kPbuffer, GLXBadPbuffer);
}

void query_drawable(Display* display, GLXDrawable drawable, int attribute, unsigned int* value) {
    const std::shared_ptr<Surface> surface = surface_from(display, drawable);
    surface->follow_window(display);
    if (attribute == GLX_WIDTH) *value = surface->size().width;
    if (attribute == GLX_HEIGHT) *value = surface->size().height;
    if (attribute == GLX_FBCONFIG_ID) *value = surface->config.id;
    if (attribute == GLX_PRESERVED_CONTENTS) *value = True;
    if (attribute == GLX_LARGEST_PBUFFER) *value = False;
    if (attribute == GLX_SWAP_INTERVAL_EXT) *value = surface->swap_interval();
    if (attribute == GLX_MAX_SWAP_INTERVAL_EXT) *value = hw::kMaxSwapInterval;
}

// No event is ever sent, as buffers are never clobbered.
void select_event(Display* display, GLXDrawable drawable, unsigned long mask) {
    surface_from(display, drawable)->event_mask = mask;
}

void get_selected_event(Display* display, GLXDrawable drawable, unsigned long* mask) {
    *mask = surface_from(display, drawable)->event_mask;
}

void swap_buffers(Display* display, GLXDrawable drawable) { surface_from(display, drawable)->swap(display); }

void swap_interval_ext(Display* display, GLXDrawable drawable, int interval) {
    if (interval < 0) throw ProtocolError::core(BadValue, interval);
    const std::shared_ptr<Surface> surface = surface_from(display, drawable);
    if (!surface->is_window()) throw ProtocolError::core(BadWindow, drawable);
    surface->set_swap_interval(interval);
}

int swap_interval_sgi(int interval) { return interval > 0 ? set_current_interval(interval) : GLX_BAD_VALUE; }

int swap_interval_mesa(unsigned int interval) {
    return interval <= INT32_MAX ? set_current_interval(interval) : GLX_BAD_VALUE;
}

int get_swap_interval_mesa() { return current().draw ? current().draw->swap_interval() : 0; }

}  // namespace ochre::glx
