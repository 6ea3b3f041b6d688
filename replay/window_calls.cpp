// The GLX, EGL and WGL calls on contexts and drawables, and the text format's own.
#include <GL/gl.h>
#include <GL/glext.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "replay/recorded_values.hpp"
#include "replay/window_system.hpp"

namespace ochre::replay {
namespace {

constexpr std::int64_t kGlxColorIndexType = 0x8015;
constexpr std::int64_t kGlxPbufferHeight = 0x8040;
constexpr std::int64_t kGlxPbufferWidth = 0x8041;
constexpr std::int64_t kEglHeight = 0x3056;
constexpr std::int64_t kEglWidth = 0x3057;
constexpr std::int64_t kEglSingleBuffer = 0x3085;
constexpr std::int64_t kEglRenderBuffer = 0x3086;
constexpr std::int64_t kEglOpenGlApi = 0x30A2;

WindowSystem::Requests& requests(const Arguments& a) { return a.windows().requests; }

/// Empty without a config.
std::optional<driver::Visual> config_in(const Arguments& a, int index) {
    if (handle(a, index) == 0) return std::nullopt;
    return requests(a).formats.of_config(handle(a, index));
}

driver::Visual x_visual_in(const Arguments& a, int index) {
    return requests(a).formats.of_x_visual(member(numbers(a, index), kVisualId),
                                           member(numbers(a, index), kVisualDepth));
}

std::optional<driver::Visual> single_buffered(std::optional<driver::Visual> visual) {
    if (visual) visual->double_buffered = false;
    return visual;
}

/// Empty if the list of attributes gives no size.
std::optional<Size> size_in(std::span<const double> list, std::int64_t width_name, std::int64_t height_name,
                            std::int64_t end) {
    const auto width = find_attribute(list, width_name, end);
    const auto height = find_attribute(list, height_name, end);
    if (!width || !height) return std::nullopt;
    return Size{*width, *height};
}

void glx_create_context(Arguments& a) { a.windows().create_context(result(a), handle(a, 2), x_visual_in(a, 1)); }

void glx_create_for_config(const Arguments& a, Handle share, bool color_index) {
    std::optional<driver::Visual> visual = config_in(a, 1);
    if (color_index) {
        visual = visual.value_or(driver::Visual{});
        visual->color = driver::ColorBuffer::kIndex8;
    }
    a.windows().create_context(result(a), share, visual);
}

void glx_create_new_context(Arguments& a) {
    glx_create_for_config(a, handle(a, 3), handle(a, 2) == kGlxColorIndexType);
}

void glx_create_context_attribs(Arguments& a) {
    glx_create_for_config(a, handle(a, 2), std::ranges::count(numbers(a, 4), kGlxColorIndexType) != 0);
}

void glx_create_window(Arguments& a) { a.windows().create_window(result(a), {config_in(a, 1)}); }

void glx_create_pbuffer(Arguments& a) {
    const auto size = size_in(numbers(a, 2), kGlxPbufferWidth, kGlxPbufferHeight, 0);
    a.windows().create_window(result(a), {config_in(a, 1), size, true});
}

/// GLX_SGIX_pbuffer and WGL_ARB_pbuffer both take a format, a width and a height.
void create_sized_pbuffer(Arguments& a) {
    const bool has_size = a.call().arguments[3].is_number();
    const auto size = has_size ? std::optional(Size{handle(a, 2), handle(a, 3)}) : std::nullopt;
    a.windows().create_window(result(a), {config_in(a, 1), size, true});
}

void create_pixmap(Arguments& a) { a.windows().create_window(result(a), {single_buffered(config_in(a, 1))}); }

void glx_create_pixmap_for_visual(Arguments& a) {
    a.windows().create_window(result(a), {single_buffered(x_visual_in(a, 1))});
}

void egl_bind_api(Arguments& a) {
    if (failed(a)) return;
    if (handle(a, 0) == kEglOpenGlApi) {
        requests(a).egl_opengl_threads.insert(a.call().thread);
    } else {
        requests(a).egl_opengl_threads.erase(a.call().thread);
    }
}

void egl_create_context(Arguments& a) {
    a.windows().create_context(result(a), handle(a, 2), config_in(a, 1));
    if (!requests(a).egl_opengl_threads.contains(a.call().thread)) requests(a).other_api_contexts.insert(result(a));
}

void egl_create_window(Arguments& a) {
    const bool single = find_attribute(numbers(a, 3), kEglRenderBuffer, kEglNone) == kEglSingleBuffer;
    a.windows().create_window(result(a), {single ? single_buffered(config_in(a, 1)) : config_in(a, 1)});
}

void egl_create_pbuffer(Arguments& a) {
    const auto size = size_in(numbers(a, 2), kEglWidth, kEglHeight, kEglNone);
    a.windows().create_window(result(a), {single_buffered(config_in(a, 1)), size, true});
}

/// GetDC may give a window another device context each time, and is not recorded. So one that has had neither a pixel
/// format nor a context of its own stands for the window that `context` was last used with.
Handle wgl_window(const Arguments& a, Handle device_context, Handle context) {
    const WindowSystem::Requests& known = requests(a);
    if (known.window_by_device_context.contains(device_context))
        return known.window_by_device_context.at(device_context);
    return known.window_by_wgl_context.contains(context) ? known.window_by_wgl_context.at(context) : device_context;
}

template <bool kShares>
void wgl_create_context(Arguments& a) {
    WindowSystem::Requests& known = requests(a);
    const Handle device_context = handle(a, 0);
    a.windows().create_context(result(a), kShares ? handle(a, 1) : 0, known.formats.of_device_context(device_context));
    known.window_by_wgl_context[result(a)] =
        known.window_by_device_context.try_emplace(device_context, device_context).first->second;
}

/// Unlike GLX and EGL, WGL lets go of the current context when it fails.
template <int kContext, int kRead>
void wgl_make_current(Arguments& a) {
    const Handle context = failed(a) ? 0 : handle(a, kContext);
    const Handle draw = wgl_window(a, handle(a, 0), context);
    if (context != 0) requests(a).window_by_wgl_context[context] = draw;
    a.windows().make_current(a.call().thread, context, draw, wgl_window(a, handle(a, kRead), context));
}

void wgl_swap(Arguments& a) {
    if (!failed(a)) a.windows().swap_buffers(a.call(), wgl_window(a, handle(a, 0), 0));
}

void wgl_create_pbuffer(Arguments& a) {
    create_sized_pbuffer(a);
    requests(a).formats.config_by_device_context[result(a)] = handle(a, 1);
}

void wgl_get_pbuffer_dc(Arguments& a) {
    const Handle pbuffer = handle(a, 0);
    if (pbuffer == 0) return;
    auto& configs = requests(a).formats.config_by_device_context;
    configs[result(a)] = configs[pbuffer];
    requests(a).window_by_device_context[result(a)] = pbuffer;
}

void wgl_share_lists(Arguments& a) {
    if (!failed(a)) a.windows().share_lists(handle(a, 0), handle(a, 1));
}

template <int kContext, int kDraw, int kRead>
void make_current(Arguments& a) {
    if (!failed(a)) a.windows().make_current(a.call().thread, handle(a, kContext), handle(a, kDraw), handle(a, kRead));
}

template <int kContext>
void destroy_context(Arguments& a) {
    a.windows().destroy_context(handle(a, kContext));
}

template <int kWindow>
void destroy_window(Arguments& a) {
    a.windows().destroy_window(handle(a, kWindow));
}

template <int kWindow>
void swap_window(Arguments& a) {
    a.windows().swap_buffers(a.call(), handle(a, kWindow));
}

void swap_current(Arguments& a) { a.windows().swap_buffers(a.call(), std::nullopt); }

/// Empty if a text trace leaves it out.
std::optional<std::int64_t> interval_in(const Arguments& a, int index) {
    if (!a.call().arguments[index].is_number()) return std::nullopt;
    return static_cast<GLint>(handle(a, index));
}

// With the swap_control_tear extensions, a negative interval lets a late frame skip the wait. Here it waits.

void glx_swap_interval_ext(Arguments& a) {
    if (const auto interval = interval_in(a, 2))
        a.windows().set_swap_interval(a.call(), handle(a, 1), std::abs(*interval));
}

void wgl_swap_interval(Arguments& a) {
    const auto interval = interval_in(a, 0);
    if (interval && !failed(a)) a.windows().set_swap_interval(a.call(), std::nullopt, std::abs(*interval));
}

/// An interval under `kLeast` is an error.
template <int kLeast>
void glx_swap_interval(Arguments& a) {
    const auto interval = interval_in(a, 0);
    if (interval && *interval >= kLeast) a.windows().set_swap_interval(a.call(), std::nullopt, *interval);
}

void egl_swap_interval(Arguments& a) {
    const auto interval = interval_in(a, 1);
    if (interval && !failed(a)) a.windows().set_swap_interval(a.call(), std::nullopt, *interval);
}

void end_frame(Arguments& a) { a.windows().end_frame(); }

void ochre_window(Arguments& a) {
    driver::Visual visual;
    switch (a.get<GLenum>(2)) {
        case GL_RGBA8:
            visual.color = driver::ColorBuffer::kRgba8888;
            break;
        case GL_RGB8:
            visual.color = driver::ColorBuffer::kRgb888;
            break;
        case GL_RGB565:
            visual.color = driver::ColorBuffer::kRgb565;
            break;
        case GL_COLOR_INDEX:
        case GL_COLOR_INDEX8_EXT:
            visual.color = driver::ColorBuffer::kIndex8;
            break;
        default:
            a.refuse(2, "must be GL_RGBA8, GL_RGB8, GL_RGB565 or GL_COLOR_INDEX");
    }
    switch (a.get<GLenum>(3)) {
        case GL_NONE:
            visual.depth = driver::DepthBuffer::kNone;
            break;
        case GL_DEPTH_COMPONENT16:
            visual.depth = driver::DepthBuffer::kDepth16;
            break;
        case GL_DEPTH_COMPONENT24:
            visual.depth = driver::DepthBuffer::kDepth24;
            break;
        case GL_DEPTH24_STENCIL8:
            visual.depth = driver::DepthBuffer::kDepth24Stencil8;
            break;
        default:
            a.refuse(3, "must be GL_NONE, GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24 or GL_DEPTH24_STENCIL8");
    }
    a.windows().open_window(a.call().thread, visual, {a.get<std::int64_t>(0), a.get<std::int64_t>(1)});
}

void ochre_display_palette(Arguments& a) {
    const auto first = a.get<std::int64_t>(0);
    const auto rgb = a.call().arguments[1].has_data() ? a.data(1, GL_UNSIGNED_BYTE) : std::span<const std::uint8_t>();
    if (rgb.empty() || rgb.size() % 3 != 0) a.refuse(1, "must be an array with red, green and blue for each entry");
    if (first < 0 || first > 256 - std::ssize(rgb) / 3) a.refuse(0, "puts entries outside the palette's 256");
    a.windows().bind(a.call());
    a.windows().driver().load_display_palette(first, rgb);
}

constexpr std::array kWindowFunctions{
    Function{"ochreWindow", Function::Role::kWindow, 4, ochre_window, "width, height, color, depth"},
    Function{"ochreDisplayPalette", Function::Role::kWindow, 2, ochre_display_palette, "first, rgb"},
    recorded("ochreSwap", 0, swap_current),
    recorded("glutSwapBuffers", 0, swap_current),
    Function{"glFrameTerminatorGREMEDY", Function::Role::kState, 0, end_frame},

    recorded("glXCreateContext", 3, glx_create_context),
    recorded("glXCreateNewContext", 4, glx_create_new_context),
    recorded("glXCreateContextWithConfigSGIX", 4, glx_create_new_context),
    recorded("glXCreateContextAttribsARB", 5, glx_create_context_attribs),
    recorded("glXDestroyContext", 2, destroy_context<1>),
    recorded("glXCreateWindow", 0, 2, glx_create_window),
    recorded("glXCreatePbuffer", 0, 3, glx_create_pbuffer),
    recorded("glXCreateGLXPbufferSGIX", 0, 4, create_sized_pbuffer),
    recorded("glXCreatePixmap", 0, 2, create_pixmap),
    recorded("glXCreateGLXPixmap", 0, 2, glx_create_pixmap_for_visual),
    recorded("glXDestroyGLXPbufferSGIX", 0, 2, destroy_window<1>),
    recorded("glXDestroyPixmap", 0, 2, destroy_window<1>),
    recorded("glXDestroyGLXPixmap", 0, 2, destroy_window<1>),
    recorded("glXDestroyPbuffer", 2, destroy_window<1>),
    recorded("glXDestroyWindow", 2, destroy_window<1>),
    recorded("glXMakeCurrent", 3, make_current<2, 1, 1>),
    recorded("glXMakeContextCurrent", 4, make_current<3, 1, 2>),
    recorded("glXMakeCurrentReadSGI", 4, make_current<3, 1, 2>),
    recorded("glXSwapBuffers", 2, swap_window<1>),
    recorded("glXSwapBuffersMscOML", 2, swap_window<1>),
    recorded("glXSwapIntervalEXT", 0, 3, glx_swap_interval_ext),
    recorded("glXSwapIntervalMESA", 0, 1, glx_swap_interval<0>),
    recorded("glXSwapIntervalSGI", 0, 1, glx_swap_interval<1>),

    recorded("eglBindAPI", 1, egl_bind_api),
    recorded("eglCreateContext", 3, egl_create_context),
    recorded("eglDestroyContext", 2, destroy_context<1>),
    recorded("eglCreateWindowSurface", 0, 4, egl_create_window),
    recorded("eglCreatePlatformWindowSurface", 0, 4, egl_create_window),
    recorded("eglCreatePlatformWindowSurfaceEXT", 0, 4, egl_create_window),
    recorded("eglCreatePbufferSurface", 0, 3, egl_create_pbuffer),
    recorded("eglCreatePixmapSurface", 0, 2, create_pixmap),
    recorded("eglDestroySurface", 2, destroy_window<1>),
    recorded("eglMakeCurrent", 4, make_current<3, 1, 2>),
    recorded("eglSwapBuffers", 2, swap_window<1>),
    recorded("eglSwapBuffersWithDamageEXT", 2, swap_window<1>),
    recorded("eglSwapBuffersWithDamageKHR", 2, swap_window<1>),
    recorded("eglSwapInterval", 0, 2, egl_swap_interval),

    recorded("wglCreateContext", 1, wgl_create_context<false>),
    recorded("wglCreateLayerContext", 1, wgl_create_context<false>),
    recorded("wglCreateContextAttribsARB", 2, wgl_create_context<true>),
    recorded("wglShareLists", 2, wgl_share_lists),
    recorded("wglDeleteContext", 1, destroy_context<0>),
    recorded("wglCreatePbufferARB", 0, 4, wgl_create_pbuffer),
    recorded("wglGetPbufferDCARB", 0, 1, wgl_get_pbuffer_dc),
    recorded("wglDestroyPbufferARB", 0, 1, destroy_window<0>),
    recorded("wglMakeCurrent", 2, wgl_make_current<1, 0>),
    recorded("wglMakeContextCurrentARB", 3, wgl_make_current<2, 1>),
    recorded("wglSwapBuffers", 1, wgl_swap),
    recorded("wglSwapLayerBuffers", 1, wgl_swap),
    recorded("wglSwapIntervalEXT", 0, 1, wgl_swap_interval),
};

}  // namespace

std::span<const Function> window_functions() { return kWindowFunctions; }

}  // namespace ochre::replay
