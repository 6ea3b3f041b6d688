// The reference for interpolation. Each loop over a group's lanes is the arithmetic of one pixel, written without
// branches so that it vectorizes.
#include "model/rasterizer/interpolate.hpp"

#include "model/arithmetic/fixed_point.hpp"
#include "model/arithmetic/lanes.hpp"

namespace ochre::model {
namespace {

constexpr std::uint32_t kLanes = QuadBatch::kGroupLanes;
constexpr std::uint32_t kFullCoverage = 255;

using Group = std::array<std::int32_t, kLanes>;
using Pair = std::array<Group, 2>;

template <typename T>
T clamp(T value, T low, T high) {
    return std::min(std::max(value, low), high);
}

template <typename T>
void put(QuadBatch::Lanes<T>& lanes, std::uint32_t quad, const Group& group) {
    std::memcpy(&lanes[4 * quad], group.data(), sizeof group);
}

/// Barycentrics 1 and 2 in the window, times the area.
Pair window_barycentrics(const Primitive& primitive, const Setup& setup, const QuadBatch& batch, std::uint32_t quad) {
    Group dx;
    Group dy;
    for (std::uint32_t q = 0; q < kLanes / 4; ++q) {
        const QuadHeader& header = batch.header[std::min(quad + q, batch.count - 1)];
        store(&dx[4 * q], (Ints{0, 1, 0, 1} + header.x) * kSubpixels + (kSubpixels / 2 - primitive.vertices[0].x));
        store(&dy[4 * q], (Ints{0, 0, 1, 1} + header.y) * kSubpixels + (kSubpixels / 2 - primitive.vertices[0].y));
    }
    constexpr std::int64_t kLimit = std::int64_t{1} << kBarycentricLimitBits;
    Pair e;
    for (std::size_t k = 0; k < 2; ++k) {
        for (std::uint32_t i = 0; i < kLanes; ++i) {
            const std::int64_t exact =
                std::int64_t{setup.gradient_x[k]} * dx[i] + std::int64_t{setup.gradient_y[k]} * dy[i];
            e[k][i] =
                static_cast<std::int32_t>(clamp(exact << setup.shift_left >> setup.shift_right, -kLimit, kLimit - 1));
        }
    }
    return e;
}

Pair perspective_barycentrics(const Primitive& primitive, const Setup& setup, const Pair& e) {
    const auto& v = primitive.vertices;
    const auto weigh = [](std::int32_t value, std::int32_t weight) {
        return static_cast<std::int32_t>((std::int64_t{value} * weight) >> kWeightBits);
    };
    Pair p;
    for (std::uint32_t i = 0; i < kLanes; ++i) {
        const std::int32_t u0 = weigh(setup.area - e[0][i] - e[1][i], v[0].weight);
        const std::int32_t u1 = weigh(e[0][i], v[1].weight);
        const std::int32_t u2 = weigh(e[1][i], v[2].weight);
        const Divisor sum(std::max(u0 + u1 + u2, 1));
        p[0][i] = sum.divide(u1, kBarycentricBits, kBarycentricLimitBits);
        p[1][i] = sum.divide(u2, kBarycentricBits, kBarycentricLimitBits);
    }
    return p;
}

/// base + (w[0] * step1 + w[1] * step2) / 2^26, rounded, modulo 2^32.
Group blend_wide(const Pair& w, std::int32_t base, std::int32_t step1, std::int32_t step2) {
    Group out;
    for (std::uint32_t i = 0; i < kLanes; ++i) {
        const std::int64_t sum = std::int64_t{w[0][i]} * step1 + std::int64_t{w[1][i]} * step2;
        // The shift is unsigned, which is cheaper and leaves the low 32 bits the same.
        const std::uint64_t rounded =
            static_cast<std::uint64_t>(sum + (1 << (kBarycentricBits - 1))) >> kBarycentricBits;
        out[i] = static_cast<std::int32_t>(static_cast<std::uint32_t>(base) + static_cast<std::uint32_t>(rounded));
    }
    return out;
}

Group wide_attribute(const Pair& p, std::int32_t a0, std::int32_t a1, std::int32_t a2) {
    return blend_wide(p, a0, a1 - a0, a2 - a0);
}

/// Each value times 2^exponent. One that overflows keeps its sign, stays beyond 2^30 and keeps its low 30 bits. So it
/// still clamps and repeats as it should, and nearly always differs from its neighbor by the right step.
Group scaled_up(Group values, std::uint8_t exponent) {
    constexpr std::int32_t kFar = 1 << 30;
    for (std::int32_t& value : values) {
        const std::int64_t exact = std::int64_t{value} << exponent;
        const auto low = static_cast<std::int32_t>(exact);
        value = low == exact ? low : (low & (kFar - 1)) + (value < 0 ? -kFar - kFar : kFar);
    }
    return values;
}

/// Covered pixels never overflow; the others may wrap.
Group color_attribute(const Pair& p, std::int32_t a0, std::int32_t a1, std::int32_t a2) {
    Group out;
    for (std::uint32_t i = 0; i < kLanes; ++i) {
        const auto w1 = static_cast<std::uint32_t>(p[0][i] >> (kBarycentricBits - kColorWeightBits));
        const auto w2 = static_cast<std::uint32_t>(p[1][i] >> (kBarycentricBits - kColorWeightBits));
        out[i] = a0 + (static_cast<std::int32_t>(w1 * (a1 - a0) + w2 * (a2 - a0)) >> kColorWeightBits);
    }
    return out;
}

template <std::size_t kChannels>
Group color_words(const Pair& p, const Primitive& primitive,
                  std::array<std::uint16_t, kChannels> RasterVertex::*color) {
    const auto& v = primitive.vertices;
    Group words{};
    for (std::size_t c = 0; c < kChannels; ++c) {
        const Group channel = color_attribute(p, (v[0].*color)[c], (v[1].*color)[c], (v[2].*color)[c]);
        for (std::uint32_t i = 0; i < kLanes; ++i) {
            words[i] |= to_byte(channel[i]) << (8 * c);
        }
    }
    return words;
}

Group primary_color(const Primitive& primitive, const Pair& p, bool index_mode) {
    if (!index_mode) {
        return color_words(p, primitive, &RasterVertex::color);
    }
    const auto& v = primitive.vertices;
    Group index = color_attribute(p, v[0].color[0], v[1].color[0], v[2].color[0]);
    for (std::int32_t& value : index) {
        value = clamp(value, 0, 0xFFFF);
    }
    return index;
}

/// Coverage in 256ths, from barycentrics with 16 fraction bits.
std::int32_t coverage(const Primitive& primitive, std::int32_t b1, std::int32_t b2) {
    constexpr std::int32_t kOne = 1 << 16;
    const auto rise = [&](std::int32_t distance, std::size_t i) {
        const std::uint32_t scaled = static_cast<std::uint32_t>(std::max(distance, 0)) * primitive.ramp[i] >> 12;
        return primitive.ramp[i] == 0 ? 256 : static_cast<std::int32_t>(std::min(scaled, 256U));
    };
    if (primitive.smoothing == Smoothing::kDisc) {
        const std::int32_t x = (b1 - kOne / 2) >> 1;
        const std::int32_t y = (b2 - kOne / 2) >> 1;
        return rise(kOne / 4 - ((x * x + y * y) >> 14), 0);
    }
    const bool triangle = primitive.shape == Shape::kTriangle;
    const std::int32_t first = rise(triangle ? b1 : std::min(b1, kOne - b1), 1);
    const std::int32_t second = rise(triangle ? b2 : std::min(b2, kOne - b2), 2);
    return (first * second * rise(kOne - b1 - b2, 0)) >> 16;
}

Group secondary_and_coverage(const Primitive& primitive, const Setup& setup, const Pair& e, const Pair& p, bool color) {
    Group words = color ? color_words(p, primitive, &RasterVertex::secondary) : Group{};
    for (std::uint32_t i = 0; i < kLanes && primitive.smoothing != Smoothing::kNone; ++i) {
        const auto share = [&](std::size_t k) {
            return static_cast<std::int32_t>(
                clamp<std::int64_t>((std::int64_t{e[k][i]} * setup.inverse_area) >> 40, 0, 1 << 16));
        };
        words[i] |= std::min<std::int32_t>(coverage(primitive, share(0), share(1)), kFullCoverage) << 24;
    }
    return words;
}

void texcoords(const Primitive& primitive, const Pair& p, std::uint32_t unit, std::size_t axes, QuadBatch& batch,
               std::uint32_t quad) {
    const auto& v = primitive.vertices;
    const auto coordinate = [&](std::size_t c) {
        return wide_attribute(p, v[0].texcoord[unit][c], v[1].texcoord[unit][c], v[2].texcoord[unit][c]);
    };
    std::array<Group, kTextureAxes> values{coordinate(0), coordinate(1),
                                           axes == kTextureAxes ? coordinate(2) : Group{}};
    if ((primitive.projective >> unit & 1) != 0) {
        const Group q = coordinate(kTextureAxes);
        for (std::uint32_t i = 0; i < kLanes; ++i) {
            // Ones' complement flips the signs for a negative q; the error of one is far below the result's precision.
            const std::int32_t flip = q[i] >> 31;
            const Divisor divisor(std::max(q[i] ^ flip, 1));
            for (Group& value : values) {
                value[i] = divisor.divide(value[i] ^ flip, kTexcoordFractionBits, 30);
            }
        }
    }
    for (std::size_t axis = 0; axis < axes; ++axis) {
        put(batch.texcoord[unit][axis], quad, scaled_up(values[axis], primitive.texcoord_exponent[unit][axis]));
    }
}

}  // namespace

OCHRE_KERNEL void interpolate_reference(const Primitive& primitive, const Setup& setup, hw::RasterControl control,
                                        QuadBatch& batch, std::uint32_t first) {
    const auto& v = primitive.vertices;
    const bool one_color = v[0].color == v[1].color && v[0].color == v[2].color;
    const bool varies = !one_color || control.secondary_color || control.fog || hw::texcoord_units(control) != 0;
    Group flat;
    flat.fill(static_cast<std::int32_t>(control.index_mode ? v[0].color[0] : color_word(v[0].color)));
    for (std::uint32_t quad = first; quad < batch.count; quad += kLanes / 4) {
        const Pair e = window_barycentrics(primitive, setup, batch, quad);
        Group depth = blend_wide(e, v[0].z, setup.depth_slope[0], setup.depth_slope[1]);
        for (std::int32_t& z : depth) {
            z = to_depth(std::min(z, 1 << 30));
        }
        put(batch.depth, quad, depth);

        const Pair p = varies ? perspective_barycentrics(primitive, setup, e) : e;
        put(batch.color, quad, one_color ? flat : primary_color(primitive, p, control.index_mode));
        if (control.secondary_color || primitive.smoothing != Smoothing::kNone) {
            put(batch.secondary, quad, secondary_and_coverage(primitive, setup, e, p, control.secondary_color));
        }
        if (control.fog) {
            put(batch.fog, quad, scaled_up(wide_attribute(p, v[0].fog, v[1].fog, v[2].fog), primitive.fog_exponent));
        }
        for (std::uint32_t unit = 0; hw::texcoord_units(control) >> unit != 0; ++unit) {
            if (const std::size_t axes = interpolated_axes(control, unit); axes != 0) {
                texcoords(primitive, p, unit, axes, batch, quad);
            }
        }
    }
}

}  // namespace ochre::model
