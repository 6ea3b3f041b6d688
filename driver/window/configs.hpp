// The combinations of buffers that a screen offers, and the choice among them.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "driver/driver.hpp"
#include "driver/window/x11.hpp"

namespace ochre::window {

struct Config {
    /// Red, green, blue and alpha.
    std::array<int, 4> color_bits() const;
    int buffer_bits() const;
    int depth_bits() const;
    int stencil_bits() const { return buffers.depth == driver::DepthBuffer::kDepth24Stencil8 ? 8 : 0; }
    bool index_mode() const { return buffers.color == driver::ColorBuffer::kIndex8; }

    /// Whether a context of one can draw to a drawable of the other.
    bool compatible_with(const Config& other) const { return index_mode() == other.index_mode(); }

    int id = 0;
    int screen = 0;
    driver::Visual buffers;
    VisualID visual = 0;  ///< 0 if it is only for pbuffers.
    int visual_depth = 0;
};

class ScreenConfigs {
public:
    /// Without a display, all are only for pbuffers.
    ScreenConfigs(Display* display, int screen);

    const std::vector<Config>& all() const { return configs_; }

    /// Null if GL cannot draw to the visual.
    const Config* for_visual(VisualID visual) const;

private:
    void add_visuals(Display* display, int screen);

    std::vector<Config> configs_;
    std::map<VisualID, std::size_t> places_;  ///< Of each visual's config.
};

/// Attributes and the values that a program asks for.
using Wishes = std::map<int, int>;

inline constexpr int kDontCare = -1;

/// Whether the wishes ask for a size above 0.
bool is_wanted(const Wishes& wishes, int attribute);

/// The bits of the channels that are wanted. `sizes` are the attributes for red, green, blue and alpha.
int wanted_color_bits(const Config& config, const Wishes& wishes, const std::array<int, 4>& sizes);

/// How GLX or EGL chooses.
struct ChoiceRules {
    using Rank = std::array<int, 7>;  ///< Less is better.

    const char* noun;  ///< What it calls a config.
    int id_attribute;  ///< A wish for this overrides all others.
    std::optional<int> (*value_of)(const Config& config, int attribute);
    bool (*satisfies)(int attribute, int value, int wish);
    Rank (*rank)(const Config& config, const Wishes& wishes);
    std::string (*name_of)(int attribute);
};

/// If none grants all wishes, this leaves a note of those that cannot be had together.
std::vector<const Config*> best_first(const std::vector<Config>& configs, Wishes wishes, const ChoiceRules& rules);

}  // namespace ochre::window
