// GL's names for the values of the chip's enumerations.
#pragma once

#include <array>

#include "driver/state/error.hpp"
#include "spec/interface.hpp"

namespace ochre::driver {

/// Specialized with the GL enum of each value, in the chip's order.
template <class Enum>
inline constexpr int kGlNames = 0;

template <>
inline constexpr std::array kGlNames<hw::Compare>{GL_NEVER,   GL_LESS,     GL_EQUAL,  GL_LEQUAL,
                                                  GL_GREATER, GL_NOTEQUAL, GL_GEQUAL, GL_ALWAYS};
template <>
inline constexpr std::array kGlNames<hw::StencilOp>{GL_KEEP, GL_ZERO,   GL_REPLACE,   GL_INCR,
                                                    GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP};
template <>
inline constexpr std::array kGlNames<hw::BlendFactor>{GL_ZERO,
                                                      GL_ONE,
                                                      GL_SRC_COLOR,
                                                      GL_ONE_MINUS_SRC_COLOR,
                                                      GL_DST_COLOR,
                                                      GL_ONE_MINUS_DST_COLOR,
                                                      GL_SRC_ALPHA,
                                                      GL_ONE_MINUS_SRC_ALPHA,
                                                      GL_DST_ALPHA,
                                                      GL_ONE_MINUS_DST_ALPHA,
                                                      GL_SRC_ALPHA_SATURATE,
                                                      GL_CONSTANT_COLOR,
                                                      GL_ONE_MINUS_CONSTANT_COLOR,
                                                      GL_CONSTANT_ALPHA,
                                                      GL_ONE_MINUS_CONSTANT_ALPHA};
template <>
inline constexpr std::array kGlNames<hw::BlendEquation>{GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN,
                                                        GL_MAX};
template <>
inline constexpr std::array kGlNames<hw::LogicOp>{
    GL_CLEAR, GL_AND,   GL_AND_REVERSE, GL_COPY,       GL_AND_INVERTED,  GL_NOOP,        GL_XOR,  GL_OR,
    GL_NOR,   GL_EQUIV, GL_INVERT,      GL_OR_REVERSE, GL_COPY_INVERTED, GL_OR_INVERTED, GL_NAND, GL_SET};
template <>
inline constexpr std::array kGlNames<hw::ColorMaterial>{GL_AMBIENT_AND_DIFFUSE, GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR,
                                                        GL_EMISSION};
template <>
inline constexpr std::array kGlNames<hw::PolygonMode>{GL_FILL, GL_LINE, GL_POINT};
template <>
inline constexpr std::array kGlNames<hw::RenderMode>{GL_RENDER, GL_SELECT, GL_FEEDBACK};
template <>
inline constexpr std::array kGlNames<hw::Wrap>{GL_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT,
                                               GL_CLAMP_TO_BORDER};
template <>
inline constexpr std::array kGlNames<hw::EnvMode>{GL_MODULATE, GL_REPLACE, GL_DECAL, GL_BLEND, GL_ADD, GL_COMBINE};
template <>
inline constexpr std::array kGlNames<hw::CombineFunction>{GL_REPLACE,     GL_MODULATE, GL_ADD,      GL_ADD_SIGNED,
                                                          GL_INTERPOLATE, GL_SUBTRACT, GL_DOT3_RGB, GL_DOT3_RGBA};
template <>
inline constexpr std::array kGlNames<hw::CombineSource>{GL_PREVIOUS, GL_TEXTURE,  GL_CONSTANT, GL_PRIMARY_COLOR,
                                                        GL_TEXTURE0, GL_TEXTURE1, GL_TEXTURE2, GL_TEXTURE3};
template <>
inline constexpr std::array kGlNames<hw::CombineOperand>{GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_SRC_ALPHA,
                                                         GL_ONE_MINUS_SRC_ALPHA};
template <>
inline constexpr std::array kGlNames<hw::BaseFormat>{GL_RGBA,     GL_RGB, GL_ALPHA, GL_LUMINANCE, GL_LUMINANCE_ALPHA,
                                                     GL_INTENSITY};
template <>
inline constexpr std::array kGlNames<hw::PixelMap>{
    GL_PIXEL_MAP_R_TO_R, GL_PIXEL_MAP_G_TO_G, GL_PIXEL_MAP_B_TO_B, GL_PIXEL_MAP_A_TO_A, GL_PIXEL_MAP_I_TO_R,
    GL_PIXEL_MAP_I_TO_G, GL_PIXEL_MAP_I_TO_B, GL_PIXEL_MAP_I_TO_A, GL_PIXEL_MAP_I_TO_I, GL_PIXEL_MAP_S_TO_S};

/// GL has no name for `off`, which is an enable there.
inline constexpr int kNoGlName = -1;
template <>
inline constexpr std::array kGlNames<hw::TexgenMode>{kNoGlName,     GL_OBJECT_LINEAR,  GL_EYE_LINEAR,
                                                     GL_SPHERE_MAP, GL_REFLECTION_MAP, GL_NORMAL_MAP};
template <>
inline constexpr std::array kGlNames<hw::FogMode>{kNoGlName, GL_LINEAR, GL_EXP, GL_EXP2};

/// Fails with GL_INVALID_ENUM if `name` is not one of them.
template <class Enum>
Enum from_gl(GLenum name) {
    const auto& names = kGlNames<Enum>;
    const auto found = std::find(names.begin(), names.end(), static_cast<int>(name));
    require(found != names.end() && *found != kNoGlName, GL_INVALID_ENUM);
    return static_cast<Enum>(found - names.begin());
}

template <class Enum>
GLenum to_gl(Enum value) {
    return kGlNames<Enum>[static_cast<std::size_t>(value)];
}

}  // namespace ochre::driver
