#include "driver/glx/objects.hpp"

#include <X11/Xlib-xcb.h>

#include <string>
#include <utility>

#include "driver/live/connection.hpp"
#include "driver/window/notes.hpp"

namespace ochre::glx {
namespace {

struct DisplayObjects {
    std::string server;
    std::vector<ScreenConfigs> screens;
    std::shared_ptr<Surfaces> surfaces;  ///< Shared with the other connections to the server.
};

struct Objects {
    std::map<Display*, DisplayObjects> displays;
    std::map<GLXContext, std::shared_ptr<RenderContext>> contexts;
};

/// Never destroyed: programs call GLX from their own exit handlers.
Objects& objects() {
    static auto* const all = new Objects;
    return *all;
}

int forget_display(Display* display, XExtCodes* /*codes*/) {
    live::locked([display] {
        window::forget_current_display(display);
        // The server destroys what this connection created, and gives its ids to the next.
        const xcb_setup_t* setup = xcb_get_setup(XGetXCBConnection(display));
        std::erase_if(surfaces_of(display), [setup](const auto& entry) {
            return (entry.first & ~XID{setup->resource_id_mask}) == setup->resource_id_base;
        });
        std::erase_if(contexts(), [display](const auto& entry) { return entry.second->display == display; });
        objects().displays.erase(display);
    });
    return 0;
}

/// Made on first use, and dropped when the display is closed.
DisplayObjects& objects_of(Display* display) {
    auto& displays = objects().displays;
    if (const auto found = displays.find(display); found != displays.end()) return found->second;
    if (displays.empty())
        window::leave_note("it called GLX, but created no context; ochre has GLX 1.4 and OpenGL " +
                           driver::newest_version().text());
    DisplayObjects made{window::server_of(display), {}, std::make_shared<Surfaces>()};
    for (const auto& [other, known] : displays) {
        if (known.server == made.server) made.surfaces = known.surfaces;
    }
    for (int screen = 0; screen < ScreenCount(display); ++screen) made.screens.emplace_back(display, screen);
    window::at_close(display, forget_display);
    return displays.emplace(display, std::move(made)).first->second;
}

/// X does not tell GLX of a window's end, so dead ones are looked for whenever a new one needs memory.
void drop_dead_windows(Display* display) {
    std::erase_if(surfaces_of(display), [display](const auto& entry) {
        return entry.second->kind == Surface::Kind::kPlainWindow && !geometry_of(display, entry.first);
    });
}

}  // namespace

Surfaces& surfaces_of(Display* display) { return *objects_of(display).surfaces; }

const ScreenConfigs& configs_of(Display* display, int screen) {
    if (screen < 0 || screen >= ScreenCount(display)) throw ProtocolError::core(BadValue, screen);
    return objects_of(display).screens[screen];
}

GLXFBConfig handle_of(const Config* config) { return reinterpret_cast<GLXFBConfig>(const_cast<Config*>(config)); }

const Config& config_from(GLXFBConfig handle) {
    for (const auto& [display, known] : objects().displays) {
        for (const ScreenConfigs& screen : known.screens) {
            for (const Config& config : screen.all()) {
                if (handle_of(&config) == handle) return config;
            }
        }
    }
    throw ProtocolError::glx(GLXBadFBConfig);
}

const Config& config_from(Display* display, const XVisualInfo* visual) {
    const Config* config = configs_of(display, visual->screen).for_visual(visual->visualid);
    if (config == nullptr) throw ProtocolError::core(BadValue, visual->visualid);
    return *config;
}

std::map<GLXContext, std::shared_ptr<RenderContext>>& contexts() { return objects().contexts; }

const std::shared_ptr<RenderContext>& context_from(GLXContext handle) {
    const auto found = contexts().find(handle);
    if (found != contexts().end()) return found->second;
    if (handle != nullptr && reinterpret_cast<GLXContext>(current().context.get()) == handle) return current().context;
    throw ProtocolError::glx(GLXBadContext);
}

std::shared_ptr<Surface> surface_from(Display* display, GLXDrawable id, const Config* config) {
    DisplayObjects& known = objects_of(display);
    for (const auto& [name, surface] : *known.surfaces) {
        if (name == id || (surface->kind == Surface::Kind::kWindow && surface->x_drawable() == id)) return surface;
    }
    const std::optional<window::WindowColors> colors = window::colors_of(display, id);
    const std::optional<Geometry> size = geometry_of(display, id);
    if (!colors || !size) throw ProtocolError::glx(GLXBadDrawable, id);
    for (const ScreenConfigs& screen : known.screens) {
        if (config == nullptr) config = screen.for_visual(colors->visual);
    }
    if (config == nullptr || config->visual == 0 ||
        window::true_color_visual(display, config->screen, size->depth) == nullptr) {
        throw ProtocolError::core(BadMatch, id);
    }
    drop_dead_windows(display);
    auto surface = std::make_shared<Surface>(Surface::Kind::kPlainWindow, id, *config, *size);
    known.surfaces->emplace(id, surface);
    return surface;
}

}  // namespace ochre::glx
