#include "driver/window/configs.hpp"

#include <algorithm>
#include <numeric>

#include "driver/window/notes.hpp"

namespace ochre::window {
namespace {

using driver::ColorBuffer;
using driver::DepthBuffer;

constexpr int kDepthWithAlpha = 32;

/// The default visual comes first.
std::vector<VisualID> true_color_visuals(Display* display, int screen, int depth) {
    XVisualInfo wanted{.screen = screen, .depth = depth, .c_class = TrueColor};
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

bool grants_all(const Config& config, const Wishes& wishes, const ChoiceRules& rules) {
    return std::ranges::all_of(wishes, [&](const auto& wish) {
        const std::optional<int> value = rules.value_of(config, wish.first);
        return wish.second == kDontCare || (value && rules.satisfies(wish.first, *value, wish.second));
    });
}

/// Drops every wish without which there would still be no config: what is left cannot be had together.
std::string unmet_wishes(const std::vector<Config>& configs, Wishes wishes, const ChoiceRules& rules) {
    std::string text;
    for (const auto& wish : Wishes(wishes)) {
        wishes.erase(wish.first);
        if (std::ranges::none_of(configs, [&](const Config& config) { return grants_all(config, wishes, rules); })) {
            continue;
        }
        wishes.insert(wish);
        text += (text.empty() ? "" : " and ") + rules.name_of(wish.first) + " = " + std::to_string(wish.second);
    }
    return text;
}

}  // namespace

std::array<int, 4> Config::color_bits() const {
    constexpr std::array<std::array<int, 4>, 4> kBits{{{8, 8, 8, 8}, {8, 8, 8, 0}, {5, 6, 5, 0}, {}}};
    return kBits[static_cast<std::size_t>(buffers.color)];
}

int Config::buffer_bits() const {
    const std::array<int, 4> bits = color_bits();
    return index_mode() ? 8 : std::accumulate(bits.begin(), bits.end(), 0);
}

int Config::depth_bits() const {
    constexpr std::array kBits{0, 16, 24, 24};
    return kBits[static_cast<std::size_t>(buffers.depth)];
}

ScreenConfigs::ScreenConfigs(Display* display, int screen) {
    for (const auto depth :
         {DepthBuffer::kDepth24Stencil8, DepthBuffer::kDepth24, DepthBuffer::kDepth16, DepthBuffer::kNone}) {
        for (const auto color :
             {ColorBuffer::kRgba8888, ColorBuffer::kRgb888, ColorBuffer::kRgb565, ColorBuffer::kIndex8}) {
            for (const bool double_buffered : {true, false}) {
                configs_.push_back({static_cast<int>(configs_.size() + 1),
                                    screen,
                                    {color, depth, double_buffered, color != ColorBuffer::kIndex8}});
            }
        }
    }
    if (display != nullptr) add_visuals(display, screen);
}

/// Each visual stands for one config. The most capable come first and color index last, in case the screen has too few
/// visuals. Any that are left over stand for the first config.
void ScreenConfigs::add_visuals(Display* display, int screen) {
    const int depth = DefaultDepth(display, screen);
    const std::vector<VisualID> visuals = true_color_visuals(display, screen, depth);
    auto next = visuals.begin();
    for (const bool index_mode : {false, true}) {
        for (std::size_t place = 0; place < configs_.size() && next != visuals.end(); ++place) {
            Config& config = configs_[place];
            if (config.index_mode() != index_mode || (config.buffers.color == ColorBuffer::kRgb565 && depth > 16)) {
                continue;
            }
            config.visual = *next++;
            config.visual_depth = depth;
            places_.emplace(config.visual, place);
        }
    }
    for (; next != visuals.end(); ++next) places_.emplace(*next, 0);

    // Toolkits make windows for a compositor with these visuals.
    const std::vector<VisualID> with_alpha = true_color_visuals(display, screen, kDepthWithAlpha);
    if (depth == kDepthWithAlpha || with_alpha.empty()) return;
    for (const VisualID visual : with_alpha) places_.emplace(visual, configs_.size());
    configs_.push_back({static_cast<int>(configs_.size() + 1), screen, {}, with_alpha.front(), kDepthWithAlpha});
}

const Config* ScreenConfigs::for_visual(VisualID visual) const {
    const auto found = places_.find(visual);
    return found != places_.end() ? &configs_[found->second] : nullptr;
}

bool is_wanted(const Wishes& wishes, int attribute) { return wishes.contains(attribute) && wishes.at(attribute) > 0; }

int wanted_color_bits(const Config& config, const Wishes& wishes, const std::array<int, 4>& sizes) {
    int bits = 0;
    for (std::size_t channel = 0; channel < sizes.size(); ++channel) {
        if (is_wanted(wishes, sizes[channel])) bits += config.color_bits()[channel];
    }
    return bits;
}

std::vector<const Config*> best_first(const std::vector<Config>& configs, Wishes wishes, const ChoiceRules& rules) {
    if (const auto id = wishes.find(rules.id_attribute); id != wishes.end() && id->second != kDontCare) wishes = {*id};
    std::vector<const Config*> chosen;
    for (const Config& config : configs) {
        if (grants_all(config, wishes, rules)) chosen.push_back(&config);
    }
    if (chosen.empty()) {
        leave_note(std::string("it found no matching ") + rules.noun + ": none has " +
                   unmet_wishes(configs, wishes, rules));
    }
    std::ranges::stable_sort(chosen, {}, [&](const Config* config) { return rules.rank(*config, wishes); });
    return chosen;
}

}  // namespace ochre::window
