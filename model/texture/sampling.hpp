// Texel addresses and filtering, for one pixel of each quad of a group.
#pragma once

#include "model/arithmetic/group.hpp"
#include "model/texture/sampler.hpp"

namespace ochre::model {

/// The two texels that a coordinate falls between, along one axis. A stored border is texel 0.
struct AxisSample {
    std::array<GroupWords, 2> texel;
    std::array<GroupWords, 2> outside;  ///< Lanes that take the border color.
    GroupWords weight;                  ///< Of the second, in 256ths; 0 for the nearest texel, which is the first.
};

/// A coordinate in 256ths of a texel, after wrapping: one product of 21 by 12 bits. `linear` is a mask.
inline GroupInts texel_position(GroupInts coordinate, GroupWords size, hw::Wrap wrap, GroupWords linear) {
    constexpr std::int32_t kOne = 1 << kTexcoordFractionBits;
    constexpr int kDroppedBits = kTexcoordFractionBits - 8;
    constexpr GroupWords kHalfStep = GroupWords{} + (1 << (kDroppedBits - 1));
    // The nearest texel is found with just enough rounding to keep a center on a texel's edge from falling short of it.
    // More would move that edge by many pixels where a small texture is much magnified.
    constexpr std::uint32_t kNearestRounding = 16;
    GroupInts wrapped{};
    GroupWords origin = linear & 128;
    if (wrap == hw::Wrap::kRepeat) {
        wrapped = coordinate & (kOne - 1);
    } else if (wrap == hw::Wrap::kMirroredRepeat) {
        wrapped = coordinate & (2 * kOne - 1);
        wrapped = lane_min(wrapped, 2 * kOne - wrapped);
    } else if (wrap == hw::Wrap::kClampToBorder) {
        // Half a repeat on each side is all border, whatever the size. The sum below stays within 32 bits.
        wrapped = lane_clamp(coordinate, -kOne / 2, 3 * kOne / 2 - 2) + kOne / 2;
        origin += size * 128;
    } else {
        wrapped = lane_clamp(coordinate, 0, kOne);
    }
    const GroupWords rounding = lane_min(kHalfStep, kNearestRounding * size | linear);
    return GroupInts(((GroupWords(wrapped) * size + rounding) >> kDroppedBits) - origin);
}

inline AxisSample sample_axis(GroupWords coordinate, GroupWords size, hw::Wrap wrap, GroupWords linear, bool border) {
    const GroupInts position = texel_position(GroupInts(coordinate), size, wrap, linear);
    const auto last = GroupInts(size - 1);
    const GroupWords reaches_border = wrap == hw::Wrap::kClampToBorder ? ~GroupWords{}
                                      : wrap == hw::Wrap::kClamp       ? linear
                                                                       : GroupWords{};
    AxisSample sample;  // GCC would clear it with an instruction that takes longer than all the rest.
    sample.weight = GroupWords(position & 255) & linear;
    for (int i = 0; i < 2; ++i) {
        GroupInts texel = (position >> 8) + i;
        sample.outside[i] = GroupWords{};
        if (wrap == hw::Wrap::kRepeat) {
            texel = GroupInts(lane_min(GroupWords(texel & ~(texel > last)), GroupWords(last)));
        } else if (border) {
            const auto before_first = GroupInts(reaches_border);  // -1 where the border is reached
            texel = lane_min(lane_max(texel, before_first), last - before_first);
        } else {
            sample.outside[i] = reaches_border & GroupWords(GroupWords(texel) > GroupWords(last));
            texel = lane_min(lane_max(texel, GroupInts{}), last);
        }
        sample.texel[i] = GroupWords(border ? texel + 1 : texel);
    }
    return sample;
}

/// What sampling needs to know of a level. With a GroupTable in the place of each, of all the levels.
template <typename Value>
struct LevelLayout {
    std::array<Value, kTextureAxes> texels;
    Value base;
    Value pitch;
    Value slice_bytes;
};

using Corners = std::array<GroupWords, 4>;

/// Where a pixel's four texels are in the first slice of a level.
struct Sample {
    Corners address;  ///< Of a compressed texel, its cell's.
    Corners in_cell;
    Corners outside;
    GroupWords weight_s;
    GroupWords weight_t;
};

inline void locate(const hw::TextureControl& control, const LevelLayout<GroupWords>& level, GroupWords linear,
                   GroupWords s, GroupWords t, Sample& sample) {
    const std::uint32_t pixel_log2 = hw::bytes_log2(control.format);
    const bool compressed = hw::is_compressed(control.format);
    const AxisSample x = sample_axis(s, level.texels[0], control.wrap_s, linear, control.border);
    const AxisSample y = control.one_dimensional
                             ? AxisSample{}
                             : sample_axis(t, level.texels[1], control.wrap_t, linear, control.border);
    const auto column = [&](GroupWords texel) {
        return hw::column_offset<GroupWords>(compressed ? texel / hw::kS3tcSide * 2 : texel, pixel_log2);
    };
    const auto row = [&](GroupWords texel) {
        const GroupWords stored = compressed ? texel / hw::kS3tcSide * hw::s3tc_rows(control.format) : texel;
        return hw::row_offset<GroupWords, GroupWords>(stored, level.pitch, pixel_log2) + level.base;
    };
    const std::array columns{column(x.texel[0]), column(x.texel[1])};
    const std::array rows{row(y.texel[0]), row(y.texel[1])};
    for (std::size_t c = 0; c < 4; ++c) {
        sample.address[c] = columns[c % 2] + rows[c / 2];
        sample.outside[c] = x.outside[c % 2] | y.outside[c / 2];
        if (compressed) {
            sample.in_cell[c] = y.texel[c / 2] % hw::kS3tcSide * hw::kS3tcSide + x.texel[c % 2] % hw::kS3tcSide;
        }
    }
    sample.weight_s = x.weight;
    sample.weight_t = y.weight;
}

using GroupChannels = ChannelsOf<GroupWords>;

/// Along s first, then along t, rounding to 8 bits each time.
inline GroupWords bilinear(const Corners& texels, GroupWords weight_s, GroupWords weight_t, bool unbiased) {
    const auto along_s = [&](GroupWords left, GroupWords right) {
        return unbiased ? lerp(GroupChannels::of(left), GroupChannels::of(right), weight_s, 127)
                        : lerp(GroupChannels::of(left), GroupChannels::of(right), weight_s);
    };
    return lerp(along_s(texels[0], texels[1]), along_s(texels[2], texels[3]), weight_t).rgba();
}

}  // namespace ochre::model
