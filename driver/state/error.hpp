// GL errors. A command throws before it has changed anything, and its entry point records the error.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <span>

namespace ochre::driver {

struct GlError {
    GLenum code;
};

[[noreturn]] void fail(GLenum code);

inline void require(bool condition, GLenum code) {
    if (!condition) [[unlikely]] {
        fail(code);
    }
}

inline bool is_one_of(GLenum value, std::initializer_list<GLenum> choices) {
    return std::find(choices.begin(), choices.end(), value) != choices.end();
}

/// Returns `value`, or fails with GL_INVALID_ENUM.
inline GLenum one_of(GLenum value, std::initializer_list<GLenum> choices) {
    require(is_one_of(value, choices), GL_INVALID_ENUM);
    return value;
}

/// The place of `value` among `count` consecutive enums, or fails with GL_INVALID_ENUM.
inline std::uint32_t place_from(GLenum value, GLenum first, std::uint32_t count) {
    require(value - first < count, GL_INVALID_ENUM);
    return value - first;
}

}  // namespace ochre::driver
