// The GLX, EGL and WGL calls that choose or describe a pixel format.
#include <algorithm>
#include <array>
#include <vector>

#include "replay/recorded_values.hpp"
#include "replay/window_system.hpp"

namespace ochre::replay {
namespace {

using enum PixelFormat::Attribute;

struct Fact {
    PixelFormat::Attribute attribute;
    std::int64_t value;
};

/// Turns an attribute of a window system and its value into a fact, if it is one that matters.
using Translate = std::optional<Fact> (*)(std::int64_t name, std::int64_t value);

constexpr std::int64_t kGlxUseGl = 1;
constexpr std::int64_t kGlxRgba = 4;
constexpr std::int64_t kGlxDoubleBuffer = 5;
constexpr std::int64_t kGlxStereo = 6;
constexpr std::int64_t kGlxConfigId = 0x8013;
constexpr std::int64_t kEglConfigId = 0x3028;

/// Stands for the largest buffer that there is.
constexpr std::int64_t kMostBits = 32;

std::optional<Fact> from_glx(std::int64_t name, std::int64_t value) {
    switch (name) {
        case kGlxRgba:
            return Fact{kColorIndex, value == 0};
        case kGlxDoubleBuffer:
            return Fact{kDoubleBuffer, value};
        case 8:  // GLX_RED_SIZE
            return Fact{kRedBits, value};
        case 11:  // GLX_ALPHA_SIZE
            return Fact{kAlphaBits, value};
        case 12:  // GLX_DEPTH_SIZE
            return Fact{kDepthBits, value};
        case 13:  // GLX_STENCIL_SIZE
            return Fact{kStencilBits, value};
        case 14:  // GLX_ACCUM_RED_SIZE
        case 15:  // GLX_ACCUM_GREEN_SIZE
        case 16:  // GLX_ACCUM_BLUE_SIZE
            return Fact{kAccumBits, value};
        case 0x8011:  // GLX_RENDER_TYPE, and GLX_COLOR_INDEX_BIT alone
            return Fact{kColorIndex, value == 2};
        default:
            return std::nullopt;
    }
}

std::optional<Fact> from_egl(std::int64_t name, std::int64_t value) {
    switch (name) {
        case 0x3021:  // EGL_ALPHA_SIZE
            return Fact{kAlphaBits, value};
        case 0x3024:  // EGL_RED_SIZE
            return Fact{kRedBits, value};
        case 0x3025:  // EGL_DEPTH_SIZE
            return Fact{kDepthBits, value};
        case 0x3026:  // EGL_STENCIL_SIZE
            return Fact{kStencilBits, value};
        default:
            return std::nullopt;
    }
}

std::int64_t red_bits_of(std::int64_t color_bits) { return color_bits > 0 && color_bits <= 16 ? 5 : 8; }

std::optional<Fact> from_wgl(std::int64_t name, std::int64_t value) {
    switch (name) {
        case 0x2011:  // WGL_DOUBLE_BUFFER_ARB
            return Fact{kDoubleBuffer, value};
        case 0x2013:  // WGL_PIXEL_TYPE_ARB, and WGL_TYPE_COLORINDEX_ARB
            return Fact{kColorIndex, value == 0x202C};
        case 0x2014:  // WGL_COLOR_BITS_ARB
            return Fact{kRedBits, red_bits_of(value)};
        case 0x2015:  // WGL_RED_BITS_ARB
            return Fact{kRedBits, value};
        case 0x201B:  // WGL_ALPHA_BITS_ARB
            return Fact{kAlphaBits, value};
        case 0x201D:  // WGL_ACCUM_BITS_ARB
        case 0x201E:  // WGL_ACCUM_RED_BITS_ARB
            return Fact{kAccumBits, value};
        case 0x2022:  // WGL_DEPTH_BITS_ARB
            return Fact{kDepthBits, value};
        case 0x2023:  // WGL_STENCIL_BITS_ARB
            return Fact{kStencilBits, value};
        default:
            return std::nullopt;
    }
}

/// Of a PIXELFORMATDESCRIPTOR. One that is not meant for OpenGL was never filled in.
std::vector<Fact> from_descriptor(std::span<const double> members) {
    enum Place : std::uint8_t { kFlags = 2, kType, kColor, kAlpha = 11, kAccum = 13, kDepth = 18, kStencil };
    constexpr std::int64_t kDoubleBufferFlag = 1;
    constexpr std::int64_t kSupportsOpenGl = 0x20;
    constexpr std::int64_t kAnyDepth = 0x20000000;
    constexpr std::int64_t kAnyBuffering = 0x40000000;
    const std::int64_t flags = member(members, kFlags);
    std::vector<Fact> facts{{kColorIndex, member(members, kType) == 1}};
    if ((flags & kSupportsOpenGl) == 0) return facts;
    if ((flags & kAnyBuffering) == 0) facts.push_back({kDoubleBuffer, flags & kDoubleBufferFlag});
    if (members.size() <= kStencil) return facts;
    facts.insert(facts.end(), {{kRedBits, red_bits_of(member(members, kColor))},
                               {kAlphaBits, member(members, kAlpha)},
                               {kAccumBits, member(members, kAccum)},
                               {kStencilBits, member(members, kStencil)}});
    if ((flags & kAnyDepth) == 0) facts.push_back({kDepthBits, member(members, kDepth)});
    return facts;
}

PixelFormats& formats(const Arguments& a) { return a.windows().requests.formats; }

/// The facts of a list of names and values, without those that it does not care about.
std::vector<Fact> wishes_in(std::span<const double> list, std::int64_t end, Translate translate) {
    std::vector<Fact> wishes;
    for (std::size_t i = 0; i + 1 < list.size() && member(list, i) != end; i += 2) {
        const std::int64_t value = member(list, i + 1);
        const std::optional<Fact> wish = translate(member(list, i), value);
        if (wish && static_cast<std::int32_t>(value) != -1) wishes.push_back(*wish);
    }
    return wishes;
}

/// Sizes in a request are the least that will do, and so only the best match is known to lack what was not asked for.
/// GLX and EGL both sort the deepest colors first, so a wish for few bits tells nothing.
void note_match(PixelFormat& format, const std::vector<Fact>& wishes, bool is_best) {
    for (const auto& [attribute, value] : wishes) {
        if (attribute == kColorIndex || attribute == kDoubleBuffer) {
            format.set(attribute, value);
        } else if (attribute != kRedBits && value > 0) {
            format.infer(attribute, is_best ? value : kMostBits);
        }
    }
    if (!is_best) return;
    for (const auto attribute : {kAlphaBits, kDepthBits, kStencilBits, kAccumBits}) format.infer(attribute, 0);
}

/// Table 3.4 of GLX 1.4 puts single buffering first, and the deepest depth buffer if any is asked for.
void note_glx_match(PixelFormat& format, std::vector<Fact> wishes, bool is_best) {
    for (Fact& wish : wishes) {
        if (wish.attribute == kDepthBits && wish.value > 0) wish.value = kMostBits;
    }
    note_match(format, wishes, is_best);
    if (is_best) format.infer(kDoubleBuffer, 0);
}

void glx_choose_visual(Arguments& a) {
    if (failed(a)) return;
    const auto list = numbers(a, 2);
    std::vector<Fact> wishes{{kColorIndex, 1}, {kDoubleBuffer, 0}};
    for (std::size_t i = 0; member(list, i) != 0; ++i) {
        const std::int64_t name = member(list, i);
        const bool is_flag = name == kGlxRgba || name == kGlxDoubleBuffer || name == kGlxStereo || name == kGlxUseGl;
        if (const auto wish = from_glx(name, is_flag ? 1 : member(list, ++i))) wishes.push_back(*wish);
    }
    note_glx_match(formats(a).x_visuals[member(a.call().numbers(a.call().result), kVisualId)], wishes, true);
}

void glx_choose_config(Arguments& a) {
    if (find_attribute(numbers(a, 2), kGlxConfigId, 0)) return;
    const std::vector<Fact> wishes = wishes_in(numbers(a, 2), 0, from_glx);
    const auto configs = a.call().numbers(a.call().result);
    for (std::size_t i = 0; i < configs.size(); ++i)
        note_glx_match(formats(a).configs[member(configs, i)], wishes, i == 0);
}

void glx_visual_from_config(Arguments& a) {
    const auto visual = a.call().numbers(a.call().result);
    if (visual.empty() || handle(a, 1) == 0) return;
    formats(a).config_by_x_visual[member(visual, kVisualId)] = handle(a, 1);
    if (member(visual, kVisualDepth) > 0 && member(visual, kVisualDepth) <= 16)
        formats(a).configs[handle(a, 1)].set(kRedBits, 5);
}

/// Every query of one attribute has its name in argument 2 and the answer in 3.
void note_answer(const Arguments& a, PixelFormat& format, Translate translate) {
    if (numbers(a, 3).empty()) return;
    if (const auto fact = translate(handle(a, 2), member(numbers(a, 3), 0))) format.set(fact->attribute, fact->value);
}

// GLX queries return 0 for success.

void glx_query_visual(Arguments& a) {
    if (result(a) == 0) note_answer(a, formats(a).x_visuals[member(numbers(a, 1), kVisualId)], from_glx);
}

void glx_query_config(Arguments& a) {
    if (result(a) == 0) note_answer(a, formats(a).configs[handle(a, 1)], from_glx);
}

void egl_choose_config(Arguments& a) {
    if (failed(a) || find_attribute(numbers(a, 1), kEglConfigId, kEglNone)) return;
    const std::vector<Fact> wishes = wishes_in(numbers(a, 1), kEglNone, from_egl);
    const auto configs = numbers(a, 2);
    for (std::size_t i = 0; i < configs.size(); ++i) note_match(formats(a).configs[member(configs, i)], wishes, i == 0);
}

void egl_query_config(Arguments& a) {
    if (!failed(a)) note_answer(a, formats(a).configs[handle(a, 1)], from_egl);
}

/// Windows does not say how it chooses, so a request is taken at its word.
void infer_all(PixelFormat& format, const std::vector<Fact>& wishes) {
    for (const auto& [attribute, value] : wishes) format.infer(attribute, value);
}

void wgl_choose_format(Arguments& a) {
    if (failed(a)) return;
    infer_all(formats(a).configs[result(a)], from_descriptor(numbers(a, 1)));
    formats(a).latest_wgl_config = result(a);
}

void wgl_choose_format_by_list(Arguments& a) {
    if (failed(a)) return;
    const std::vector<Fact> wishes = wishes_in(numbers(a, 1), 0, from_wgl);
    const auto configs = numbers(a, 4);
    for (std::size_t i = 0; i < configs.size(); ++i) note_match(formats(a).configs[member(configs, i)], wishes, i == 0);
}

void wgl_describe_format(Arguments& a) {
    if (failed(a) || numbers(a, 3).empty()) return;
    PixelFormat& format = formats(a).configs[handle(a, 1)];
    for (const auto& [attribute, value] : from_descriptor(numbers(a, 3))) format.set(attribute, value);
}

void wgl_query_format(Arguments& a) {
    if (failed(a)) return;
    const auto names = numbers(a, 4);
    const auto values = numbers(a, 5);
    for (std::size_t i = 0; i < std::min(names.size(), values.size()); ++i) {
        if (const auto fact = from_wgl(member(names, i), member(values, i))) {
            formats(a).configs[handle(a, 1)].set(fact->attribute, fact->value);
        }
    }
}

/// The number sets the format. The descriptor may be any, and counts only if nothing else is known.
void wgl_set_format(Arguments& a) {
    if (failed(a)) return;
    PixelFormats& known = formats(a);
    const Handle config = handle(a, 1);
    if (!known.configs.contains(config)) infer_all(known.configs[config], from_descriptor(numbers(a, 2)));
    known.config_by_device_context[handle(a, 0)] = known.latest_wgl_config = config;
    a.windows().requests.window_by_device_context[handle(a, 0)] = handle(a, 0);
}

constexpr std::array kFormatFunctions{
    recorded("glXChooseVisual", 3, glx_choose_visual),
    recorded("glXChooseFBConfig", 0, 3, glx_choose_config),
    recorded("glXChooseFBConfigSGIX", 0, 3, glx_choose_config),
    recorded("glXGetVisualFromFBConfig", 0, 2, glx_visual_from_config),
    recorded("glXGetVisualFromFBConfigSGIX", 0, 2, glx_visual_from_config),
    recorded("glXGetConfig", 0, 4, glx_query_visual),
    recorded("glXGetFBConfigAttrib", 0, 4, glx_query_config),
    recorded("glXGetFBConfigAttribSGIX", 0, 4, glx_query_config),

    recorded("eglChooseConfig", 0, 3, egl_choose_config),
    recorded("eglGetConfigAttrib", 0, 4, egl_query_config),

    recorded("wglChoosePixelFormat", 2, wgl_choose_format),
    recorded("wglChoosePixelFormatARB", 0, 5, wgl_choose_format_by_list),
    recorded("wglChoosePixelFormatEXT", 0, 5, wgl_choose_format_by_list),
    recorded("wglDescribePixelFormat", 0, 4, wgl_describe_format),
    recorded("wglGetPixelFormatAttribivARB", 0, 6, wgl_query_format),
    recorded("wglGetPixelFormatAttribivEXT", 0, 6, wgl_query_format),
    recorded("wglSetPixelFormat", 3, wgl_set_format),
};

}  // namespace

std::span<const Function> format_functions() { return kFormatFunctions; }

}  // namespace ochre::replay
