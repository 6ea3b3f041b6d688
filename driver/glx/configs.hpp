// The attributes of FBConfigs and visuals, and GLX's choice among them.
#pragma once

#include <optional>
#include <vector>

#include "driver/glx/x11.hpp"
#include "driver/window/configs.hpp"

namespace ochre::glx {

using window::Config;
using window::ScreenConfigs;

/// Nothing if `attribute` is none.
std::optional<int> value_of(const Config& config, int attribute);

/// As glXChooseFBConfig: best first, all for a null list, and none if it asks for an unknown attribute.
std::vector<const Config*> choose_configs(const ScreenConfigs& screen, const int* attributes);

/// As glXChooseVisual.
const Config* choose_visual_config(const ScreenConfigs& screen, const int* attributes);

}  // namespace ochre::glx
