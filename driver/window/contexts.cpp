#include "driver/window/contexts.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <thread>
#include <utility>

#include "driver/gl.hpp"
#include "driver/live/entry_points.hpp"
#include "driver/live/refusals.hpp"

namespace ochre::window {
namespace {

/// Never destroyed: programs call GLX and EGL from their own exit handlers.
std::map<std::thread::id, Current>& threads() {
    static auto* const all = new std::map<std::thread::id, Current>;
    return *all;
}

driver::Drawable* buffers_of(const std::shared_ptr<Surface>& surface) { return surface ? surface->buffers() : nullptr; }

void bind(const Current& next) {
    live::make_current(next.context ? next.context->state : nullptr, buffers_of(next.draw), buffers_of(next.read));
    const Current before = std::exchange(threads()[std::this_thread::get_id()], next);
    if (before.context) before.context->is_current = false;
    if (next.context) next.context->is_current = true;
}

void forget_thread() {
    bind({});
    threads().erase(std::this_thread::get_id());
}

/// False without any, and between glBegin and glEnd, where the buffers must be left alone.
bool may_touch_buffers() { return current().draw && !live::driver().inside_primitive(); }

void follow_windows_of(const Current& bound) {
    if (bound.draw) bound.draw->follow_window(bound.display);
    if (bound.read != bound.draw) bound.read->follow_window(bound.display);
}

void show_drawing() {
    if (may_touch_buffers()) current().draw->flush(current().display);
}

void flush() {
    live::locked([] {
        gl::Flush();
        show_drawing();
    });
}

void viewport(GLint x, GLint y, GLsizei width, GLsizei height) {
    live::locked([=] {
        follow_windows();
        gl::Viewport(x, y, width, height);
    });
}

}  // namespace

bool ContextRequest::is_defined() const {
    constexpr std::array kLastMinors{5, 1, 3};  // Of OpenGL 1, 2 and 3.
    return version.major >= 1 && version.minor >= 0 &&
           (version.major > std::ssize(kLastMinors) || version.minor <= kLastMinors[version.major - 1]);
}

bool grant(std::string_view function, const ContextRequest& request) {
    std::string lacking;
    if (request.embedded) {
        lacking = "OpenGL ES " + request.version.text();
    } else if (request.version > driver::newest_version()) {
        lacking = "OpenGL " + request.version.text();
    } else if (request.robust) {
        lacking = "GL_ARB_robustness";
    } else {
        return true;
    }
    live::note_refusal(function, lacking);
    return false;
}

RenderContext::RenderContext(Display* owner, const Config& context_config, const RenderContext* share)
    : display(owner),
      config(context_config),
      state(live::driver().create_context(config.buffers, share != nullptr ? share->state : nullptr)) {}

RenderContext::~RenderContext() { live::driver().destroy_context(state); }

const Current& current() { return threads()[std::this_thread::get_id()]; }

bool is_current_in_another_thread(const Surface& surface) {
    return std::ranges::any_of(threads(), [&surface](const auto& thread) {
        return thread.first != std::this_thread::get_id() &&
               (thread.second.draw.get() == &surface || thread.second.read.get() == &surface);
    });
}

void make_current(const Current& next) {
    follow_windows_of(next);
    show_drawing();
    bind(next);
    if (next.context) live::at_thread_exit(forget_thread);
}

void forget_current_display(Display* display) {
    for (auto& [thread, bound] : threads()) {
        if (bound.display == display) bound.display = nullptr;
    }
}

void finish() {
    gl::Finish();
    show_drawing();
    follow_windows();  // Its round trip also waits for the X server to have drawn the image.
}

void follow_windows() {
    if (may_touch_buffers()) follow_windows_of(current());
}

void* gl_function(std::string_view name) {
    if (name == "glFlush") return reinterpret_cast<void*>(&flush);
    if (name == "glFinish") return reinterpret_cast<void*>(+[] { live::locked(finish); });
    if (name == "glViewport") return reinterpret_cast<void*>(&viewport);
    void* supported = live::find_entry_point(name);
    return supported != nullptr ? supported : live::stand_in_for(name);
}

}  // namespace ochre::window
