// What libglvnd sees of GLX.
#include <algorithm>
#include <optional>
#include <type_traits>

#include "driver/glx/functions.hpp"
#include "driver/glx/objects.hpp"
#include "driver/live/entry_points.hpp"
#include "driver/window/notes.hpp"
// After the C++ headers, as Xlibint.h defines min and max.
#include <X11/Xlibint.h>
#include <glvnd/libglxabi.h>

namespace ochre::glx {
namespace {

void raise_error(Display* display, const ProtocolError& cause, int minor_opcode) {
    int major_opcode = 0;
    int first_event = 0;
    int first_error = 0;
    XQueryExtension(display, GLX_EXTENSION_NAME, &major_opcode, &first_event, &first_error);
    LockDisplay(display);
    xError error{.type = X_Error,
                 .errorCode = static_cast<BYTE>(cause.code + (cause.is_core ? 0 : first_error)),
                 .sequenceNumber = static_cast<CARD16>(display->request),
                 .resourceID = static_cast<CARD32>(cause.resource),
                 .minorCode = static_cast<CARD16>(minor_opcode),
                 .majorCode = static_cast<CARD8>(major_opcode)};
    _XError(display, &error);
    UnlockDisplay(display);
}

template <class... Rest>
Display* display_among(Display* display, Rest... /*rest*/) {
    return display;
}

template <class... Args>
Display* display_among(Args... /*args*/) {
    return current().display;
}

template <auto kFunction, int kOpcode>
struct Guarded;

template <class Result, class... Args, Result (*kFunction)(Args...), int kOpcode>
struct Guarded<kFunction, kOpcode> {
    static Result call(Args... args) {
        return live::locked([=] {
            try {
                return kFunction(args...);
            } catch (const ProtocolError& error) {
                raise_error(display_among(args...), error, kOpcode);
                return Result();
            }
        });
    }
};

template <auto kFunction, int kOpcode = 0>
void* entry() {
    return reinterpret_cast<void*>(&Guarded<kFunction, kOpcode>::call);
}

void* glx_function(std::string_view name) {
    static const live::EntryPoint kOwn[] = {
        {"glXChooseVisual", entry<choose_visual>()},
        {"glXGetConfig", entry<get_config>()},
        {"glXGetFBConfigs", entry<get_fb_configs, X_GLXGetFBConfigs>()},
        {"glXChooseFBConfig", entry<choose_fb_config, X_GLXGetFBConfigs>()},
        {"glXGetFBConfigAttrib", entry<get_fb_config_attrib, X_GLXGetFBConfigs>()},
        {"glXGetVisualFromFBConfig", entry<get_visual_from_fb_config, X_GLXGetFBConfigs>()},
        {"glXGetClientString", entry<get_client_string>()},
        {"glXQueryServerString", entry<query_server_string>()},
        {"glXQueryExtensionsString", entry<query_extensions_string>()},
        {"glXCreateContext", entry<create_context, X_GLXCreateContext>()},
        {"glXCreateNewContext", entry<create_new_context, X_GLXCreateNewContext>()},
        {"glXCreateContextAttribsARB", entry<create_context_attribs, X_GLXCreateContextAttribsARB>()},
        {"glXDestroyContext", entry<destroy_context, X_GLXDestroyContext>()},
        {"glXCopyContext", entry<copy_context, X_GLXCopyContext>()},
        {"glXIsDirect", entry<is_direct, X_GLXIsDirect>()},
        {"glXQueryContext", entry<query_context, X_GLXQueryContext>()},
        {"glXMakeCurrent", entry<make_current, X_GLXMakeCurrent>()},
        {"glXMakeContextCurrent", entry<make_context_current, X_GLXMakeContextCurrent>()},
        {"glXWaitGL", entry<window::finish>()},
        {"glXWaitX", entry<window::follow_windows>()},
        {"glXCreateWindow", entry<create_window, X_GLXCreateWindow>()},
        {"glXCreatePixmap", entry<create_pixmap, X_GLXCreatePixmap>()},
        {"glXCreateGLXPixmap", entry<create_glx_pixmap, X_GLXCreateGLXPixmap>()},
        {"glXCreatePbuffer", entry<create_pbuffer, X_GLXCreatePbuffer>()},
        {"glXDestroyWindow", entry<destroy_window, X_GLXDestroyWindow>()},
        {"glXDestroyPixmap", entry<destroy_pixmap, X_GLXDestroyPixmap>()},
        {"glXDestroyGLXPixmap", entry<destroy_pixmap, X_GLXDestroyGLXPixmap>()},
        {"glXDestroyPbuffer", entry<destroy_pbuffer, X_GLXDestroyPbuffer>()},
        {"glXQueryDrawable", entry<query_drawable, X_GLXGetDrawableAttributes>()},
        {"glXSelectEvent", entry<select_event, X_GLXChangeDrawableAttributes>()},
        {"glXGetSelectedEvent", entry<get_selected_event, X_GLXGetDrawableAttributes>()},
        {"glXSwapBuffers", entry<swap_buffers, X_GLXSwapBuffers>()},
        {"glXUseXFont", entry<use_x_font, X_GLXUseXFont>()},
        {"glXSwapIntervalEXT", entry<swap_interval_ext, X_GLXVendorPrivate>()},
        {"glXSwapIntervalSGI", entry<swap_interval_sgi>()},
        {"glXSwapIntervalMESA", entry<swap_interval_mesa>()},
        {"glXGetSwapIntervalMESA", entry<get_swap_interval_mesa>()},
    };
    const auto* own = std::ranges::find(kOwn, name, &live::EntryPoint::name);
    return own != std::end(kOwn) ? own->function : nullptr;
}

void* get_proc_address(const GLubyte* text) {
    const std::string_view name = reinterpret_cast<const char*>(text);
    return name.starts_with("glX") ? glx_function(name) : window::gl_function(name);
}

/// For the functions of GLX extensions. libglvnd loads ochre only as its sole vendor, so they need no dispatch.
void* get_dispatch_address(const GLubyte* text) {
    const std::string_view name = reinterpret_cast<const char*>(text);
    void* own = glx_function(name);
    return own != nullptr ? own : live::stand_in_for(name);
}

}  // namespace
}  // namespace ochre::glx

// NOLINTNEXTLINE(bugprone-reserved-identifier): libglvnd chose the name.
Bool __glx_Main(uint32_t version, const __GLXapiExports* /*exports*/, __GLXvendorInfo* /*vendor*/,
                __GLXapiImports* imports) {
    if (GLX_VENDOR_ABI_GET_MAJOR_VERSION(version) != GLX_VENDOR_ABI_MAJOR_VERSION) return False;
    ochre::window::leave_note("");
    imports->isScreenSupported = [](Display* /*display*/, int /*screen*/) -> Bool { return True; };
    imports->getProcAddress = ochre::glx::get_proc_address;
    imports->getDispatchAddress = ochre::glx::get_dispatch_address;
    imports->setDispatchIndex = [](const GLubyte* /*name*/, int /*index*/) {};
    return True;
}
