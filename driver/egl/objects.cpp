#include "driver/egl/objects.hpp"

#include <algorithm>
#include <list>
#include <string>

#include "driver/live/connection.hpp"
#include "driver/window/notes.hpp"

namespace ochre::egl {
namespace {

/// Never destroyed: programs call EGL from their own exit handlers.
std::list<Screen>& screens() {
    static auto* const all = new std::list<Screen>;
    return *all;
}

int forget_display(Display* display, XExtCodes* /*codes*/) {
    live::locked([display] {
        window::forget_current_display(display);
        for (Screen& screen : screens()) {
            if (screen.x != display) continue;
            close(screen);
            screen.x = nullptr;
        }
    });
    return 0;
}

/// A connection that is opened here stays open, as surfaces that are current outlive eglTerminate.
void connect(Screen& screen) {
    screen.x = screen.native != nullptr ? screen.native : XOpenDisplay(nullptr);
    if (screen.x == nullptr) {
        window::leave_note(std::string("it called EGL, but there is no X server at '") + XDisplayName(nullptr) + "'");
        throw Error{EGL_NOT_INITIALIZED};
    }
    window::at_close(screen.x, forget_display);
}

}  // namespace

const Config& Screen::config_from(EGLConfig handle) const {
    const auto found = std::ranges::find_if(configs, [handle](const Config& config) { return &config == handle; });
    if (found == configs.end()) throw Error{EGL_BAD_CONFIG};
    return *found;
}

const std::shared_ptr<RenderContext>& Screen::context_from(EGLContext handle) const {
    if (!contexts.contains(handle)) throw Error{EGL_BAD_CONTEXT};
    return contexts.at(handle);
}

const std::shared_ptr<Surface>& Screen::surface_from(EGLSurface handle) const {
    if (!surfaces.contains(handle)) throw Error{EGL_BAD_SURFACE};
    return surfaces.at(handle);
}

Screen& find_screen(EGLenum platform, Display* native, int number) {
    for (Screen& screen : screens()) {
        if (screen.platform == platform && screen.native == native && screen.number == number) return screen;
    }
    return screens().emplace_back(Screen{platform, native, number});
}

Screen& screen_from(EGLDisplay handle) {
    for (Screen& screen : screens()) {
        if (&screen == handle) return screen;
    }
    throw Error{EGL_BAD_DISPLAY};
}

Screen& initialized(EGLDisplay handle) {
    Screen& screen = screen_from(handle);
    if (!screen.initialized) throw Error{EGL_NOT_INITIALIZED};
    return screen;
}

void open(Screen& screen) {
    if (screen.initialized) return;
    if (screen.platform == EGL_PLATFORM_X11_KHR && screen.x == nullptr) connect(screen);
    if (screen.x != nullptr && screen.number >= ScreenCount(screen.x)) throw Error{EGL_NOT_INITIALIZED};
    const int number = screen.x == nullptr ? 0 : screen.number < 0 ? DefaultScreen(screen.x) : screen.number;
    // EGL has no color index, and it is a surface that has one color buffer or two.
    screen.configs = window::ScreenConfigs(screen.x, number).all();
    std::erase_if(screen.configs,
                  [](const Config& config) { return config.index_mode() || !config.buffers.double_buffered; });
    for (std::size_t place = 0; place < screen.configs.size(); ++place) screen.configs[place].id = place + 1;
    screen.initialized = true;
    window::leave_note("it called EGL, but created no context; ochre has EGL 1.4 and OpenGL " +
                       driver::newest_version().text());
}

void close(Screen& screen) {
    screen.contexts.clear();
    screen.surfaces.clear();
    screen.initialized = false;
}

EGLBoolean answer(const std::map<EGLint, EGLint>& values, EGLint attribute, EGLint* value) {
    if (!values.contains(attribute)) throw Error{EGL_BAD_ATTRIBUTE};
    if (value == nullptr) throw Error{EGL_BAD_PARAMETER};
    *value = values.at(attribute);
    return EGL_TRUE;
}

}  // namespace ochre::egl
