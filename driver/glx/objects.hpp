// What GLX knows of displays, contexts and drawables, by their handles. All of it needs a live::Lock.
#pragma once

#include <map>
#include <memory>

#include "driver/glx/configs.hpp"
#include "driver/window/contexts.hpp"

namespace ochre::glx {

using window::Current;
using window::current;
using window::Geometry;
using window::geometry_of;
using window::RenderContext;
using window::Surface;

/// Thrown by a GLX function, for the program's X error handler.
struct ProtocolError {
    static ProtocolError core(int error, XID id = 0) { return {error, id, true}; }
    static ProtocolError glx(int error, XID id = 0) { return {error, id, false}; }

    int code;
    XID resource;
    bool is_core;
};

using Surfaces = std::map<XID, std::shared_ptr<Surface>>;

/// Those of the display's X server: an id means the same on each connection to it.
Surfaces& surfaces_of(Display* display);

/// These throw ProtocolError for a bad screen or handle.
const ScreenConfigs& configs_of(Display* display, int screen);
const Config& config_from(GLXFBConfig handle);
const Config& config_from(Display* display, const XVisualInfo* visual);
const std::shared_ptr<RenderContext>& context_from(GLXContext handle);

GLXFBConfig handle_of(const Config* config);
std::map<GLXContext, std::shared_ptr<RenderContext>>& contexts();

/// A window that GLX has not seen gets buffers here, of `config` or else of its visual. Throws ProtocolError.
std::shared_ptr<Surface> surface_from(Display* display, GLXDrawable id, const Config* config = nullptr);

}  // namespace ochre::glx
