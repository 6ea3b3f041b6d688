// What the vendor library knows of displays, contexts and threads. All of it needs a live::Lock.
#pragma once

#include <map>
#include <memory>

#include "driver/glx/surface.hpp"

namespace ochre::glx {

/// Thrown by a GLX function, for the program's X error handler.
struct ProtocolError {
    static ProtocolError core(int error, XID id = 0) { return {error, id, true}; }
    static ProtocolError glx(int error, XID id = 0) { return {error, id, false}; }

    int code;
    XID resource;
    bool is_core;
};

struct RenderContext {
    RenderContext(Display* owner, const Config& context_config, const RenderContext* share);
    ~RenderContext();
    RenderContext(const RenderContext&) = delete;
    RenderContext& operator=(const RenderContext&) = delete;

    Display* display;
    Config config;
    driver::Context* state;
    bool is_current = false;
};

/// Objects that are destroyed while they are current live on here.
struct Current {
    std::shared_ptr<RenderContext> context;
    std::shared_ptr<Surface> draw;
    std::shared_ptr<Surface> read;
    Display* display = nullptr;  ///< Through which they were made current; null once that is closed.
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

/// This thread's.
Current& current();

/// Makes these this thread's, on the chip too, until the next call or the thread's end.
void bind(const Current& next);

/// A window that GLX has not seen gets buffers here, of `config` or else of its visual. Throws ProtocolError.
std::shared_ptr<Surface> surface_from(Display* display, GLXDrawable id, const Config* config = nullptr);

}  // namespace ochre::glx
