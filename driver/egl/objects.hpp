// What EGL knows of displays, configs, contexts and surfaces, by their handles. All of it needs a live::Lock.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "driver/window/contexts.hpp"
// After Xlib, which the header above has to bring in first.
#include <EGL/egl.h>
#include <EGL/eglext.h>

namespace ochre::egl {

using window::Config;
using window::current;
using window::RenderContext;
using window::Surface;

/// Thrown by an EGL function, for eglGetError.
struct Error {
    EGLint code;
};

/// What an EGLDisplay points to. It lasts as long as the process.
struct Screen {
    EGLenum platform;
    Display* native;  ///< As the program gave it.
    int number;       ///< -1 for the default one.

    bool initialized = false;
    Display* x = nullptr;  ///< Null on the surfaceless platform.
    std::vector<Config> configs;
    std::map<EGLContext, std::shared_ptr<RenderContext>> contexts;
    std::map<EGLSurface, std::shared_ptr<Surface>> surfaces;

    /// These throw Error for a bad handle.
    const Config& config_from(EGLConfig handle) const;
    const std::shared_ptr<RenderContext>& context_from(EGLContext handle) const;
    const std::shared_ptr<Surface>& surface_from(EGLSurface handle) const;
};

/// The same for the same arguments.
Screen& find_screen(EGLenum platform, Display* native, int number);

/// These throw Error.
Screen& screen_from(EGLDisplay handle);
Screen& initialized(EGLDisplay handle);
void open(Screen& screen);

/// What is current lives on.
void close(Screen& screen);

/// `defaults` with the values of an attribute list, which may be null. Throws Error if it has any other attribute.
template <class Value>
std::map<EGLint, EGLint> read_attributes(const Value* list, std::map<EGLint, EGLint> defaults) {
    for (; list != nullptr && list[0] != EGL_NONE; list += 2) {
        if (!defaults.contains(list[0])) throw Error{EGL_BAD_ATTRIBUTE};
        defaults[list[0]] = list[1];
    }
    return defaults;
}

/// Gives the program one of `values`. Throws Error if there is no such attribute, or nowhere to put it.
EGLBoolean answer(const std::map<EGLint, EGLint>& values, EGLint attribute, EGLint* value);

}  // namespace ochre::egl
