// The state of one texture unit: its bindings, environment and coordinate generation.
#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "driver/state/texture.hpp"

namespace ochre::driver {

/// The GL_COMBINE function for color, or for alpha.
struct Combiner {
    std::array<hw::CombineOperand, 3> operands;
    std::array<hw::CombineSource, 3> sources{hw::CombineSource::kTexture, hw::CombineSource::kPrevious,
                                             hw::CombineSource::kConstant};
    hw::CombineFunction function = hw::CombineFunction::kModulate;
    bool ext_dot3 = false;  ///< EXT_texture_env_dot3 has names of its own for the dot products, which ignore the scale.
    std::uint32_t scale_log2 = 0;
};

struct TextureUnit {
    static constexpr std::array<Vec4, 4> kInitialPlanes{{{1, 0, 0, 0}, {0, 1, 0, 0}}};

    PerTarget<std::shared_ptr<Texture>> bound;
    hw::EnvMode env_mode = hw::EnvMode::kModulate;
    Vec4 env_color{};
    Combiner rgb{{hw::CombineOperand::kColor, hw::CombineOperand::kColor, hw::CombineOperand::kAlpha}};
    Combiner alpha{{hw::CombineOperand::kAlpha, hw::CombineOperand::kAlpha, hw::CombineOperand::kAlpha}};
    float lod_bias = 0;
    std::array<hw::TexgenMode, 4> gen_mode{hw::TexgenMode::kEyeLinear, hw::TexgenMode::kEyeLinear,
                                           hw::TexgenMode::kEyeLinear, hw::TexgenMode::kEyeLinear};
    std::array<Vec4, 4> object_planes = kInitialPlanes;
    std::array<Vec4, 4> eye_planes = kInitialPlanes;
};

}  // namespace ochre::driver
