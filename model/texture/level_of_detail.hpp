// Which levels a quad samples, and with how many probes.
#pragma once

#include "model/arithmetic/fixed_point.hpp"
#include "model/texture/sampler.hpp"

namespace ochre::model {

/// A quad's s, t and r, with kTexcoordFractionBits. In a cube map, r is the number of the face.
using Coordinates = std::array<Ints, kTextureAxes>;

/// A change of s, t and r from lane 0 to a neighbor, modulo 2^32.
using Step = std::array<std::int32_t, kTextureAxes>;

struct Steps {
    Step x;  ///< To lane 1.
    Step y;  ///< To lane 2.
};

inline Steps steps_of(const Coordinates& at) {
    Steps steps;
    for (std::size_t axis = 0; axis < kTextureAxes; ++axis) {
        const Ints change = Ints(Words(at[axis]) - static_cast<std::uint32_t>(at[axis][0]));
        steps.x[axis] = change[1];
        steps.y[axis] = change[2];
    }
    return steps;
}

/// A quad samples `level`, and also the next one if `blend`, that one's weight in 256ths, is not 0. It does so at
/// 2^probes_log2 places along its longer step.
struct LevelChoice {
    std::uint32_t level = 0;
    std::uint32_t blend = 0;
    bool linear = false;
    std::uint32_t probes_log2 = 0;
    bool longer_in_y = false;
};

/// log2 of the most texels that either step crosses along one axis, with 8 fraction bits.
inline std::int32_t length_log2(const Sampler& sampler, const Step& a, const Step& b) {
    const auto magnitude = [](std::int32_t value) {
        return value < 0 ? 0 - static_cast<std::uint32_t>(value) : static_cast<std::uint32_t>(value);
    };
    const auto along = [&](std::size_t axis) {
        return fixed_log2(std::max(magnitude(a[axis]), magnitude(b[axis]))) + sampler.texels_log2[axis];
    };
    const std::int32_t planar = sampler.control.one_dimensional ? along(0) : std::max(along(0), along(1));
    return (sampler.is_volume() ? std::max(planar, along(2)) : planar) - kTexcoordFractionBits * 256;
}

inline LevelChoice choose_levels(const Sampler& sampler, const Steps& steps) {
    const hw::TextureControl& control = sampler.control;
    const bool mipmapped = control.mip_filter != hw::MipFilter::kNone;
    const auto most_probes_log2 = static_cast<std::int32_t>(sampler.mode.anisotropy_log2);
    LevelChoice choice{.linear = control.mag_linear};
    if (!mipmapped && control.mag_linear == control.min_linear && most_probes_log2 == 0) {
        return choice;
    }
    std::int32_t lod = 0;
    if (most_probes_log2 == 0) {
        lod = length_log2(sampler, steps.x, steps.y);
    } else {
        // The probes are as many as make each one's footprint square, but no closer than a texel of level 0.
        const std::int32_t x = length_log2(sampler, steps.x, steps.x);
        const std::int32_t y = length_log2(sampler, steps.y, steps.y);
        const std::int32_t ratio = std::max(x, y) - std::max(std::min(x, y), 0);
        const std::int32_t probes_log2 = std::clamp((ratio + 128) >> 8, 0, most_probes_log2);
        lod = std::max(x, y) - probes_log2 * 256;
        choice.probes_log2 = probes_log2;
        choice.longer_in_y = y > x;
    }
    lod = std::min(std::max(lod + sampler.mode.lod_bias, sampler.lod.min), sampler.lod.max);

    // A texture may not look sharper just minified than it does magnified.
    const std::int32_t crossover = control.mag_linear && !control.min_linear && mipmapped ? 128 : 0;
    if (lod <= crossover) {
        return choice;
    }
    const auto positive = static_cast<std::uint32_t>(lod);
    const std::uint32_t last = mipmapped ? sampler.size.last_level : 0;
    choice.linear = control.min_linear;
    if (control.mip_filter == hw::MipFilter::kNearest) {
        choice.level = std::min((positive + 127) >> 8, last);
    } else {
        choice.level = std::min(positive >> 8, last);
        choice.blend = positive >> 8 < last ? positive & 255 : 0;
    }
    return choice;
}

}  // namespace ochre::model
