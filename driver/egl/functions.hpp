// The EGL functions, with EGL's signatures. They run under a live::Lock and throw Error.
#pragma once

#include "driver/egl/objects.hpp"

namespace ochre::egl {

inline constexpr const char* kPlatformExtensions =
    "EGL_EXT_platform_x11 EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";

// display_functions.cpp
EGLDisplay get_platform_display(EGLenum platform, void* native, const EGLAttrib* attributes);
EGLBoolean initialize(EGLDisplay display, EGLint* major, EGLint* minor);
EGLBoolean terminate(EGLDisplay display);
const char* query_string(EGLDisplay display, EGLint name);

// config_functions.cpp
EGLBoolean get_configs(EGLDisplay display, EGLConfig* configs, EGLint room, EGLint* count);
EGLBoolean choose_config(EGLDisplay display, const EGLint* attributes, EGLConfig* configs, EGLint room, EGLint* count);
EGLBoolean get_config_attrib(EGLDisplay display, EGLConfig config, EGLint attribute, EGLint* value);

// context_functions.cpp
/// `api` is the one that the thread has bound.
EGLContext create_context(EGLenum api, EGLDisplay display, EGLConfig config, EGLContext share,
                          const EGLint* attributes);
EGLBoolean destroy_context(EGLDisplay display, EGLContext context);
EGLBoolean query_context(EGLDisplay display, EGLContext context, EGLint attribute, EGLint* value);
EGLBoolean make_current(EGLDisplay display, EGLSurface draw, EGLSurface read, EGLContext context);
EGLBoolean wait_client();
EGLBoolean wait_native(EGLint engine);

// surface_functions.cpp
EGLSurface create_window_surface(EGLDisplay display, EGLConfig config, EGLNativeWindowType native,
                                 const EGLint* attributes);
EGLSurface create_pixmap_surface(EGLDisplay display, EGLConfig config, EGLNativePixmapType native,
                                 const EGLint* attributes);
EGLSurface create_pbuffer_surface(EGLDisplay display, EGLConfig config, const EGLint* attributes);
EGLSurface create_pbuffer_from_client_buffer(EGLDisplay display, EGLenum type, EGLClientBuffer buffer, EGLConfig config,
                                             const EGLint* attributes);
EGLBoolean destroy_surface(EGLDisplay display, EGLSurface surface);
EGLBoolean query_surface(EGLDisplay display, EGLSurface surface, EGLint attribute, EGLint* value);
EGLBoolean surface_attrib(EGLDisplay display, EGLSurface surface, EGLint attribute, EGLint value);
EGLBoolean bind_or_release_tex_image(EGLDisplay display, EGLSurface surface, EGLint buffer);
EGLBoolean swap_buffers(EGLDisplay display, EGLSurface surface);
EGLBoolean swap_interval(EGLDisplay display, EGLint interval);
EGLBoolean copy_buffers(EGLDisplay display, EGLSurface surface, EGLNativePixmapType target);

/// EGL_BACK_BUFFER or EGL_SINGLE_BUFFER.
EGLint render_buffer_of(const Surface& surface);

}  // namespace ochre::egl
