// What follows filtering: texture environment, color sum, fog and coverage.
#pragma once

#include "model/arithmetic/fixed_point.hpp"
#include "model/arithmetic/lanes.hpp"
#include "spec/interface.hpp"

namespace ochre::model {

/// A channel that the base format lacks keeps the fragment's value, in every mode.
inline Words apply_environment(hw::EnvMode mode, hw::BaseFormat base, Words fragment, Words texel, Words constant) {
    std::uint32_t present = kRgbBits | kAlphaBits;
    switch (base) {
        case hw::BaseFormat::kRgb:
            present = kRgbBits;
            break;
        case hw::BaseFormat::kAlpha:
            present = kAlphaBits;
            break;
        case hw::BaseFormat::kLuminance:
            present = kRgbBits;
            [[fallthrough]];
        case hw::BaseFormat::kLuminanceAlpha:
            texel = merge(splat(kAlphaBits), texel, replicate(texel & 0xFF));
            break;
        case hw::BaseFormat::kIntensity:
            texel = replicate(texel & 0xFF);
            break;
        default:
            break;
    }
    // Blending and adding treat alpha as a color only for an intensity; otherwise they modulate it.
    const Words as_color = splat(base == hw::BaseFormat::kIntensity ? present : kRgbBits);
    Words result = modulate(fragment, texel);
    if (mode == hw::EnvMode::kReplace) {
        result = texel;
    } else if (mode == hw::EnvMode::kDecal) {
        const Words alpha = (present & kAlphaBits) != 0 ? replicate(texel >> 24) : ~Words{};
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
