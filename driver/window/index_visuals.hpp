// Makes a TrueColor visual of the X server look like a PseudoColor one to this program.
#pragma once

#include "driver/window/configs.hpp"

namespace ochre::window {

/// Call it whenever the program learns of a config's visual, or uses it. It does nothing for an RGBA config, so the
/// Xlib of most programs is never touched.
void reveal_visual(Display* display, const Config& config);

}  // namespace ochre::window
