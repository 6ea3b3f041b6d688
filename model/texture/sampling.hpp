// Texel addresses and filtering.
#pragma once

#include <functional>

#include "model/palette_ram/lookup.hpp"
#include "model/texture/level_of_detail.hpp"

namespace ochre::model {

/// The two texels that a coordinate falls between, along one axis. A stored border is texel 0.
struct AxisSample {
    std::array<Words, 2> texel{};
    std::array<Words, 2> outside{};  ///< Lanes that take the border color.
    Words weight{};                  ///< Of the second, in 256ths.
};

/// A coordinate in 256ths of a texel, after wrapping: one product of 21 by 12 bits.
inline Ints texel_position(Ints coordinate, std::uint32_t size, hw::Wrap wrap, bool linear) {
    constexpr std::int32_t kOne = 1 << kTexcoordFractionBits;
    constexpr int kDroppedBits = kTexcoordFractionBits - 8;
    constexpr std::uint32_t kHalfStep = 1 << (kDroppedBits - 1);
    // The nearest texel is found with just enough rounding to keep a center on a texel's edge from falling short of it.
    // More would move that edge by many pixels where a small texture is much magnified.
    constexpr std::uint32_t kNearestRounding = 16;
    Ints wrapped{};
    std::int32_t origin = linear ? 128 : 0;
    if (wrap == hw::Wrap::kRepeat) {
        wrapped = coordinate & (kOne - 1);
    } else if (wrap == hw::Wrap::kMirroredRepeat) {
        wrapped = coordinate & (2 * kOne - 1);
        wrapped = lane_min(wrapped, 2 * kOne - wrapped);
    } else if (wrap == hw::Wrap::kClampToBorder) {
        // Half a repeat on each side is all border, whatever the size. The sum below stays within 32 bits.
        wrapped = lane_clamp(coordinate, -kOne / 2, 3 * kOne / 2 - 2) + kOne / 2;
        origin += static_cast<std::int32_t>(size) * 128;
    } else {
        wrapped = lane_clamp(coordinate, 0, kOne);
    }
    const std::uint32_t rounding = linear ? kHalfStep : std::min(kHalfStep, kNearestRounding * size);
    return Ints((Words(wrapped) * size + rounding) >> kDroppedBits) - origin;
}

inline AxisSample sample_axis(Ints coordinate, std::uint32_t size, hw::Wrap wrap, bool linear, bool border) {
    const Ints position = texel_position(coordinate, size, wrap, linear);
    const auto last = static_cast<std::int32_t>(size - 1);
    const bool reaches_border = wrap == hw::Wrap::kClampToBorder || (wrap == hw::Wrap::kClamp && linear);
    AxisSample sample;
    sample.weight = Words(position & 255);
    for (int i = 0; i < 2; ++i) {
        Ints texel = (position >> 8) + i;
        if (wrap == hw::Wrap::kRepeat) {
            texel = Ints(lane_min(Words(texel & ~(texel > last)), splat(last)));
        } else if (reaches_border && border) {
            texel = lane_clamp(texel, -1, last + 1);
        } else {
            sample.outside[i] = reaches_border ? Words(Words(texel) > static_cast<std::uint32_t>(last)) : Words{};
            texel = lane_clamp(texel, 0, last);
        }
        sample.texel[i] = Words(texel + (border ? 1 : 0));
    }
    return sample;
}

/// Where a quad's texels are in the first slice of a level. Without `linear`, only corner 0 counts.
struct Sample {
    Footprint address;  ///< Of a compressed texel, its block's.
    Footprint in_block;
    Footprint outside;
    Words weight_s;
    Words weight_t;
};

inline Sample locate(const Sampler& sampler, std::uint32_t level, bool linear, Ints s, Ints t) {
    const hw::TextureControl& control = sampler.control;
    const std::uint32_t pixel_log2 = hw::bytes_log2(control.format);
    const LevelShape shape = sampler.shape(level);
    const std::uint32_t pitch = hw::pitch_for(shape.stored_width, pixel_log2);
    const AxisSample x = sample_axis(s, shape.texels[0], control.wrap_s, linear, control.border);
    const AxisSample y = control.one_dimensional
                             ? AxisSample{}
                             : sample_axis(t, shape.texels[1], control.wrap_t, linear, control.border);
    const bool compressed = hw::is_compressed(control.format);
    const auto column = [&](Words texel) {
        return hw::column_offset<Words>(compressed ? texel / hw::kS3tcSide * 2 : texel, pixel_log2);
    };
    const auto row = [&](Words texel) {
        const Words stored = compressed ? texel / hw::kS3tcSide * hw::s3tc_rows(control.format) : texel;
        return hw::row_offset<Words>(stored, pitch, pixel_log2) + sampler.level_base[level];
    };
    const auto each_corner = [](const std::array<Words, 2>& across, const std::array<Words, 2>& up, auto join) {
        return Footprint{join(across[0], up[0]), join(across[1], up[0]), join(across[0], up[1]),
                         join(across[1], up[1])};
    };
    const auto in_block = [](Words across, Words up) {
        return up % hw::kS3tcSide * hw::kS3tcSide + across % hw::kS3tcSide;
    };
    return {each_corner({column(x.texel[0]), column(x.texel[1])}, {row(y.texel[0]), row(y.texel[1])}, std::plus{}),
            each_corner(x.texel, y.texel, in_block), each_corner(x.outside, y.outside, std::bit_or{}), x.weight,
            y.weight};
}

/// The same texels of other slices: one for each lane, all border where it is `outside`.
inline Sample in_slices(Sample sample, const Sampler& sampler, std::uint32_t level, Words slice, Words outside) {
    const LevelShape shape = sampler.shape(level);
    const Words offset =
        slice * hw::surface_bytes(shape.stored_width, shape.stored_height, hw::bytes_log2(sampler.control.format));
    for (std::size_t c = 0; c < 4; ++c) {
        sample.address[c] += offset;
        sample.outside[c] |= outside;
    }
    return sample;
}

/// Along s first, then along t, rounding to 8 bits each time.
inline Words bilinear(const Footprint& texels, Words weight_s, Words weight_t, bool unbiased) {
    const std::uint16_t rounding = unbiased ? 127 : 128;
    return lerp(lerp(Channels::of(texels[0]), Channels::of(texels[1]), weight_s, rounding),
                lerp(Channels::of(texels[2]), Channels::of(texels[3]), weight_s, rounding), weight_t)
        .rgba();
}

}  // namespace ochre::model
