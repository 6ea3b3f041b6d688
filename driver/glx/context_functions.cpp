#include <utility>

#include "driver/gl.hpp"
#include "driver/glx/functions.hpp"
#include "driver/glx/objects.hpp"
#include "driver/live/connection.hpp"

namespace ochre::glx {
namespace {

GLXContext new_context(Display* display, const Config& config, GLXContext share) {
    auto context =
        std::make_shared<RenderContext>(display, config, share != nullptr ? context_from(share).get() : nullptr);
    auto* handle = reinterpret_cast<GLXContext>(context.get());
    contexts().emplace(handle, std::move(context));
    return handle;
}

int render_type_of(const Config& config) { return config.index_mode() ? GLX_COLOR_INDEX_TYPE : GLX_RGBA_TYPE; }

/// False without a context, and between glBegin and glEnd, where the buffers must be left alone.
bool may_touch_buffers() { return current().context && !live::driver().inside_primitive(); }

void follow_windows() {
    if (!may_touch_buffers()) return;
    current().draw->follow_window(current().display);
    if (current().read != current().draw) current().read->follow_window(current().display);
}

Current checked_binding(Display* display, GLXDrawable draw, GLXDrawable read, GLXContext context) {
    if (context == nullptr) return {};
    Current next{.context = context_from(context), .display = display};
    if (next.context->is_current && next.context != current().context) throw ProtocolError::core(BadAccess);
    if (draw == None || read == None) throw ProtocolError::core(BadMatch);
    const Config& config = next.context->config;
    next.draw = surface_from(display, draw, &config);
    next.read = surface_from(display, read, &config);
    if (!config.compatible_with(next.draw->config) || !config.compatible_with(next.read->config)) {
        throw ProtocolError::core(BadMatch, draw);
    }
    next.draw->follow_window(display);
    if (next.read != next.draw) next.read->follow_window(display);
    return next;
}

}  // namespace

GLXContext create_context(Display* display, XVisualInfo* visual, GLXContext share, Bool /*direct*/) {
    return new_context(display, config_from(display, visual), share);
}

GLXContext create_new_context(Display* display, GLXFBConfig config, int render_type, GLXContext share,
                              Bool /*direct*/) {
    const Config& chosen = config_from(config);
    if (render_type != GLX_RGBA_TYPE && render_type != GLX_COLOR_INDEX_TYPE) {
        throw ProtocolError::core(BadValue, render_type);
    }
    if (render_type != render_type_of(chosen)) throw ProtocolError::core(BadMatch);
    return new_context(display, chosen, share);
}

void destroy_context(Display* /*display*/, GLXContext context) {
    context_from(context);
    contexts().erase(context);
}

void copy_context(Display* /*display*/, GLXContext from, GLXContext to, unsigned long mask) {
    const RenderContext& source = *context_from(from);
    const RenderContext& destination = *context_from(to);
    if (destination.is_current) throw ProtocolError::core(BadAccess);
    if (source.config.screen != destination.config.screen) throw ProtocolError::core(BadMatch);
    live::driver().copy_context(source.state, destination.state, mask);
}

Bool is_direct(Display* /*display*/, GLXContext context) { return context_from(context) != nullptr; }

int query_context(Display* /*display*/, GLXContext context, int attribute, int* value) {
    const Config& config = context_from(context)->config;
    if (attribute != GLX_FBCONFIG_ID && attribute != GLX_SCREEN && attribute != GLX_RENDER_TYPE)
        return GLX_BAD_ATTRIBUTE;
    *value = attribute == GLX_FBCONFIG_ID ? config.id
             : attribute == GLX_SCREEN    ? config.screen
                                          : render_type_of(config);
    return Success;
}

Bool make_current(Display* display, GLXDrawable drawable, GLXContext context) {
    return make_context_current(display, drawable, drawable, context);
}

Bool make_context_current(Display* display, GLXDrawable draw, GLXDrawable read, GLXContext context) {
    const Current next = checked_binding(display, draw, read, context);
    if (may_touch_buffers()) current().draw->flush(current().display);
    bind(next);
    return True;
}

void wait_gl() { finish(); }

void wait_x() { follow_windows(); }

void flush() {
    gl::Flush();
    if (may_touch_buffers()) current().draw->flush(current().display);
}

void finish() {
    gl::Finish();
    if (!may_touch_buffers()) return;
    current().draw->flush(current().display);
    current().draw->follow_window(
        current().display);  // Its round trip also waits for the X server to have drawn the image.
}

void viewport(GLint x, GLint y, GLsizei width, GLsizei height) {
    follow_windows();
    gl::Viewport(x, y, width, height);
}

}  // namespace ochre::glx
