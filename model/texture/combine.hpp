// What follows filtering: texture environment, color sum, fog and coverage.
#pragma once

#include "model/arithmetic/fixed_point.hpp"
#include "model/arithmetic/lanes.hpp"
#include "spec/interface.hpp"

namespace ochre::model {

/// A filtered texel as an environment sees it.
inline Words with_base_format(hw::BaseFormat base, Words texel) {
    switch (base) {
        case hw::BaseFormat::kRgb:
            return texel | kAlphaBits;
        case hw::BaseFormat::kAlpha:
            return texel & kAlphaBits;
        case hw::BaseFormat::kLuminance:
            return replicate(texel & 0xFF) | kAlphaBits;
        case hw::BaseFormat::kLuminanceAlpha:
            return merge(splat(kAlphaBits), texel, replicate(texel & 0xFF));
        case hw::BaseFormat::kIntensity:
            return replicate(texel & 0xFF);
        default:
            return texel;
    }
}

/// The modes other than `combine`. A channel that the base format lacks keeps the fragment's value. `texel` is from
/// with_base_format().
inline Words apply_environment(hw::EnvMode mode, hw::BaseFormat base, Words fragment, Words texel, Words constant) {
    const bool has_alpha = base != hw::BaseFormat::kRgb && base != hw::BaseFormat::kLuminance;
    std::uint32_t present = (base != hw::BaseFormat::kAlpha ? kRgbBits : 0) | (has_alpha ? kAlphaBits : 0);
    // Blending and adding treat alpha as a color only for an intensity; otherwise they modulate it.
    const Words as_color = splat(base == hw::BaseFormat::kIntensity ? present : kRgbBits);
    Words result = modulate(fragment, texel);
    if (mode == hw::EnvMode::kReplace) {
        result = texel;
    } else if (mode == hw::EnvMode::kDecal) {
        const Words alpha = replicate(texel >> 24);
        result = weighted_sum(fragment, ~alpha, texel, alpha);
        present &= kRgbBits;
    } else if (mode == hw::EnvMode::kBlend) {
        result = merge(as_color, weighted_sum(fragment, ~texel, constant, texel), result);
    } else if (mode == hw::EnvMode::kAdd) {
        result = merge(as_color, saturating_add(fragment, texel), result);
    }
    return merge(splat(present), result, fragment);
}

/// The share of the fragment that fog leaves, in 256ths.
inline Words fog_factor(hw::FogMode mode, Ints argument) {
    constexpr std::int32_t kOne = 1 << 16;
    Words factor{};
    if (mode == hw::FogMode::kLinear) {
        factor = Words(lane_clamp(argument, 0, kOne));
    } else {
        const Words root = Words(lane_clamp(argument, 0, 4 * kOne - 1)) >> 4;
        const Words u = mode == hw::FogMode::kExp ? Words(lane_clamp(argument, 0, 16 * kOne - 1)) : (root * root) >> 8;
        factor = Words{fixed_exp2_negative(u[0]), fixed_exp2_negative(u[1]), fixed_exp2_negative(u[2]),
                       fixed_exp2_negative(u[3])};
    }
    return (factor + 128) >> 8;
}

inline Words apply_fog(bool index_mode, Words color, std::uint32_t fog_color, Words factor) {
    if (index_mode) {
        return (color + (((256 - factor) * (fog_color & 0xFFFF)) >> 8)) & 0xFFFF;
    }
    return merge(splat(kAlphaBits), color, lerp(Channels::of(splat(fog_color)), Channels::of(color), factor).rgba());
}

/// Scales alpha, or replaces the low four integer bits of an index and drops its fraction.
inline Words apply_coverage(bool index_mode, Words color, Words coverage) {
    return index_mode ? (color & 0xF000) | (coverage >> 4) << 8 : modulate(color, coverage << 24 | kRgbBits);
}

}  // namespace ochre::model
