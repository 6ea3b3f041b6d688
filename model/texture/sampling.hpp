// Level of detail, texel addresses and filtering.
#pragma once

#include "model/arithmetic/fixed_point.hpp"
#include "model/palette_ram/lookup.hpp"
#include "model/tokens/tokens.hpp"

namespace ochre::model {

/// The registers of one texture unit.
struct Sampler {
    hw::TextureControl control;
    hw::TextureSize size;  ///< Each field limited to hw::kMaxTextureSizeLog2.
    hw::TextureLod lod;
    hw::TexturePalette palette;
    std::uint32_t border_color = 0;
    std::uint32_t env_color = 0;
    std::array<std::uint32_t, hw::kMaxTextureSizeLog2 + 1> level_base{};
};

/// A quad samples `level`, and also the next one if `blend`, that one's weight in 256ths, is not 0.
struct LevelChoice {
    std::uint32_t level = 0;
    std::uint32_t blend = 0;
    bool linear = false;
};

/// log2 of the largest step in texels between lane 0 and its neighbors, with 8 fraction bits.
inline std::int32_t level_of_detail(const Sampler& sampler, Ints s, Ints t) {
    const auto axis = [](Ints coordinate, std::uint32_t size_log2) {
        const Words step = Words(coordinate) - static_cast<std::uint32_t>(coordinate[0]);
        const Words magnitude = Ints(step) < 0 ? -step : step;
        return fixed_log2(std::max(magnitude[1], magnitude[2])) +
               (static_cast<std::int32_t>(size_log2) - kTexcoordFractionBits) * 256;
    };
    const std::int32_t along_s = axis(s, sampler.size.width_log2);
    const std::int32_t lod =
        sampler.control.one_dimensional ? along_s : std::max(along_s, axis(t, sampler.size.height_log2));
    return std::min(std::max(lod, sampler.lod.min), sampler.lod.max);
}

inline LevelChoice choose_levels(const Sampler& sampler, Ints s, Ints t) {
    const hw::TextureControl& control = sampler.control;
    const bool mipmapped = control.mip_filter != hw::MipFilter::kNone;
    if (!mipmapped && control.mag_linear == control.min_linear) {
        return {0, 0, control.mag_linear};
    }
    const std::int32_t lod = level_of_detail(sampler, s, t);
    // A texture may not look sharper just minified than it does magnified.
    const std::int32_t crossover = control.mag_linear && !control.min_linear && mipmapped ? 128 : 0;
    if (lod <= crossover) {
        return {0, 0, control.mag_linear};
    }
    const auto positive = static_cast<std::uint32_t>(lod);
    const std::uint32_t last = mipmapped ? sampler.size.last_level : 0;
    if (control.mip_filter == hw::MipFilter::kNearest) {
        return {std::min((positive + 127) >> 8, last), 0, control.min_linear};
    }
    return {std::min(positive >> 8, last), positive >> 8 < last ? positive & 255 : 0, control.min_linear};
}

/// The two texels that a coordinate falls between, along one axis.
struct AxisSample {
    std::array<Words, 2> texel{};
    std::array<Words, 2> outside{};  ///< Lanes that take the border color.
    Words weight{};                  ///< Of the second, in 256ths.
};

inline AxisSample sample_axis(Ints coordinate, std::uint32_t size_log2, hw::Wrap wrap, bool linear, bool border) {
    constexpr std::int32_t kOne = 1 << kTexcoordFractionBits;
    const std::int32_t last = (1 << size_log2) - 1;
    const std::uint32_t shift = kTexcoordFractionBits - 8 - size_log2;
    const Ints inside = wrap == hw::Wrap::kRepeat ? coordinate & (kOne - 1) : lane_clamp(coordinate, 0, kOne);
    // The nearest texel is found with just enough rounding to keep a center on a texel's edge from falling short of it.
    // More would move that edge by many pixels where a small texture is much magnified.
    constexpr std::int32_t kNearestRounding = 16;
    const std::int32_t half_step = 1 << (shift - 1);
    const std::int32_t rounding = linear ? half_step : std::min(half_step, kNearestRounding);
    const Ints position = ((inside + rounding) >> shift) - (linear ? 128 : 0);
    AxisSample sample;
    sample.weight = Words(position & 255);
    for (int i = 0; i < 2; ++i) {
        Ints texel = (position >> 8) + i;
        if (wrap == hw::Wrap::kRepeat) {
            texel &= last;
        } else if (wrap != hw::Wrap::kClamp || !linear) {
            texel = lane_clamp(texel, 0, last);
        } else if (!border) {
            sample.outside[i] = Words(Words(texel) > static_cast<std::uint32_t>(last));
            texel &= last;
        }
        sample.texel[i] = Words(texel + (border ? 1 : 0));
    }
    return sample;
}

/// Where one level's texels for a quad are. Without `linear`, only corner 0 counts.
struct Sample {
    Footprint address;
    Footprint outside;
    Words weight_s;
    Words weight_t;
};

inline Sample locate(const Sampler& sampler, std::uint32_t level, bool linear, Ints s, Ints t) {
    const hw::TextureControl& control = sampler.control;
    const std::uint32_t pixel_log2 = hw::bytes_log2(control.format);
    const std::uint32_t width_log2 = sampler.size.width_log2 - std::min(level, sampler.size.width_log2);
    const std::uint32_t height_log2 = sampler.size.height_log2 - std::min(level, sampler.size.height_log2);
    const std::uint32_t pitch = hw::pitch_for((1U << width_log2) + (control.border ? 2 : 0), pixel_log2);
    const AxisSample x = sample_axis(s, width_log2, control.wrap_s, linear, control.border);
    const AxisSample y =
        control.one_dimensional ? AxisSample{} : sample_axis(t, height_log2, control.wrap_t, linear, control.border);
    const std::array columns{hw::column_offset<Words>(x.texel[0], pixel_log2),
                             hw::column_offset<Words>(x.texel[1], pixel_log2)};
    const std::array rows{hw::row_offset<Words>(y.texel[0], pitch, pixel_log2) + sampler.level_base[level],
                          hw::row_offset<Words>(y.texel[1], pitch, pixel_log2) + sampler.level_base[level]};
    return {{columns[0] + rows[0], columns[1] + rows[0], columns[0] + rows[1], columns[1] + rows[1]},
            {x.outside[0] | y.outside[0], x.outside[1] | y.outside[0], x.outside[0] | y.outside[1],
             x.outside[1] | y.outside[1]},
            x.weight,
            y.weight};
}

/// Along s first, then along t, rounding to 8 bits each time.
inline Words bilinear(const Footprint& texels, Words weight_s, Words weight_t) {
    return lerp(lerp(Channels::of(texels[0]), Channels::of(texels[1]), weight_s),
                lerp(Channels::of(texels[2]), Channels::of(texels[3]), weight_s), weight_t)
        .rgba();
}

}  // namespace ochre::model
