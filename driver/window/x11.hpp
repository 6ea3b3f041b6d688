// Xlib, and what GLX and EGL both ask of an X server.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

// Xlib defines Status as a macro, so the chip's register of that name is declared first.
#include "spec/layout.hpp"
// The rest of Xlib.
#include <X11/Xutil.h>

namespace ochre::window {

struct Geometry {
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    int depth = 0;
};

struct WindowColors {
    VisualID visual;
    Colormap colormap;
};

/// These give nothing, and raise no X error, if there is no such drawable or window.
std::optional<Geometry> geometry_of(Display* display, XID drawable);
std::optional<WindowColors> colors_of(Display* display, Window window);

/// The same for ":0", ":0.1" and "unix:0".
std::string server_of(Display* display);

/// A TrueColor visual of that depth, or null.
Visual* true_color_visual(Display* display, int screen, int depth);

/// Draws red, green, blue triples, top row first, into a drawable whose depth has a TrueColor visual.
void put_image(Display* display, int screen, XID drawable, const Geometry& size, std::span<const std::uint8_t> rgb);

/// Has Xlib call `forget` when the program closes the display.
void at_close(Display* display, int (*forget)(Display*, XExtCodes*));

}  // namespace ochre::window
