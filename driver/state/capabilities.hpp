// What glEnable can turn on.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>

#include "driver/device/device.hpp"
#include "driver/state/error.hpp"

namespace ochre::driver {

inline constexpr std::uint32_t kEvaluatorMaps = 9;

struct Capability {
    GLenum name;
    GLbitfield attribute_bit;  ///< Saves it, as GL_ENABLE_BIT does.
    std::uint32_t groups;      ///< Registers that depend on it.
    std::uint32_t count = 1;   ///< Of consecutive names, or of texture units.
    bool per_unit = false;
};

inline constexpr auto kCapabilities = std::to_array<Capability>({
    {GL_LIGHTING, GL_LIGHTING_BIT, group::kVertex | group::kShading},
    {GL_TEXTURE_2D, GL_TEXTURE_BIT, group::kTextures, hw::kTextureUnits, true},
    {GL_BLEND, GL_COLOR_BUFFER_BIT, group::kRop},
    {GL_DEPTH_TEST, GL_DEPTH_BUFFER_BIT, group::kRop},
    {GL_CULL_FACE, GL_POLYGON_BIT, group::kPrimitive},
    {GL_LIGHT0, GL_LIGHTING_BIT, group::kVertex, hw::kLights},
    {GL_NORMALIZE, GL_TRANSFORM_BIT, group::kVertex},
    {GL_RESCALE_NORMAL, GL_TRANSFORM_BIT, group::kVertex},
    {GL_CLIP_PLANE0, GL_TRANSFORM_BIT, group::kVertex, hw::kClipPlanes},
    {GL_COLOR_MATERIAL, GL_LIGHTING_BIT, 0},
    {GL_FOG, GL_FOG_BIT, group::kShading},
    {GL_COLOR_SUM_EXT, GL_FOG_BIT, group::kShading},
    {GL_ALPHA_TEST, GL_COLOR_BUFFER_BIT, group::kRop},
    {GL_DITHER, GL_COLOR_BUFFER_BIT, group::kRop},
    {GL_COLOR_LOGIC_OP, GL_COLOR_BUFFER_BIT, group::kRop},
    {GL_INDEX_LOGIC_OP, GL_COLOR_BUFFER_BIT, group::kRop},
    {GL_STENCIL_TEST, GL_STENCIL_BUFFER_BIT, group::kRop},
    {GL_SCISSOR_TEST, GL_SCISSOR_BIT, group::kTarget},
    {GL_POINT_SMOOTH, GL_POINT_BIT, group::kPrimitive},
    {GL_POINT_SPRITE, GL_POINT_BIT, group::kPrimitive},
    {GL_MULTISAMPLE, GL_MULTISAMPLE_BIT, group::kPrimitive},
    {GL_SAMPLE_ALPHA_TO_COVERAGE, GL_MULTISAMPLE_BIT, 0},
    {GL_SAMPLE_ALPHA_TO_ONE, GL_MULTISAMPLE_BIT, 0},
    {GL_SAMPLE_COVERAGE, GL_MULTISAMPLE_BIT, 0},
    {GL_LINE_SMOOTH, GL_LINE_BIT, group::kPrimitive},
    {GL_LINE_STIPPLE, GL_LINE_BIT, group::kPrimitive},
    {GL_POLYGON_SMOOTH, GL_POLYGON_BIT, group::kPrimitive},
    {GL_POLYGON_STIPPLE, GL_POLYGON_BIT, group::kShading},
    {GL_POLYGON_OFFSET_FILL, GL_POLYGON_BIT, group::kPrimitive},
    {GL_POLYGON_OFFSET_LINE, GL_POLYGON_BIT, group::kPrimitive},
    {GL_POLYGON_OFFSET_POINT, GL_POLYGON_BIT, group::kPrimitive},
    {GL_TEXTURE_1D, GL_TEXTURE_BIT, group::kTextures, hw::kTextureUnits, true},
    {GL_TEXTURE_3D, GL_TEXTURE_BIT, group::kTextures, hw::kTextureUnits, true},
    {GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BIT, group::kTextures, hw::kTextureUnits, true},
    {GL_TEXTURE_GEN_S, GL_TEXTURE_BIT, group::kTextures, hw::kTextureUnits, true},
    {GL_TEXTURE_GEN_T, GL_TEXTURE_BIT, group::kTextures, hw::kTextureUnits, true},
    {GL_TEXTURE_GEN_R, GL_TEXTURE_BIT, group::kTextures, hw::kTextureUnits, true},
    {GL_TEXTURE_GEN_Q, GL_TEXTURE_BIT, group::kTextures, hw::kTextureUnits, true},
    {GL_SHARED_TEXTURE_PALETTE_EXT, GL_TEXTURE_BIT, group::kTextures},
    {GL_AUTO_NORMAL, GL_EVAL_BIT, 0},
    {GL_MAP1_COLOR_4, GL_EVAL_BIT, 0, kEvaluatorMaps},
    {GL_MAP2_COLOR_4, GL_EVAL_BIT, 0, kEvaluatorMaps},
});

/// Each capability has `count` bits, in the order of kCapabilities.
using Enables = std::bitset<128>;

/// The first bit of a capability that is named in the source.
struct EnableBit {
    consteval EnableBit(GLenum name) {
        for (std::size_t i = 0; kCapabilities.at(i).name != name; ++i) place += kCapabilities.at(i).count;
    }
    std::uint32_t place = 0;
};

}  // namespace ochre::driver
