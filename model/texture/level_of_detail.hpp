// Which levels each quad of a group samples, and with how many probes.
#pragma once

#include "model/arithmetic/fixed_point.hpp"
#include "model/arithmetic/group.hpp"
#include "model/texture/sampler.hpp"

namespace ochre::model {

/// A change of s, t and r from lane 0 to a neighbor, modulo 2^32.
using GroupStep = std::array<GroupInts, kTextureAxes>;

struct GroupSteps {
    GroupStep x;  ///< To lane 1.
    GroupStep y;  ///< To lane 2.
};

/// A quad samples `level`, and also the next one if `blend`, that one's weight in 256ths, is not 0. It does so at
/// 2^probes_log2 places along its longer step.
struct LevelChoice {
    GroupWords level{};
    GroupWords blend{};
    GroupWords linear{};  ///< A mask.
    GroupWords probes_log2{};
    std::array<GroupInts, 2> longer_step{};
};

/// fixed_log2 of numbers up to 2^31. A float has their top bits, as in top_bit.
inline GroupInts fixed_log2(GroupWords value) {
    using Floats = float __attribute__((vector_size(sizeof value)));
    value = lane_max(value, GroupWords{} + 1);
    const auto bits = GroupWords(__builtin_convertvector(GroupInts(value & ~(value >> 8)), Floats));
    const GroupWords place = bits >> 17 & 63;
    const auto entry = [&](int lane) -> std::uint32_t { return kLog2Table[place[lane]]; };
    const GroupWords fraction =
        joined(Words{entry(0), entry(1), entry(2), entry(3)}, Words{entry(4), entry(5), entry(6), entry(7)});
    return GroupInts(((bits >> 23 & 255) - 127) * 256 + fraction);
}

inline GroupInts for_all_quads(std::int32_t value) {
    return GroupInts(for_all_quads(static_cast<std::uint32_t>(value)));
}

/// log2 of the most texels that either step crosses along one axis, with 8 fraction bits.
inline GroupInts length_log2(const Sampler& sampler, const GroupStep& a, const GroupStep& b) {
    const auto magnitude = [](GroupInts value) { return value < 0 ? 0 - GroupWords(value) : GroupWords(value); };
    const auto along = [&](std::size_t axis) {
        return fixed_log2(lane_max(magnitude(a[axis]), magnitude(b[axis]))) + for_all_quads(sampler.texels_log2[axis]);
    };
    const GroupInts planar = sampler.control.one_dimensional ? along(0) : lane_max(along(0), along(1));
    return (sampler.is_volume() ? lane_max(planar, along(2)) : planar) - kTexcoordFractionBits * 256;
}

/// The probes are as many as make each one's footprint square, but no closer than a texel of level 0. Returns the
/// level of detail of one.
inline GroupInts choose_probes(const Sampler& sampler, const GroupSteps& steps, LevelChoice& choice) {
    const GroupInts x = length_log2(sampler, steps.x, steps.x);
    const GroupInts y = length_log2(sampler, steps.y, steps.y);
    const GroupInts ratio = lane_max(x, y) - lane_max(lane_min(x, y), GroupInts{});
    const GroupInts probes_log2 =
        lane_clamp((ratio + 128) >> 8, 0, static_cast<std::int32_t>(sampler.mode.anisotropy_log2));
    choice.probes_log2 = GroupWords(probes_log2);
    for (std::size_t axis = 0; axis < choice.longer_step.size(); ++axis) {
        choice.longer_step[axis] = y > x ? steps.y[axis] : steps.x[axis];
    }
    return lane_max(x, y) - probes_log2 * 256;
}

inline LevelChoice choose_levels(const Sampler& sampler, const GroupSteps& steps) {
    const hw::TextureControl& control = sampler.control;
    const auto mask_if = [](bool condition) { return for_all_quads(condition ? ~0U : 0U); };
    const bool mipmapped = control.mip_filter != hw::MipFilter::kNone;
    const bool anisotropic = sampler.mode.anisotropy_log2 != 0;
    LevelChoice choice{.linear = mask_if(control.mag_linear)};
    if (!mipmapped && control.mag_linear == control.min_linear && !anisotropic) {
        return choice;
    }
    GroupInts lod = anisotropic ? choose_probes(sampler, steps, choice) : length_log2(sampler, steps.x, steps.y);
    lod = lane_min(lane_max(lod + for_all_quads(sampler.mode.lod_bias), for_all_quads(sampler.lod.min)),
                   for_all_quads(sampler.lod.max));

    // A texture may not look sharper just minified than it does magnified.
    const std::int32_t crossover = control.mag_linear && !control.min_linear && mipmapped ? 128 : 0;
    const auto minified = GroupWords(lod > for_all_quads(crossover));
    const GroupWords positive = GroupWords(lod) & minified;
    const GroupWords last = for_all_quads(mipmapped ? sampler.size.last_level : 0);
    choice.linear = merge(minified, mask_if(control.min_linear), choice.linear);
    if (control.mip_filter == hw::MipFilter::kNearest) {
        choice.level = lane_min((positive + 127) >> 8, last);
    } else {
        choice.level = lane_min(positive >> 8, last);
        choice.blend = positive & 255 & GroupWords(positive >> 8 < last);
    }
    return choice;
}

}  // namespace ochre::model
