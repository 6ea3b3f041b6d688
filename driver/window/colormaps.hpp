// Colormaps of color-index visuals. The X server has only TrueColor, so the library keeps their cells. It makes each
// colormap on the server too, for windows to refer to. These functions have a lock of their own.
#pragma once

#include <vector>

#include "driver/window/cells.hpp"
#include "driver/window/imports.hpp"
#include "driver/window/x11.hpp"

namespace ochre::window {

/// Keeps the cells of the colormaps that are created for this visual from now on.
void keep_colormaps_of(Display* display, VisualID visual);

/// A gray ramp for a colormap that is not kept here.
Palette palette_of(Display* display, Colormap colormap);

/// Whether a window's colors may have been changed through this connection since this was last asked.
bool take_color_change(Display* display);

/// For Xlib's functions on colormaps. They pass on what is not for a colormap that is kept here.
std::vector<Replacement> colormap_functions();

}  // namespace ochre::window
