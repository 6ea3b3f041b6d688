// What a program may do with the features of later OpenGL versions and still draw without them: ask about them, make
// and delete their objects, unbind those, and turn them off. Replay passes over such calls.
#pragma once

#include <GL/gl.h>

#include "replay/functions.hpp"

namespace ochre::replay {

/// For a function of the registry that the driver lacks: whether no call of it can change a pixel.
bool never_draws(std::string_view name);

/// The function for a name like glUseProgram, whose last parameter is the object to bind; null for any other name.
const Function* find_binding_function(std::string_view name);

/// Whether the call is to one of those, and binds no object.
bool unbinds(const Call& call);

/// What glEnable takes only in later versions and extensions. All of it is off at first.
bool is_later_capability(GLenum name);

/// The same for the targets of glBindTexture and glBindBuffer.
bool is_later_target(GLenum target);

}  // namespace ochre::replay
