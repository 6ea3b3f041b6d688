#include <utility>

#include "driver/egl/functions.hpp"

namespace ochre::egl {
namespace {

/// Throws the errors of EGL_KHR_create_context. The versions that ochre has know no profiles.
void check_request(EGLenum api, const EGLint* attributes) {
    const auto values =
        read_attributes(attributes, {{EGL_CONTEXT_MAJOR_VERSION, 1},
                                     {EGL_CONTEXT_MINOR_VERSION, 0},
                                     {EGL_CONTEXT_FLAGS_KHR, 0},
                                     {EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT},
                                     {EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, EGL_NO_RESET_NOTIFICATION},
                                     // EGL 1.5's forms of the flags.
                                     {EGL_CONTEXT_OPENGL_DEBUG, EGL_FALSE},
                                     {EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_FALSE},
                                     {EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_FALSE}});
    const auto has = [&values](EGLint flag, EGLint attribute) {
        return (values.at(EGL_CONTEXT_FLAGS_KHR) & flag) != 0 || values.at(attribute) != EGL_FALSE;
    };
    const window::ContextRequest request{
        .version = {values.at(EGL_CONTEXT_MAJOR_VERSION), values.at(EGL_CONTEXT_MINOR_VERSION)},
        .embedded = api != EGL_OPENGL_API,
        .robust = has(EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR, EGL_CONTEXT_OPENGL_ROBUST_ACCESS) ||
                  values.at(EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY) != EGL_NO_RESET_NOTIFICATION};
    if (!request.is_defined() || !window::grant("eglCreateContext", request) ||
        has(EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE)) {
        throw Error{EGL_BAD_MATCH};
    }
}

std::shared_ptr<Surface> usable_surface(const Screen& screen, EGLSurface handle) {
    const std::shared_ptr<Surface>& surface = screen.surface_from(handle);
    if (window::is_current_in_another_thread(*surface)) throw Error{EGL_BAD_ACCESS};
    return surface;
}

}  // namespace

EGLContext create_context(EGLenum api, EGLDisplay display, EGLConfig config, EGLContext share,
                          const EGLint* attributes) {
    Screen& screen = initialized(display);
    // First, as a program that needs another version often passes no config.
    check_request(api, attributes);
    auto context = std::make_shared<RenderContext>(
        screen.x, screen.config_from(config), share != EGL_NO_CONTEXT ? screen.context_from(share).get() : nullptr);
    EGLContext handle = context.get();
    screen.contexts.emplace(handle, std::move(context));
    return handle;
}

EGLBoolean destroy_context(EGLDisplay display, EGLContext context) {
    if (initialized(display).contexts.erase(context) == 0) throw Error{EGL_BAD_CONTEXT};
    return EGL_TRUE;
}

EGLBoolean query_context(EGLDisplay display, EGLContext context, EGLint attribute, EGLint* value) {
    const std::shared_ptr<RenderContext>& queried = initialized(display).context_from(context);
    const bool is_bound = current().context == queried && current().draw;
    return answer({{EGL_CONFIG_ID, queried->config.id},
                   {EGL_CONTEXT_CLIENT_TYPE, EGL_OPENGL_API},
                   {EGL_CONTEXT_CLIENT_VERSION, driver::newest_version().major},
                   {EGL_RENDER_BUFFER, is_bound ? render_buffer_of(*current().draw) : EGL_NONE}},
                  attribute, value);
}

EGLBoolean make_current(EGLDisplay display, EGLSurface draw, EGLSurface read, EGLContext context) {
    window::Current next;
    if (context != EGL_NO_CONTEXT) {
        const Screen& screen = initialized(display);
        next = {.context = screen.context_from(context), .display = screen.x};
        if (next.context->is_current && next.context != current().context) throw Error{EGL_BAD_ACCESS};
        if ((draw == EGL_NO_SURFACE) != (read == EGL_NO_SURFACE)) throw Error{EGL_BAD_MATCH};
        if (draw != EGL_NO_SURFACE) {
            next.draw = usable_surface(screen, draw);
            next.read = usable_surface(screen, read);
        }
    }
    window::make_current(next);
    return EGL_TRUE;
}

EGLBoolean wait_client() {
    window::finish();
    return EGL_TRUE;
}

EGLBoolean wait_native(EGLint engine) {
    if (engine != EGL_CORE_NATIVE_ENGINE) throw Error{EGL_BAD_PARAMETER};
    window::follow_windows();
    return EGL_TRUE;
}

}  // namespace ochre::egl
