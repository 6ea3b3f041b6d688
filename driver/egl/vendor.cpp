// What libglvnd sees of EGL.
#include <algorithm>
#include <utility>
#include <vector>

#include "driver/egl/functions.hpp"
#include "driver/live/entry_points.hpp"
#include "driver/window/notes.hpp"
// After EGL's own headers.
#include <glvnd/libeglabi.h>

namespace ochre::egl {
namespace {

const __EGLapiExports* libglvnd = nullptr;
thread_local constinit EGLint last_error = EGL_SUCCESS;

template <auto kFunction>
struct Guarded;

template <class Result, class... Args, Result (*kFunction)(Args...)>
struct Guarded<kFunction> {
    static Result call(Args... args) {
        return live::locked([=] {
            last_error = EGL_SUCCESS;
            try {
                return kFunction(args...);
            } catch (const Error& error) {
                last_error = error.code;
                return Result();
            }
        });
    }
};

template <auto kFunction>
void* entry() {
    return reinterpret_cast<void*>(&Guarded<kFunction>::call);
}

EGLint get_error() { return std::exchange(last_error, EGL_SUCCESS); }

EGLContext create_context_of_bound_api(EGLDisplay display, EGLConfig config, EGLContext share,
                                       const EGLint* attributes) {
    return create_context(libglvnd->getCurrentApi(), display, config, share, attributes);
}

/// libglvnd calls this even if the thread's context is GLX's.
EGLBoolean release_thread() {
    if (libglvnd->getCurrentContext() != EGL_NO_CONTEXT) window::make_current({});
    return EGL_TRUE;
}

/// The eglCreatePlatform functions take a pointer to the drawable, and their newer forms take wider attributes.
template <auto kCreate, class Value>
EGLSurface create_for_platform(EGLDisplay display, EGLConfig config, const XID* native, const Value* attributes) {
    std::vector<EGLint> list;
    for (; attributes != nullptr && attributes[0] != EGL_NONE; attributes += 2) {
        list.insert(list.end(), attributes, attributes + 2);
    }
    list.push_back(EGL_NONE);
    return kCreate(display, config, native != nullptr ? *native : None, list.data());
}

void* get_proc_address(const char* text) {
    static const live::EntryPoint kOwn[] = {
        {"eglGetError", reinterpret_cast<void*>(&get_error)},
        {"eglInitialize", entry<initialize>()},
        {"eglTerminate", entry<terminate>()},
        {"eglQueryString", entry<query_string>()},
        {"eglReleaseThread", entry<release_thread>()},
        {"eglGetConfigs", entry<get_configs>()},
        {"eglChooseConfig", entry<choose_config>()},
        {"eglGetConfigAttrib", entry<get_config_attrib>()},
        {"eglCreateContext", entry<create_context_of_bound_api>()},
        {"eglDestroyContext", entry<destroy_context>()},
        {"eglQueryContext", entry<query_context>()},
        {"eglMakeCurrent", entry<make_current>()},
        {"eglWaitClient", entry<wait_client>()},
        {"eglWaitGL", entry<wait_client>()},
        {"eglWaitNative", entry<wait_native>()},
        {"eglCreateWindowSurface", entry<create_window_surface>()},
        {"eglCreatePlatformWindowSurface", entry<create_for_platform<create_window_surface, EGLAttrib>>()},
        {"eglCreatePlatformWindowSurfaceEXT", entry<create_for_platform<create_window_surface, EGLint>>()},
        {"eglCreatePixmapSurface", entry<create_pixmap_surface>()},
        {"eglCreatePlatformPixmapSurface", entry<create_for_platform<create_pixmap_surface, EGLAttrib>>()},
        {"eglCreatePlatformPixmapSurfaceEXT", entry<create_for_platform<create_pixmap_surface, EGLint>>()},
        {"eglCreatePbufferSurface", entry<create_pbuffer_surface>()},
        {"eglCreatePbufferFromClientBuffer", entry<create_pbuffer_from_client_buffer>()},
        {"eglDestroySurface", entry<destroy_surface>()},
        {"eglQuerySurface", entry<query_surface>()},
        {"eglSurfaceAttrib", entry<surface_attrib>()},
        {"eglBindTexImage", entry<bind_or_release_tex_image>()},
        {"eglReleaseTexImage", entry<bind_or_release_tex_image>()},
        {"eglSwapBuffers", entry<swap_buffers>()},
        {"eglSwapInterval", entry<swap_interval>()},
        {"eglCopyBuffers", entry<copy_buffers>()},
    };
    const std::string_view name = text;
    if (!name.starts_with("egl")) return window::gl_function(name);
    const auto* own = std::ranges::find(kOwn, name, &live::EntryPoint::name);
    return own != std::end(kOwn) ? own->function : nullptr;
}

}  // namespace
}  // namespace ochre::egl

// NOLINTNEXTLINE(bugprone-reserved-identifier): libglvnd chose the name.
EGLBoolean __egl_Main(uint32_t version, const __EGLapiExports* exports, __EGLvendorInfo* /*vendor*/,
                      __EGLapiImports* imports) {
    using namespace ochre::egl;
    if (EGL_VENDOR_ABI_GET_MAJOR_VERSION(version) != EGL_VENDOR_ABI_MAJOR_VERSION) return EGL_FALSE;
    ochre::window::leave_note("");
    libglvnd = exports;
    imports->getPlatformDisplay = Guarded<get_platform_display>::call;
    imports->getSupportsAPI = [](EGLenum api) -> EGLBoolean { return api == EGL_OPENGL_API; };
    imports->getVendorString = [](int name) {
        return name == __EGL_VENDOR_STRING_PLATFORM_EXTENSIONS ? kPlatformExtensions : nullptr;
    };
    imports->getProcAddress = get_proc_address;
    // These two are for the functions of display extensions, of which there are none.
    imports->getDispatchAddress = [](const char* /*name*/) -> void* { return nullptr; };
    imports->setDispatchIndex = [](const char* /*name*/, int /*index*/) {};
    return EGL_TRUE;
}
