#include "driver/glx/configs.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <string>

#include "driver/glx/notes.hpp"

namespace ochre::glx {
namespace {

using driver::ColorBuffer;
using driver::DepthBuffer;
using Wishes = std::map<int, int>;

constexpr int kDontCare = static_cast<int>(GLX_DONT_CARE);
constexpr int kSrgbCapable = 0x20B2;  ///< Toolkits name it whether or not its extension is there.
constexpr std::array kColorSizes{GLX_RED_SIZE, GLX_GREEN_SIZE, GLX_BLUE_SIZE, GLX_ALPHA_SIZE};

bool is_between(int attribute, int first, int last) { return attribute >= first && attribute <= last; }

bool satisfies(int attribute, int value, int wish) {
    if (is_between(attribute, GLX_MAX_PBUFFER_WIDTH, GLX_MAX_PBUFFER_PIXELS) ||
        is_between(attribute, GLX_TRANSPARENT_INDEX_VALUE, GLX_TRANSPARENT_ALPHA_VALUE) || attribute == GLX_VISUAL_ID) {
        return true;
    }
    if (attribute == GLX_DRAWABLE_TYPE || attribute == GLX_RENDER_TYPE) return (value & wish) == wish;
    const bool at_least = attribute == GLX_BUFFER_SIZE ||
                          is_between(attribute, GLX_AUX_BUFFERS, GLX_ACCUM_ALPHA_SIZE) ||
                          attribute == GLX_SAMPLE_BUFFERS || attribute == GLX_SAMPLES;
    return at_least ? value >= wish : value == wish;
}

/// The order of table 3.4 of GLX 1.4, without the keys on which all configs agree. Less is better.
std::array<int, 6> rank(const Config& config, const Wishes& wishes) {
    const auto wanted = [&wishes](int attribute) { return wishes.contains(attribute) && wishes.at(attribute) > 0; };
    const auto value = [&config](int attribute) { return config.get(attribute).value_or(0); };
    int color_bits = 0;
    for (const int size : kColorSizes) color_bits += wanted(size) ? value(size) : 0;
    const int depth = value(GLX_DEPTH_SIZE);
    return {-color_bits, value(GLX_BUFFER_SIZE), value(GLX_DOUBLEBUFFER), !wanted(GLX_DEPTH_SIZE) && depth != 0,
            -depth,      value(GLX_STENCIL_SIZE)};
}

bool grants(const Config& config, const Wishes::value_type& wish) {
    const std::optional<int> value = config.get(wish.first);
    return wish.second == kDontCare || (value && satisfies(wish.first, *value, wish.second));
}

bool grants_all(const Config& config, const Wishes& wishes) {
    return std::ranges::all_of(wishes, [&config](const auto& wish) { return grants(config, wish); });
}

std::string name_of(int attribute) {
    // In the order of their values, from 1.
    constexpr std::array kFirst{
        "USE_GL",          "BUFFER_SIZE",     "LEVEL",        "RGBA",           "DOUBLEBUFFER",
        "STEREO",          "AUX_BUFFERS",     "RED_SIZE",     "GREEN_SIZE",     "BLUE_SIZE",
        "ALPHA_SIZE",      "DEPTH_SIZE",      "STENCIL_SIZE", "ACCUM_RED_SIZE", "ACCUM_GREEN_SIZE",
        "ACCUM_BLUE_SIZE", "ACCUM_ALPHA_SIZE"};
    if (is_between(attribute, GLX_USE_GL, GLX_ACCUM_ALPHA_SIZE)) return std::string("GLX_") + kFirst[attribute - 1];
    const std::map<int, std::string> others{{GLX_CONFIG_CAVEAT, "GLX_CONFIG_CAVEAT"},
                                            {GLX_X_VISUAL_TYPE, "GLX_X_VISUAL_TYPE"},
                                            {GLX_TRANSPARENT_TYPE, "GLX_TRANSPARENT_TYPE"},
                                            {GLX_DRAWABLE_TYPE, "GLX_DRAWABLE_TYPE"},
                                            {GLX_RENDER_TYPE, "GLX_RENDER_TYPE"},
                                            {GLX_X_RENDERABLE, "GLX_X_RENDERABLE"},
                                            {GLX_FBCONFIG_ID, "GLX_FBCONFIG_ID"},
                                            {GLX_SAMPLE_BUFFERS, "GLX_SAMPLE_BUFFERS"},
                                            {GLX_SAMPLES, "GLX_SAMPLES"},
                                            {kSrgbCapable, "GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB"}};
    return others.contains(attribute) ? others.at(attribute) : "attribute " + std::to_string(attribute);
}

/// Drops every wish without which there would still be no config: what is left cannot be had together.
std::string unmet_wishes(const std::vector<Config>& configs, Wishes wishes) {
    std::string text;
    for (const auto& wish : Wishes(wishes)) {
        wishes.erase(wish.first);
        if (std::ranges::none_of(configs, [&](const Config& config) { return grants_all(config, wishes); })) continue;
        wishes.insert(wish);
        text += (text.empty() ? "" : " and ") + name_of(wish.first) + " = " + std::to_string(wish.second);
    }
    return text;
}

std::vector<const Config*> best_first(const std::vector<Config>& configs, Wishes wishes) {
    if (const auto id = wishes.find(GLX_FBCONFIG_ID); id != wishes.end() && id->second != kDontCare) wishes = {*id};
    std::vector<const Config*> chosen;
    for (const Config& config : configs) {
        if (grants_all(config, wishes)) chosen.push_back(&config);
    }
    if (chosen.empty())
        leave_note("it found no matching visual or FBConfig: none has " + unmet_wishes(configs, wishes));
    std::ranges::stable_sort(chosen, {}, [&wishes](const Config* config) { return rank(*config, wishes); });
    return chosen;
}

/// The TrueColor visuals of the default depth, the default visual first.
std::vector<VisualID> usable_visuals(Display* display, int screen) {
    XVisualInfo wanted{.screen = screen, .depth = DefaultDepth(display, screen), .c_class = TrueColor};
    int count = 0;
    XVisualInfo* found = XGetVisualInfo(display, VisualScreenMask | VisualDepthMask | VisualClassMask, &wanted, &count);
    std::vector<VisualID> visuals;
    visuals.reserve(count);
    for (int i = 0; i < count; ++i) visuals.push_back(found[i].visualid);
    XFree(found);
    const VisualID preferred = XVisualIDFromVisual(DefaultVisual(display, screen));
    std::stable_partition(visuals.begin(), visuals.end(), [preferred](VisualID id) { return id == preferred; });
    return visuals;
}

}  // namespace

std::optional<int> Config::get(int attribute) const {
    constexpr std::array<std::array<int, 4>, 4> kColorBits{{{8, 8, 8, 8}, {8, 8, 8, 0}, {5, 6, 5, 0}, {}}};
    constexpr std::array kDepthBits{0, 16, 24, 24};
    constexpr int kMaxSide = hw::kMaxSurfaceSize;
    const std::array<int, 4>& bits = kColorBits[static_cast<std::size_t>(buffers.color)];
    if (is_between(attribute, GLX_RED_SIZE, GLX_ALPHA_SIZE)) return bits[attribute - GLX_RED_SIZE];
    if (is_between(attribute, GLX_ACCUM_RED_SIZE, GLX_ACCUM_ALPHA_SIZE)) return buffers.accumulation ? 16 : 0;
    if (is_between(attribute, GLX_TRANSPARENT_INDEX_VALUE, GLX_TRANSPARENT_ALPHA_VALUE)) return 0;
    switch (attribute) {
        case GLX_FBCONFIG_ID:
            return id;
        case GLX_SCREEN:
            return screen;
        case GLX_VISUAL_ID:
            return visual;
        case GLX_USE_GL:
            return True;
        case GLX_BUFFER_SIZE:
            return index_mode() ? 8 : bits[0] + bits[1] + bits[2] + bits[3];
        case GLX_RGBA:
            return !index_mode();
        case GLX_RENDER_TYPE:
            return index_mode() ? GLX_COLOR_INDEX_BIT : GLX_RGBA_BIT;
        case GLX_DOUBLEBUFFER:
            return buffers.double_buffered;
        case GLX_DEPTH_SIZE:
            return kDepthBits[static_cast<std::size_t>(buffers.depth)];
        case GLX_STENCIL_SIZE:
            return buffers.depth == DepthBuffer::kDepth24Stencil8 ? 8 : 0;
        case GLX_DRAWABLE_TYPE:
            return GLX_PBUFFER_BIT | (visual != 0 ? GLX_WINDOW_BIT | GLX_PIXMAP_BIT : 0);
        case GLX_X_RENDERABLE:
            return visual != 0;
        case GLX_X_VISUAL_TYPE:
            return visual != 0 ? GLX_TRUE_COLOR : GLX_NONE;
        case GLX_CONFIG_CAVEAT:
        case GLX_TRANSPARENT_TYPE:
            return GLX_NONE;
        case GLX_MAX_PBUFFER_WIDTH:
        case GLX_MAX_PBUFFER_HEIGHT:
            return kMaxSide;
        case GLX_MAX_PBUFFER_PIXELS:
            return kMaxSide * kMaxSide;
        case GLX_LEVEL:
        case GLX_STEREO:
        case GLX_AUX_BUFFERS:
        case GLX_SAMPLE_BUFFERS:
        case GLX_SAMPLES:
        case kSrgbCapable:
            return 0;
        default:
            return std::nullopt;
    }
}

ScreenConfigs::ScreenConfigs(Display* display, int screen) : visuals_(usable_visuals(display, screen)) {
    // Each visual stands for one config. The most capable come first, in case the screen has too few visuals.
    const bool shallow_screen = DefaultDepth(display, screen) <= 16;
    std::size_t visuals_used = 0;
    for (const auto depth :
         {DepthBuffer::kDepth24Stencil8, DepthBuffer::kDepth24, DepthBuffer::kDepth16, DepthBuffer::kNone}) {
        for (const auto color :
             {ColorBuffer::kRgba8888, ColorBuffer::kRgb888, ColorBuffer::kRgb565, ColorBuffer::kIndex8}) {
            for (const bool double_buffered : {true, false}) {
                Config config{static_cast<int>(configs_.size() + 1),
                              screen,
                              {color, depth, double_buffered, color != ColorBuffer::kIndex8}};
                const bool showable = !config.index_mode() && (color != ColorBuffer::kRgb565 || shallow_screen);
                if (showable && visuals_used < visuals_.size()) config.visual = visuals_[visuals_used++];
                configs_.push_back(config);
            }
        }
    }
}

const Config* ScreenConfigs::for_visual(VisualID visual) const {
    if (std::ranges::count(visuals_, visual) == 0) return nullptr;
    const auto found = std::ranges::find(configs_, visual, &Config::visual);
    return found != configs_.end() ? &*found : &configs_.front();
}

std::vector<const Config*> ScreenConfigs::choose(const int* attributes) const {
    Wishes wishes{{GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT}, {GLX_RENDER_TYPE, GLX_RGBA_BIT}};
    if (attributes == nullptr) return best_first(configs_, {});
    for (; attributes[0] != None; attributes += 2) wishes[attributes[0]] = attributes[1];
    // These belong to glXChooseVisual.
    wishes.erase(GLX_RGBA);
    wishes.erase(GLX_USE_GL);
    const auto renderable = wishes.find(GLX_X_RENDERABLE);
    if ((wishes[GLX_DRAWABLE_TYPE] & GLX_WINDOW_BIT) == 0 ||
        (renderable != wishes.end() && renderable->second == False)) {
        wishes.erase(GLX_X_VISUAL_TYPE);
    }
    return best_first(configs_, wishes);
}

const Config* ScreenConfigs::choose_visual(const int* attributes) const {
    Wishes wishes{{GLX_X_RENDERABLE, True}, {GLX_RGBA, False}, {GLX_DOUBLEBUFFER, False}};
    while (attributes != nullptr && *attributes != None) {
        const int attribute = *attributes++;
        const bool is_flag = attribute == GLX_USE_GL || is_between(attribute, GLX_RGBA, GLX_STEREO);
        wishes[attribute] = is_flag ? True : *attributes++;
    }
    const std::vector<const Config*> chosen = best_first(configs_, wishes);
    return chosen.empty() ? nullptr : chosen.front();
}

}  // namespace ochre::glx
