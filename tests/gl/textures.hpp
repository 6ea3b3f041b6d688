// What the tests of textures share. Texels are RGBA8888 words, with red lowest.
#pragma once

#include <array>
#include <vector>

#include "tests/gl/fixture.hpp"

namespace ochre::test {

using Texels = std::vector<GLuint>;

/// Red, green, blue and white.
inline constexpr std::array<GLuint, 4> kCorners{0xFF0000FF, 0xFF00FF00, 0xFFFF0000, 0xFFFFFFFF};

inline void load_corners() {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, kCorners.data());
}

inline void load_solid(GLint level, GLsizei side, GLuint color, GLenum format = GL_RGBA,
                       GLenum target = GL_TEXTURE_2D) {
    glTexImage2D(target, level, format, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, Texels(side * side, color).data());
}

inline std::array<Rgba, 4> drawn_corners() {
    cover_textured();
    return {pixel(4, 4), pixel(28, 4), pixel(4, 28), pixel(28, 28)};
}

inline Rgba drawn_at(float s, float t, float r = 0) {
    glTexCoord3f(s, t, r);
    cover();
    return pixel(1, 1);
}

inline GLint level_parameter(GLenum target, GLenum pname, GLint level = 0) {
    GLint value = -1;
    glGetTexLevelParameteriv(target, level, pname, &value);
    return value;
}

inline float parameter(GLenum target, GLenum pname) {
    float value = -1;
    glGetTexParameterfv(target, pname, &value);
    return value;
}

/// All of a level, with one T for each texel.
template <class T = GLuint>
std::vector<T> read_level(GLenum target, GLint level, GLenum format = GL_RGBA, GLenum type = GL_UNSIGNED_BYTE) {
    std::vector<T> texels(level_parameter(target, GL_TEXTURE_WIDTH, level) *
                          level_parameter(target, GL_TEXTURE_HEIGHT, level) *
                          level_parameter(target, GL_TEXTURE_DEPTH, level));
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glGetTexImage(target, level, format, type, texels.data());
    return texels;
}

inline Rgba gray(int level) { return {level, level, level, 255}; }

}  // namespace ochre::test
