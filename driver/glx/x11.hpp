// Xlib, GLX and the numbers of the GLX protocol, in an order in which they compile.
#pragma once

#include "driver/window/x11.hpp"
// glxproto.h uses the types of Xproto.h without including it.
#include <GL/glx.h>
#include <X11/Xproto.h>
// The errors and opcodes.
#include <GL/glxproto.h>
