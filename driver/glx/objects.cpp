#include "driver/glx/objects.hpp"

#include <thread>

#include "driver/live/connection.hpp"

// From Xlibint.h, whose macros break C++ headers.
extern "C" int (*XESetCloseDisplay(Display*, int, int (*)(Display*, XExtCodes*)))(Display*, XExtCodes*);

namespace ochre::glx {
namespace {

struct Objects {
    std::map<Display*, DisplayObjects> displays;
    std::map<GLXContext, std::shared_ptr<RenderContext>> contexts;
    std::map<std::thread::id, Current> threads;
};

/// Never destroyed: programs call GLX from their own exit handlers.
Objects& objects() {
    static auto* const all = new Objects;
    return *all;
}

int forget_display(Display* display, XExtCodes* /*codes*/) {
    live::locked([display] {
        for (auto& [thread, bound] : objects().threads) {
            if (!bound.context || bound.context->display != display) continue;
            bound.draw->detach();
            bound.read->detach();
        }
        std::erase_if(contexts(), [display](const auto& entry) { return entry.second->display == display; });
        objects().displays.erase(display);
    });
    return 0;
}

/// X does not tell GLX of a window's end, so dead ones are looked for whenever a new one needs memory.
void drop_dead_windows(Display* display) {
    std::erase_if(objects_of(display).surfaces, [display](const auto& entry) {
        return entry.second->kind == Surface::Kind::kPlainWindow && !geometry_of(display, entry.first);
    });
}

}  // namespace

RenderContext::RenderContext(Display* owner, const Config& context_config, const RenderContext* share)
    : display(owner),
      config(context_config),
      state(live::driver().create_context(config.buffers, share != nullptr ? share->state : nullptr)) {}

RenderContext::~RenderContext() { live::driver().destroy_context(state); }

DisplayObjects& objects_of(Display* display) {
    const auto [entry, is_new] = objects().displays.try_emplace(display);
    if (is_new) {
        for (int screen = 0; screen < ScreenCount(display); ++screen)
            entry->second.screens.emplace_back(display, screen);
        XESetCloseDisplay(display, XAddExtension(display)->extension, forget_display);
    }
    return entry->second;
}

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

Current& current() { return objects().threads[std::this_thread::get_id()]; }

std::shared_ptr<Surface> surface_from(Display* display, GLXDrawable id, const Config* config) {
    DisplayObjects& known = objects_of(display);
    for (const auto& [name, surface] : known.surfaces) {
        if (name == id || (surface->kind == Surface::Kind::kWindow && surface->x_drawable() == id)) return surface;
    }
    const std::optional<VisualID> visual = visual_of(display, id);
    const std::optional<Geometry> size = geometry_of(display, id);
    if (!visual || !size) throw ProtocolError::glx(GLXBadDrawable, id);
    for (const ScreenConfigs& screen : known.screens) {
        if (config == nullptr) config = screen.for_visual(*visual);
    }
    if (config == nullptr || config->visual == 0) throw ProtocolError::core(BadMatch, id);
    drop_dead_windows(display);
    auto surface = std::make_shared<Surface>(display, Surface::Kind::kPlainWindow, id, *config, *size);
    known.surfaces.emplace(id, surface);
    return surface;
}

}  // namespace ochre::glx
