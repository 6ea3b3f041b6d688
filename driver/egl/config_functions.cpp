#include <algorithm>
#include <array>
#include <optional>
#include <string>

#include "driver/egl/functions.hpp"

namespace ochre::egl {
namespace {

using window::Wishes;

/// How a config's value must relate to the wish: table 3.4 of EGL 1.4.
enum class Match : std::uint8_t { kAtLeast, kExactly, kMask, kApis, kIgnored };

struct Attribute {
    EGLint id;
    const char* name;
    Match match;
    int (*value)(const Config& config);
};

template <int kValue>
int always(const Config& /*config*/) {
    return kValue;
}

template <int kChannel>
int color_bits(const Config& config) {
    return config.color_bits()[kChannel];
}

constexpr int kMaxSide = hw::kMaxSurfaceSize;

#define ATTRIBUTE(id, match, ...) \
    { id, #id, Match::match, __VA_ARGS__ }

constexpr Attribute kAttributes[] = {
    ATTRIBUTE(EGL_CONFIG_ID, kExactly, [](const Config& config) { return config.id; }),
    ATTRIBUTE(EGL_BUFFER_SIZE, kAtLeast, [](const Config& config) { return config.buffer_bits(); }),
    ATTRIBUTE(EGL_RED_SIZE, kAtLeast, color_bits<0>),
    ATTRIBUTE(EGL_GREEN_SIZE, kAtLeast, color_bits<1>),
    ATTRIBUTE(EGL_BLUE_SIZE, kAtLeast, color_bits<2>),
    ATTRIBUTE(EGL_ALPHA_SIZE, kAtLeast, color_bits<3>),
    ATTRIBUTE(EGL_DEPTH_SIZE, kAtLeast, [](const Config& config) { return config.depth_bits(); }),
    ATTRIBUTE(EGL_STENCIL_SIZE, kAtLeast, [](const Config& config) { return config.stencil_bits(); }),
    ATTRIBUTE(EGL_SURFACE_TYPE, kMask,
              [](const Config& config) {
                  return EGL_PBUFFER_BIT | (config.visual != 0 ? EGL_WINDOW_BIT | EGL_PIXMAP_BIT : 0);
              }),
    ATTRIBUTE(EGL_NATIVE_VISUAL_ID, kIgnored, [](const Config& config) -> int { return config.visual; }),
    ATTRIBUTE(EGL_NATIVE_VISUAL_TYPE, kExactly,
              [](const Config& config) { return config.visual != 0 ? TrueColor : EGL_NONE; }),
    ATTRIBUTE(EGL_NATIVE_RENDERABLE, kExactly, always<EGL_FALSE>),
    ATTRIBUTE(EGL_RENDERABLE_TYPE, kApis, always<EGL_OPENGL_BIT>),
    ATTRIBUTE(EGL_CONFORMANT, kApis, always<EGL_OPENGL_BIT>),
    ATTRIBUTE(EGL_COLOR_BUFFER_TYPE, kExactly, always<EGL_RGB_BUFFER>),
    ATTRIBUTE(EGL_CONFIG_CAVEAT, kExactly, always<EGL_NONE>),
    ATTRIBUTE(EGL_LEVEL, kExactly, always<0>),
    ATTRIBUTE(EGL_LUMINANCE_SIZE, kAtLeast, always<0>),
    ATTRIBUTE(EGL_ALPHA_MASK_SIZE, kAtLeast, always<0>),
    ATTRIBUTE(EGL_SAMPLE_BUFFERS, kAtLeast, always<0>),
    ATTRIBUTE(EGL_SAMPLES, kAtLeast, always<0>),
    ATTRIBUTE(EGL_BIND_TO_TEXTURE_RGB, kExactly, always<EGL_FALSE>),
    ATTRIBUTE(EGL_BIND_TO_TEXTURE_RGBA, kExactly, always<EGL_FALSE>),
    ATTRIBUTE(EGL_MIN_SWAP_INTERVAL, kExactly, always<0>),
    ATTRIBUTE(EGL_MAX_SWAP_INTERVAL, kExactly, always<hw::kMaxSwapInterval>),
    ATTRIBUTE(EGL_MAX_PBUFFER_WIDTH, kIgnored, always<kMaxSide>),
    ATTRIBUTE(EGL_MAX_PBUFFER_HEIGHT, kIgnored, always<kMaxSide>),
    ATTRIBUTE(EGL_MAX_PBUFFER_PIXELS, kIgnored, always<kMaxSide * kMaxSide>),
    ATTRIBUTE(EGL_TRANSPARENT_TYPE, kExactly, always<EGL_NONE>),
    ATTRIBUTE(EGL_TRANSPARENT_RED_VALUE, kIgnored, always<0>),
    ATTRIBUTE(EGL_TRANSPARENT_GREEN_VALUE, kIgnored, always<0>),
    ATTRIBUTE(EGL_TRANSPARENT_BLUE_VALUE, kIgnored, always<0>),
};

#undef ATTRIBUTE

const Attribute& attribute_from(EGLint id) {
    const Attribute* found = std::ranges::find(kAttributes, id, &Attribute::id);
    if (found == std::end(kAttributes)) throw Error{EGL_BAD_ATTRIBUTE};
    return *found;
}

std::optional<int> value_of(const Config& config, int attribute) { return attribute_from(attribute).value(config); }

std::string name_of(int attribute) { return attribute_from(attribute).name; }

bool satisfies(int attribute, int value, int wish) {
    switch (attribute_from(attribute).match) {
        case Match::kAtLeast:
            return value >= wish;
        case Match::kExactly:
            return value == wish;
        case Match::kApis:
            // OpenGL ES is the default wish, and programs such as xscreensaver's use the config for OpenGL. One that
            // does mean OpenGL ES is refused at eglCreateContext, where it names the version.
            wish &= ~(EGL_OPENGL_ES_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT);
            [[fallthrough]];
        case Match::kMask:
            return (value & wish) == wish;
        default:
            return true;
    }
}

/// The order of section 3.4.1 of EGL 1.4, without the keys on which all configs agree.
window::ChoiceRules::Rank rank(const Config& config, const Wishes& wishes) {
    return {-window::wanted_color_bits(config, wishes, {EGL_RED_SIZE, EGL_GREEN_SIZE, EGL_BLUE_SIZE, EGL_ALPHA_SIZE}),
            config.buffer_bits(), config.depth_bits(), config.stencil_bits()};
}

constexpr window::ChoiceRules kRules{"EGLConfig", EGL_CONFIG_ID, value_of, satisfies, rank, name_of};

EGLBoolean hand_out(const std::vector<const Config*>& found, EGLConfig* configs, EGLint room, EGLint* count) {
    if (count == nullptr) throw Error{EGL_BAD_PARAMETER};
    *count = configs == nullptr ? found.size() : std::clamp<EGLint>(room, 0, found.size());
    for (EGLint i = 0; configs != nullptr && i < *count; ++i) configs[i] = const_cast<Config*>(found[i]);
    return EGL_TRUE;
}

}  // namespace

EGLBoolean get_configs(EGLDisplay display, EGLConfig* configs, EGLint room, EGLint* count) {
    std::vector<const Config*> all;
    for (const Config& config : initialized(display).configs) all.push_back(&config);
    return hand_out(all, configs, room, count);
}

EGLBoolean choose_config(EGLDisplay display, const EGLint* attributes, EGLConfig* configs, EGLint room, EGLint* count) {
    const Screen& screen = initialized(display);
    Wishes wishes{{EGL_SURFACE_TYPE, EGL_WINDOW_BIT}};
    std::optional<int> pixmap_depth;
    for (; attributes != nullptr && attributes[0] != EGL_NONE; attributes += 2) {
        if (attributes[0] != EGL_MATCH_NATIVE_PIXMAP) {
            wishes[attribute_from(attributes[0]).id] = attributes[1];
        } else if (attributes[1] != EGL_NONE) {
            const auto size = screen.x != nullptr ? window::geometry_of(screen.x, attributes[1]) : std::nullopt;
            if (!size) throw Error{EGL_BAD_NATIVE_PIXMAP};
            pixmap_depth = size->depth;
        }
    }
    if ((wishes[EGL_SURFACE_TYPE] & EGL_WINDOW_BIT) == 0) wishes.erase(EGL_NATIVE_VISUAL_TYPE);
    std::vector<const Config*> chosen = best_first(screen.configs, wishes, kRules);
    std::erase_if(chosen, [&](const Config* config) { return pixmap_depth && config->visual_depth != pixmap_depth; });
    return hand_out(chosen, configs, room, count);
}

EGLBoolean get_config_attrib(EGLDisplay display, EGLConfig config, EGLint attribute, EGLint* value) {
    const Config& chosen = initialized(display).config_from(config);
    return answer({{attribute, attribute_from(attribute).value(chosen)}}, attribute, value);
}

}  // namespace ochre::egl
