// Contexts, and what each thread has current, through GLX or EGL. All of it needs a live::Lock.
#pragma once

#include <memory>
#include <string_view>

#include "driver/versions.hpp"
#include "driver/window/surface.hpp"

namespace ochre::window {

struct ContextRequest {
    /// Whether there is, or may one day be, such a version.
    bool is_defined() const;

    driver::Version version;
    bool embedded = false;  ///< OpenGL ES.
    bool robust = false;
};

/// If ochre lacks what is asked for, this tells the user what, and through which function, and returns false.
bool grant(std::string_view function, const ContextRequest& request);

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
    std::shared_ptr<Surface> draw;  ///< With EGL, a context may have neither.
    std::shared_ptr<Surface> read;
    Display* display = nullptr;  ///< Through which they were made current; null once that is closed.
};

/// This thread's.
const Current& current();

bool is_current_in_another_thread(const Surface& surface);

/// Flushes what this thread has current. Then makes these current, on the chip too, until the next call or the
/// thread's end.
void make_current(const Current& next);

/// The program is closing it.
void forget_current_display(Display* display);

/// As glFinish, and waits for the X server too.
void finish();

/// Gives the current buffers their windows' sizes.
void follow_windows();

/// For libglvnd's table: the driver's function, one in which the window system takes part, or a stand-in.
void* gl_function(std::string_view name);

}  // namespace ochre::window
