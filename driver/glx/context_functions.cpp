#include <map>
#include <utility>

#include "driver/glx/functions.hpp"
#include "driver/glx/objects.hpp"
#include "driver/live/connection.hpp"
#include "driver/window/index_visuals.hpp"

namespace ochre::glx {
namespace {

GLXContext new_context(Display* display, const Config& config, GLXContext share) {
    window::reveal_visual(display, config);
    auto context =
        std::make_shared<RenderContext>(display, config, share != nullptr ? context_from(share).get() : nullptr);
    auto* handle = reinterpret_cast<GLXContext>(context.get());
    contexts().emplace(handle, std::move(context));
    return handle;
}

int render_type_of(const Config& config) { return config.index_mode() ? GLX_COLOR_INDEX_TYPE : GLX_RGBA_TYPE; }

/// Throws the errors of GLX_ARB_create_context. The versions that ochre has know no profiles.
void check_request(int major, int minor, int flags, int profile) {
    constexpr int kKnownFlags =
        GLX_CONTEXT_DEBUG_BIT_ARB | GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB | GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB;
    const window::ContextRequest request{
        {major, minor}, profile == GLX_CONTEXT_ES_PROFILE_BIT_EXT, (flags & GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB) != 0};
    if ((flags & ~kKnownFlags) != 0) throw ProtocolError::core(BadValue, flags);
    if (!request.is_defined() || ((flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB) != 0 && major < 3)) {
        throw ProtocolError::core(BadMatch);
    }
    const bool granted = window::grant("glXCreateContextAttribsARB", request);
    if (profile != GLX_CONTEXT_CORE_PROFILE_BIT_ARB && profile != GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB) {
        throw ProtocolError::glx(GLXBadProfileARB);
    }
    if (!granted) throw ProtocolError::glx(GLXBadFBConfig);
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

GLXContext create_context_attribs(Display* display, GLXFBConfig config, GLXContext share, Bool direct,
                                  const int* attributes) {
    std::map<int, int> values{{GLX_CONTEXT_MAJOR_VERSION_ARB, 1},
                              {GLX_CONTEXT_MINOR_VERSION_ARB, 0},
                              {GLX_CONTEXT_FLAGS_ARB, 0},
                              {GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_CORE_PROFILE_BIT_ARB},
                              {GLX_RENDER_TYPE, GLX_RGBA_TYPE}};
    for (; attributes != nullptr && attributes[0] != None; attributes += 2) {
        if (!values.contains(attributes[0])) throw ProtocolError::core(BadValue, attributes[0]);
        values[attributes[0]] = attributes[1];
    }
    check_request(values[GLX_CONTEXT_MAJOR_VERSION_ARB], values[GLX_CONTEXT_MINOR_VERSION_ARB],
                  values[GLX_CONTEXT_FLAGS_ARB], values[GLX_CONTEXT_PROFILE_MASK_ARB]);
    return create_new_context(display, config, values[GLX_RENDER_TYPE], share, direct);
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
    window::make_current(checked_binding(display, draw, read, context));
    return True;
}

}  // namespace ochre::glx
