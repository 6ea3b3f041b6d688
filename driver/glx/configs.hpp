// The FBConfigs and visuals of a screen, and the choice among them.
#pragma once

#include <optional>
#include <vector>

#include "driver/driver.hpp"
#include "driver/glx/x11.hpp"

namespace ochre::glx {

struct Config {
    /// Nothing if `attribute` is none.
    std::optional<int> get(int attribute) const;

    /// Whether a context of one can draw to a drawable of the other.
    bool compatible_with(const Config& other) const { return index_mode() == other.index_mode(); }
    bool index_mode() const { return buffers.color == driver::ColorBuffer::kIndex8; }

    int id = 0;
    int screen = 0;
    driver::Visual buffers;
    VisualID visual = 0;  ///< 0 if it is only for pbuffers.
};

class ScreenConfigs {
public:
    ScreenConfigs(Display* display, int screen);

    const std::vector<Config>& all() const { return configs_; }

    /// Null if GL cannot draw to the visual.
    const Config* for_visual(VisualID visual) const;

    /// As glXChooseFBConfig: best first, all for a null list, and none if it asks for an unknown attribute.
    std::vector<const Config*> choose(const int* attributes) const;

    /// As glXChooseVisual.
    const Config* choose_visual(const int* attributes) const;

private:
    std::vector<Config> configs_;
    std::vector<VisualID> visuals_;
};

}  // namespace ochre::glx
