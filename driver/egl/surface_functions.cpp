#include <algorithm>
#include <optional>
#include <stdexcept>
#include <utility>

#include "driver/egl/functions.hpp"

namespace ochre::egl {
namespace {

using Kind = Surface::Kind;

/// Those of every kind of surface, with `more`. Only their defaults can be had.
std::map<EGLint, EGLint> surface_attributes(const EGLint* list, std::map<EGLint, EGLint> more) {
    const std::map<EGLint, EGLint> fixed{{EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_LINEAR},
                                         {EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_sRGB},
                                         {EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE}};
    more.insert(fixed.begin(), fixed.end());
    std::map<EGLint, EGLint> values = read_attributes(list, std::move(more));
    if (!std::ranges::includes(values, fixed)) throw Error{EGL_BAD_MATCH};
    return values;
}

Config single_buffered(Config config) {
    config.buffers.double_buffered = false;
    return config;
}

EGLSurface add(Screen& screen, std::shared_ptr<Surface> surface) {
    if (!surface) throw Error{EGL_BAD_ALLOC};
    EGLSurface handle = surface.get();
    screen.surfaces.emplace(handle, std::move(surface));
    return handle;
}

/// Throws `otherwise` if there is no such drawable.
window::Geometry native_geometry(const Screen& screen, XID drawable, int screen_number, EGLint otherwise) {
    const auto size = screen.x != nullptr ? window::geometry_of(screen.x, drawable) : std::nullopt;
    if (!size) throw Error{otherwise};
    if (window::true_color_visual(screen.x, screen_number, size->depth) == nullptr) throw Error{EGL_BAD_MATCH};
    return *size;
}

EGLSurface add_native(Screen& screen, Kind kind, XID drawable, const Config& config) {
    const EGLint bad_drawable = kind == Kind::kWindow ? EGL_BAD_NATIVE_WINDOW : EGL_BAD_NATIVE_PIXMAP;
    const window::Geometry size = native_geometry(screen, drawable, config.screen, bad_drawable);
    if (window::colors_of(screen.x, drawable).has_value() != (kind == Kind::kWindow)) throw Error{bad_drawable};
    if (config.visual == 0) throw Error{EGL_BAD_MATCH};
    if (std::ranges::any_of(screen.surfaces,
                            [=](const auto& entry) { return entry.second->x_drawable() == drawable; })) {
        throw Error{EGL_BAD_ALLOC};
    }
    try {
        return add(screen, std::make_shared<Surface>(kind, drawable, config, size));
    } catch (const std::length_error&) {
        throw Error{EGL_BAD_ALLOC};
    }
}

}  // namespace

EGLint render_buffer_of(const Surface& surface) {
    return surface.config.buffers.double_buffered || surface.kind == Kind::kPbuffer ? EGL_BACK_BUFFER
                                                                                    : EGL_SINGLE_BUFFER;
}

EGLSurface create_window_surface(EGLDisplay display, EGLConfig config, EGLNativeWindowType native,
                                 const EGLint* attributes) {
    Screen& screen = initialized(display);
    const Config& chosen = screen.config_from(config);
    const EGLint buffer = surface_attributes(attributes, {{EGL_RENDER_BUFFER, EGL_BACK_BUFFER}}).at(EGL_RENDER_BUFFER);
    if (buffer != EGL_BACK_BUFFER && buffer != EGL_SINGLE_BUFFER) throw Error{EGL_BAD_ATTRIBUTE};
    return add_native(screen, Kind::kWindow, native, buffer == EGL_SINGLE_BUFFER ? single_buffered(chosen) : chosen);
}

EGLSurface create_pixmap_surface(EGLDisplay display, EGLConfig config, EGLNativePixmapType native,
                                 const EGLint* attributes) {
    Screen& screen = initialized(display);
    surface_attributes(attributes, {});
    return add_native(screen, Kind::kPixmap, native, single_buffered(screen.config_from(config)));
}

EGLSurface create_pbuffer_surface(EGLDisplay display, EGLConfig config, const EGLint* attributes) {
    Screen& screen = initialized(display);
    const Config& chosen = screen.config_from(config);
    const auto values = surface_attributes(attributes, {{EGL_WIDTH, 0},
                                                        {EGL_HEIGHT, 0},
                                                        {EGL_LARGEST_PBUFFER, EGL_FALSE},
                                                        {EGL_TEXTURE_FORMAT, EGL_NO_TEXTURE},
                                                        {EGL_TEXTURE_TARGET, EGL_NO_TEXTURE},
                                                        {EGL_MIPMAP_TEXTURE, EGL_FALSE}});
    if (values.at(EGL_WIDTH) < 0 || values.at(EGL_HEIGHT) < 0) throw Error{EGL_BAD_PARAMETER};
    if (values.at(EGL_TEXTURE_FORMAT) != EGL_NO_TEXTURE || values.at(EGL_TEXTURE_TARGET) != EGL_NO_TEXTURE) {
        throw Error{EGL_BAD_ATTRIBUTE};
    }
    const window::Geometry size{static_cast<std::uint32_t>(values.at(EGL_WIDTH)),
                                static_cast<std::uint32_t>(values.at(EGL_HEIGHT))};
    return add(screen, Surface::pbuffer(single_buffered(chosen), size, values.at(EGL_LARGEST_PBUFFER) != EGL_FALSE));
}

/// The only kind of client buffer is OpenVG's.
EGLSurface create_pbuffer_from_client_buffer(EGLDisplay display, EGLenum /*type*/, EGLClientBuffer /*buffer*/,
                                             EGLConfig config, const EGLint* /*attributes*/) {
    initialized(display).config_from(config);
    throw Error{EGL_BAD_PARAMETER};
}

EGLBoolean destroy_surface(EGLDisplay display, EGLSurface surface) {
    if (initialized(display).surfaces.erase(surface) == 0) throw Error{EGL_BAD_SURFACE};
    return EGL_TRUE;
}

EGLBoolean query_surface(EGLDisplay display, EGLSurface surface, EGLint attribute, EGLint* value) {
    const Screen& screen = initialized(display);
    Surface& queried = *screen.surface_from(surface);
    queried.follow_window(screen.x);
    return answer({{EGL_CONFIG_ID, queried.config.id},
                   {EGL_WIDTH, queried.size().width},
                   {EGL_HEIGHT, queried.size().height},
                   {EGL_RENDER_BUFFER, render_buffer_of(queried)},
                   {EGL_SWAP_BEHAVIOR, EGL_BUFFER_DESTROYED},
                   {EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT},
                   {EGL_HORIZONTAL_RESOLUTION, EGL_UNKNOWN},
                   {EGL_VERTICAL_RESOLUTION, EGL_UNKNOWN},
                   {EGL_PIXEL_ASPECT_RATIO, EGL_UNKNOWN},
                   {EGL_LARGEST_PBUFFER, EGL_FALSE},
                   {EGL_TEXTURE_FORMAT, EGL_NO_TEXTURE},
                   {EGL_TEXTURE_TARGET, EGL_NO_TEXTURE},
                   {EGL_MIPMAP_TEXTURE, EGL_FALSE},
                   {EGL_MIPMAP_LEVEL, 0},
                   {EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_sRGB},
                   {EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE}},
                  attribute, value);
}

/// No config has the bits that other values need, and no surface is a texture.
EGLBoolean surface_attrib(EGLDisplay display, EGLSurface surface, EGLint attribute, EGLint value) {
    initialized(display).surface_from(surface);
    if (attribute == EGL_MIPMAP_LEVEL) throw Error{EGL_BAD_PARAMETER};
    if (attribute != EGL_SWAP_BEHAVIOR && attribute != EGL_MULTISAMPLE_RESOLVE) throw Error{EGL_BAD_ATTRIBUTE};
    if (value != (attribute == EGL_SWAP_BEHAVIOR ? EGL_BUFFER_DESTROYED : EGL_MULTISAMPLE_RESOLVE_DEFAULT)) {
        throw Error{EGL_BAD_MATCH};
    }
    return EGL_TRUE;
}

/// Every surface's texture format is EGL_NO_TEXTURE.
EGLBoolean bind_or_release_tex_image(EGLDisplay display, EGLSurface surface, EGLint /*buffer*/) {
    initialized(display).surface_from(surface);
    throw Error{EGL_BAD_MATCH};
}

EGLBoolean swap_buffers(EGLDisplay display, EGLSurface surface) {
    initialized(display);
    if (!current().draw || current().draw.get() != surface) throw Error{EGL_BAD_SURFACE};
    current().draw->swap(current().display);
    return EGL_TRUE;
}

EGLBoolean swap_interval(EGLDisplay display, EGLint interval) {
    initialized(display);
    if (!current().context) throw Error{EGL_BAD_CONTEXT};
    if (!current().draw) throw Error{EGL_BAD_SURFACE};
    current().draw->set_swap_interval(interval);
    return EGL_TRUE;
}

EGLBoolean copy_buffers(EGLDisplay display, EGLSurface surface, EGLNativePixmapType target) {
    const Screen& screen = initialized(display);
    Surface& source = *screen.surface_from(surface);
    const window::Geometry size = native_geometry(screen, target, source.config.screen, EGL_BAD_NATIVE_PIXMAP);
    if (size.width != source.size().width || size.height != source.size().height) throw Error{EGL_BAD_MATCH};
    source.copy_to(screen.x, target, size.depth);
    return EGL_TRUE;
}

}  // namespace ochre::egl
