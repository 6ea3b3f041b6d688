// GLX, EGL and WGL calls, and the text format's own, in terms of WindowSystem.
#include <GL/gl.h>
#include <GL/glext.h>

#include <algorithm>
#include <array>

#include "replay/arguments.hpp"
#include "replay/window_system.hpp"

namespace ochre::replay {
namespace {

constexpr std::int64_t kGlxRgba = 4;
constexpr std::int64_t kGlxDoubleBuffer = 5;
constexpr std::int64_t kGlxStereo = 6;
constexpr std::int64_t kGlxUseGl = 1;
constexpr std::int64_t kGlxColorIndexType = 0x8015;
constexpr std::int64_t kEglOpenGlApi = 0x30A2;

// Places of members in XVisualInfo and PIXELFORMATDESCRIPTOR.
constexpr std::size_t kVisualId = 1;
constexpr std::size_t kPixelType = 3;

Handle handle(const Value& value) { return value.is_number() ? value.as_integer() : 0; }
Handle handle(const Arguments& a, int index) { return handle(a.call().arguments[index]); }

std::int64_t member(const Call& call, const Value& structure, std::size_t place) {
    const auto members = call.numbers(structure);
    return place < members.size() ? Value::truncate(members[place]) : 0;
}

bool failed(const Arguments& a) { return a.call().result.is_number() && a.call().result.as_integer() == 0; }

void note_visual(const Arguments& a, Handle visual, bool color_index) {
    auto& visuals = a.windows().requests.index_visuals;
    if (color_index) {
        visuals.insert(visual);
    } else {
        visuals.erase(visual);
    }
}

void create(const Arguments& a, Handle share, bool color_index) {
    a.windows().create_context(handle(a.call().result), share, color_index);
}

void glx_choose_visual(Arguments& a) {
    const auto list = a.call().numbers(a.call().arguments[2]);
    bool rgba = false;
    for (std::size_t i = 0; i < list.size() && list[i] != 0; ++i) {
        rgba = rgba || list[i] == kGlxRgba;
        const bool stands_alone =
            list[i] == kGlxRgba || list[i] == kGlxDoubleBuffer || list[i] == kGlxStereo || list[i] == kGlxUseGl;
        if (!stands_alone) ++i;
    }
    note_visual(a, member(a.call(), a.call().result, kVisualId), !rgba);
}

void glx_create_context(Arguments& a) {
    const Handle visual = member(a.call(), a.call().arguments[1], kVisualId);
    create(a, handle(a, 2), a.windows().requests.index_visuals.contains(visual));
}

void glx_create_new_context(Arguments& a) { create(a, handle(a, 3), handle(a, 2) == kGlxColorIndexType); }

void glx_create_context_attribs(Arguments& a) {
    const auto list = a.call().numbers(a.call().arguments[4]);
    create(a, handle(a, 2), std::ranges::count(list, kGlxColorIndexType) != 0);
}

void egl_bind_api(Arguments& a) {
    if (!failed(a)) a.windows().requests.egl_is_opengl = handle(a, 0) == kEglOpenGlApi;
}

void egl_create_context(Arguments& a) {
    create(a, handle(a, 2), false);
    auto& requests = a.windows().requests;
    if (!requests.egl_is_opengl) requests.other_api_contexts.insert(handle(a.call().result));
}

template <int kDescriptor>
void wgl_pixel_format(Arguments& a) {
    const Value& descriptor = a.call().arguments[kDescriptor];
    if (descriptor.has_data()) note_visual(a, handle(a, 0), member(a.call(), descriptor, kPixelType) == 1);
}

template <bool kShares>
void wgl_create_context(Arguments& a) {
    create(a, kShares ? handle(a, 1) : 0, a.windows().requests.index_visuals.contains(handle(a, 0)));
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
void swap(Arguments& a) {
    a.windows().swap_buffers(a.call(), handle(a, kWindow));
}

void swap_current(Arguments& a) { a.windows().swap_buffers(a.call(), std::nullopt); }

/// A surface is made when it is first current, since only then is its size known.
void create_surface(Arguments& a) { a.windows().destroy_window(handle(a.call().result)); }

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
    a.windows().open_window(a.call().thread, visual, a.get<std::int64_t>(0), a.get<std::int64_t>(1));
}

void ochre_display_palette(Arguments& a) {
    const auto first = a.get<std::int64_t>(0);
    const auto rgb = a.call().arguments[1].has_data() ? a.data(1, GL_UNSIGNED_BYTE) : std::span<const std::uint8_t>();
    if (rgb.empty() || rgb.size() % 3 != 0) a.refuse(1, "must be an array with red, green and blue for each entry");
    if (first < 0 || first > 256 - std::ssize(rgb) / 3) a.refuse(0, "puts entries outside the palette's 256");
    a.windows().bind(a.call());
    a.windows().driver().load_display_palette(first, rgb);
}

/// Recorded calls need no names for their parameters, nor arguments past the last one that is read.
constexpr Function recorded(std::string_view name, std::uint8_t arity, void (*play)(Arguments&)) {
    return {name, Function::Role::kWindow, arity, play};
}

constexpr std::array kFunctions{
    Function{"ochreWindow", Function::Role::kWindow, 4, ochre_window, "width, height, color, depth"},
    Function{"ochreDisplayPalette", Function::Role::kWindow, 2, ochre_display_palette, "first, rgb"},
    recorded("ochreSwap", 0, swap_current),
    recorded("glutSwapBuffers", 0, swap_current),

    recorded("glXChooseVisual", 3, glx_choose_visual),
    recorded("glXCreateContext", 3, glx_create_context),
    recorded("glXCreateNewContext", 4, glx_create_new_context),
    recorded("glXCreateContextWithConfigSGIX", 4, glx_create_new_context),
    recorded("glXCreateContextAttribsARB", 5, glx_create_context_attribs),
    recorded("glXDestroyContext", 2, destroy_context<1>),
    recorded("glXCreatePbuffer", 0, create_surface),
    recorded("glXDestroyPbuffer", 2, destroy_window<1>),
    recorded("glXDestroyWindow", 2, destroy_window<1>),
    recorded("glXMakeCurrent", 3, make_current<2, 1, 1>),
    recorded("glXMakeContextCurrent", 4, make_current<3, 1, 2>),
    recorded("glXMakeCurrentReadSGI", 4, make_current<3, 1, 2>),
    recorded("glXSwapBuffers", 2, swap<1>),
    recorded("glXSwapBuffersMscOML", 2, swap<1>),

    recorded("eglBindAPI", 1, egl_bind_api),
    recorded("eglCreateContext", 3, egl_create_context),
    recorded("eglDestroyContext", 2, destroy_context<1>),
    recorded("eglCreateWindowSurface", 0, create_surface),
    recorded("eglCreatePlatformWindowSurface", 0, create_surface),
    recorded("eglCreatePlatformWindowSurfaceEXT", 0, create_surface),
    recorded("eglCreatePbufferSurface", 0, create_surface),
    recorded("eglDestroySurface", 2, destroy_window<1>),
    recorded("eglMakeCurrent", 4, make_current<3, 1, 2>),
    recorded("eglSwapBuffers", 2, swap<1>),
    recorded("eglSwapBuffersWithDamageEXT", 2, swap<1>),
    recorded("eglSwapBuffersWithDamageKHR", 2, swap<1>),

    recorded("wglChoosePixelFormat", 2, wgl_pixel_format<1>),
    recorded("wglSetPixelFormat", 3, wgl_pixel_format<2>),
    recorded("wglCreateContext", 1, wgl_create_context<false>),
    recorded("wglCreateLayerContext", 1, wgl_create_context<false>),
    recorded("wglCreateContextAttribsARB", 2, wgl_create_context<true>),
    recorded("wglShareLists", 2, wgl_share_lists),
    recorded("wglDeleteContext", 1, destroy_context<0>),
    recorded("wglMakeCurrent", 2, make_current<1, 0, 0>),
    recorded("wglMakeContextCurrentARB", 3, make_current<2, 0, 1>),
    recorded("wglSwapBuffers", 1, swap<0>),
    recorded("wglSwapLayerBuffers", 1, swap<0>),
};

}  // namespace

std::span<const Function> window_functions() { return kFunctions; }

}  // namespace ochre::replay
