#include <map>
#include <string>

#include "driver/egl/functions.hpp"
#include "driver/live/refusals.hpp"

namespace ochre::egl {
namespace {

[[noreturn]] void refuse_platform(EGLenum platform) {
    const std::map<EGLenum, std::string> extensions{{EGL_PLATFORM_DEVICE_EXT, "EGL_EXT_platform_device"},
                                                    {EGL_PLATFORM_GBM_KHR, "EGL_KHR_platform_gbm"},
                                                    {EGL_PLATFORM_WAYLAND_KHR, "EGL_KHR_platform_wayland"},
                                                    {EGL_PLATFORM_XCB_EXT, "EGL_EXT_platform_xcb"}};
    if (extensions.contains(platform)) live::note_refusal("eglGetPlatformDisplay", extensions.at(platform));
    throw Error{EGL_BAD_PARAMETER};
}

}  // namespace

/// libglvnd passes EGL_NONE for eglGetDisplay(EGL_DEFAULT_DISPLAY).
EGLDisplay get_platform_display(EGLenum platform, void* native, const EGLAttrib* attributes) {
    if (platform == EGL_NONE) {
        platform = *XDisplayName(nullptr) != '\0' ? EGL_PLATFORM_X11_KHR : EGL_PLATFORM_SURFACELESS_MESA;
    }
    if (platform == EGL_PLATFORM_X11_KHR) {
        const auto values = read_attributes(attributes, {{EGL_PLATFORM_X11_SCREEN_KHR, -1}});
        return &find_screen(platform, static_cast<Display*>(native), values.at(EGL_PLATFORM_X11_SCREEN_KHR));
    }
    if (platform != EGL_PLATFORM_SURFACELESS_MESA) refuse_platform(platform);
    if (native != nullptr) throw Error{EGL_BAD_PARAMETER};
    read_attributes(attributes, {});
    return &find_screen(platform, nullptr, -1);
}

EGLBoolean initialize(EGLDisplay display, EGLint* major, EGLint* minor) {
    open(screen_from(display));
    if (major != nullptr) *major = 1;
    if (minor != nullptr) *minor = 4;
    return EGL_TRUE;
}

EGLBoolean terminate(EGLDisplay display) {
    close(screen_from(display));
    return EGL_TRUE;
}

const char* query_string(EGLDisplay display, EGLint name) {
    if (display == EGL_NO_DISPLAY && name == EGL_EXTENSIONS) return "EGL_EXT_client_extensions EGL_EXT_platform_base";
    initialized(display);
    switch (name) {
        case EGL_VENDOR:
            return "ochre";
        case EGL_VERSION:
            return "1.4";
        case EGL_CLIENT_APIS:
            return "OpenGL";
        case EGL_EXTENSIONS:
            return "EGL_KHR_create_context EGL_KHR_get_all_proc_addresses EGL_KHR_surfaceless_context";
        default:
            throw Error{EGL_BAD_PARAMETER};
    }
}

}  // namespace ochre::egl
