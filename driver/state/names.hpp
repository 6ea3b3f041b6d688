// The names of GL objects.
#pragma once

#include <map>

#include "driver/state/error.hpp"

namespace ochre::driver {

/// glGen* for any kind of object: adds `count` unused names, each with an empty value.
template <class Object>
void generate_names(std::map<GLuint, Object>& objects, GLsizei count, GLuint* names) {
    require(count >= 0, GL_INVALID_VALUE);
    GLuint name = objects.empty() ? 1 : objects.rbegin()->first + 1;
    for (GLsizei i = 0; i < count; ++i) {
        while (name == 0 || !objects.try_emplace(name).second) ++name;
        names[i] = name++;
    }
}

}  // namespace ochre::driver
