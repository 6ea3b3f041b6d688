#include "driver/glx/configs.hpp"

#include <array>
#include <map>
#include <string>

namespace ochre::glx {
namespace {

using window::Wishes;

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

/// The order of table 3.4 of GLX 1.4, without the keys on which all configs agree. Color index comes last: a program
/// that takes either kind seldom means to.
window::ChoiceRules::Rank rank(const Config& config, const Wishes& wishes) {
    return {config.index_mode(),
            -window::wanted_color_bits(config, wishes, kColorSizes),
            config.buffer_bits(),
            config.buffers.double_buffered,
            !window::is_wanted(wishes, GLX_DEPTH_SIZE) && config.depth_bits() != 0,
            -config.depth_bits(),
            config.stencil_bits()};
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

constexpr window::ChoiceRules kRules{"visual or FBConfig", GLX_FBCONFIG_ID, value_of, satisfies, rank, name_of};

}  // namespace

std::optional<int> value_of(const Config& config, int attribute) {
    constexpr int kMaxSide = hw::kMaxSurfaceSize;
    if (is_between(attribute, GLX_RED_SIZE, GLX_ALPHA_SIZE)) return config.color_bits()[attribute - GLX_RED_SIZE];
    if (is_between(attribute, GLX_ACCUM_RED_SIZE, GLX_ACCUM_ALPHA_SIZE)) return config.buffers.accumulation ? 16 : 0;
    if (is_between(attribute, GLX_TRANSPARENT_INDEX_VALUE, GLX_TRANSPARENT_ALPHA_VALUE)) return 0;
    switch (attribute) {
        case GLX_FBCONFIG_ID:
            return config.id;
        case GLX_SCREEN:
            return config.screen;
        case GLX_VISUAL_ID:
            return config.visual;
        case GLX_USE_GL:
            return True;
        case GLX_BUFFER_SIZE:
            return config.buffer_bits();
        case GLX_RGBA:
            return !config.index_mode();
        case GLX_RENDER_TYPE:
            return config.index_mode() ? GLX_COLOR_INDEX_BIT : GLX_RGBA_BIT;
        case GLX_DOUBLEBUFFER:
            return config.buffers.double_buffered;
        case GLX_DEPTH_SIZE:
            return config.depth_bits();
        case GLX_STENCIL_SIZE:
            return config.stencil_bits();
        case GLX_DRAWABLE_TYPE:
            return GLX_PBUFFER_BIT | (config.visual != 0 ? GLX_WINDOW_BIT : 0) |
                   (config.visual != 0 && !config.index_mode() ? GLX_PIXMAP_BIT : 0);
        case GLX_X_RENDERABLE:
            return config.visual != 0;
        case GLX_X_VISUAL_TYPE:
            return config.visual == 0 ? GLX_NONE : config.index_mode() ? GLX_PSEUDO_COLOR : GLX_TRUE_COLOR;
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

std::vector<const Config*> choose_configs(const ScreenConfigs& screen, const int* attributes) {
    Wishes wishes{{GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT}, {GLX_RENDER_TYPE, GLX_RGBA_BIT}};
    if (attributes == nullptr) return best_first(screen.all(), {}, kRules);
    for (; attributes[0] != None; attributes += 2) wishes[attributes[0]] = attributes[1];
    // These belong to glXChooseVisual.
    wishes.erase(GLX_RGBA);
    wishes.erase(GLX_USE_GL);
    const auto renderable = wishes.find(GLX_X_RENDERABLE);
    if ((wishes[GLX_DRAWABLE_TYPE] & GLX_WINDOW_BIT) == 0 ||
        (renderable != wishes.end() && renderable->second == False)) {
        wishes.erase(GLX_X_VISUAL_TYPE);
    }
    return best_first(screen.all(), wishes, kRules);
}

const Config* choose_visual_config(const ScreenConfigs& screen, const int* attributes) {
    Wishes wishes{{GLX_X_RENDERABLE, True}, {GLX_RGBA, False}, {GLX_DOUBLEBUFFER, False}};
    while (attributes != nullptr && *attributes != None) {
        const int attribute = *attributes++;
        const bool is_flag = attribute == GLX_USE_GL || is_between(attribute, GLX_RGBA, GLX_STEREO);
        wishes[attribute] = is_flag ? True : *attributes++;
    }
    const std::vector<const Config*> chosen = best_first(screen.all(), wishes, kRules);
    return chosen.empty() ? nullptr : chosen.front();
}

}  // namespace ochre::glx
