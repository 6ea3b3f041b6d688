// The arithmetic of interpolate.cpp on as many pixels at once as the processor's vectors hold. Highway compiles this
// file once for each instruction set; the tests hold each to the reference, bit for bit.
#include "model/arithmetic/fixed_point.hpp"
#include "model/rasterizer/interpolate.hpp"

#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/rasterizer/interpolate_wide.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ochre::model::HWY_NAMESPACE {

#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<std::int32_t> kInts;
constexpr hn::RebindToFloat<decltype(kInts)> kFloats;
constexpr hn::RepartitionToWide<decltype(kInts)> kLongs;
constexpr hn::RebindToUnsigned<decltype(kLongs)> kUnsignedLongs;

using Int = hn::Vec<decltype(kInts)>;
using Long = hn::Vec<decltype(kLongs)>;

/// A 64-bit number for each pixel: those of the even lanes, and those of the odd ones.
struct Wide {
    Long even;
    Long odd;
};

HWY_INLINE Int all(std::int32_t value) { return hn::Set(kInts, value); }
HWY_INLINE Int clamp(Int value, std::int32_t low, std::int32_t high) {
    return hn::Min(hn::Max(value, all(low)), all(high));
}

/// Each odd lane in the low half of its 64 bits, and 0 in the high half.
HWY_INLINE Int odd_lanes(Int value) {
    return hn::BitCast(kInts, hn::ShiftRight<32>(hn::BitCast(kUnsignedLongs, value)));
}

HWY_INLINE Wide times(Int a, std::int32_t b) { return {hn::MulEven(a, all(b)), hn::MulEven(odd_lanes(a), all(b))}; }
HWY_INLINE Wide plus(Wide a, Wide b) { return {hn::Add(a.even, b.even), hn::Add(a.odd, b.odd)}; }

/// Bits kShift + 31 to kShift.
template <int kShift>
HWY_INLINE Int narrow(Wide value) {
    return hn::OddEven(hn::BitCast(kInts, hn::ShiftLeft<32 - kShift>(value.odd)),
                       hn::BitCast(kInts, hn::ShiftRight<kShift>(hn::BitCast(kUnsignedLongs, value.even))));
}

HWY_INLINE Int saturate(Wide value) {
    const Long low = hn::Set(kLongs, -(std::int64_t{1} << kBarycentricLimitBits));
    const Long high = hn::Not(low);
    return narrow<0>({hn::Min(hn::Max(value.even, low), high), hn::Min(hn::Max(value.odd, low), high)});
}

/// a * dx + b * dy. Only the even lanes of those are read: each odd pixel is one to the right of an even one.
HWY_INLINE Wide plane(std::int32_t a, std::int32_t b, Int dx, Int dy) {
    const Long even = hn::Add(hn::MulEven(dx, all(a)), hn::MulEven(dy, all(b)));
    return {even, hn::Add(even, hn::Set(kLongs, std::int64_t{a} * kSubpixels))};
}

HWY_INLINE Int window_barycentric(const Setup& setup, std::size_t k, Int dx, Int dy) {
    const Wide exact = plane(setup.gradient_x[k], setup.gradient_y[k], dx, dy);
    if (setup.shift_right != 0) {
        return saturate(
            {hn::ShiftRightSame(exact.even, setup.shift_right), hn::ShiftRightSame(exact.odd, setup.shift_right)});
    }
    return saturate({hn::ShiftLeftSame(exact.even, setup.shift_left), hn::ShiftLeftSame(exact.odd, setup.shift_left)});
}

/// Each quad has a pixel inside the primitive, where a barycentric is below 2^27. Unless the primitive is thinner than
/// a pixel, the step to the quad's other pixels is too small to reach the limit.
bool can_saturate(const Setup& setup) {
    const auto step = [&](std::size_t k) {
        const std::int64_t slope = std::abs(setup.gradient_x[k]) + std::abs(setup.gradient_y[k]);
        return slope * kSubpixels << setup.shift_left >> setup.shift_right;
    };
    return std::max(step(0), step(1)) >= 1 << (kBarycentricLimitBits - 1);
}

HWY_INLINE Int unsaturated_barycentric(const Setup& setup, std::size_t k, Int dx, Int dy) {
    const Wide exact = plane(setup.gradient_x[k] << setup.shift_left, setup.gradient_y[k] << setup.shift_left, dx, dy);
    return hn::OddEven(
        hn::BitCast(kInts, hn::ShiftLeftSame(exact.odd, 32 - setup.shift_right)),
        hn::BitCast(kInts, hn::ShiftRightSame(hn::BitCast(kUnsignedLongs, exact.even), setup.shift_right)));
}

HWY_INLINE Int wide_reciprocal(Int x) {
    const Int divisor = hn::Or(hn::ShiftRight<19>(x), all(1));
    const Int estimate = hn::ConvertTo(kInts, hn::Div(hn::Set(kFloats, 0x1p27F), hn::ConvertTo(kFloats, divisor)));
    const Int seed = hn::Add(estimate, hn::VecFromMask(kInts, hn::Gt(hn::Mul(estimate, divisor), all(1 << 27))));
    const Int residual = hn::Neg(hn::Mul(hn::ShiftRight<6>(x), seed));
    return hn::Add(hn::ShiftLeft<14>(seed), hn::ShiftRight<11>(hn::Mul(hn::ShiftRight<15>(residual), seed)));
}

/// Turns window barycentrics into perspective ones.
HWY_INLINE void correct(const Primitive& primitive, const Setup& setup, Int& b1, Int& b2) {
    const auto& v = primitive.vertices;
    const Int u0 = narrow<kWeightBits>(times(hn::Sub(hn::Sub(all(setup.area), b1), b2), v[0].weight));
    const Int u1 = narrow<kWeightBits>(times(b1, v[1].weight));
    const Int u2 = narrow<kWeightBits>(times(b2, v[2].weight));
    const Int sum = hn::Max(hn::Add(hn::Add(u0, u1), u2), all(1));
    const Int as_float = hn::BitCast(kInts, hn::ConvertTo(kFloats, hn::AndNot(hn::ShiftRight<8>(sum), sum)));
    const Int top = hn::Sub(hn::ShiftRight<23>(as_float), all(127));
    const Int inverse = wide_reciprocal(hn::Shl(sum, hn::Sub(all(30), top)));
    const Int shift = hn::Add(top, all(30 - kBarycentricBits));
    const Long even_shift = hn::And(hn::BitCast(kLongs, shift), hn::Set(kLongs, 63));
    const Long odd_shift = hn::BitCast(kLongs, odd_lanes(shift));
    b1 = saturate({hn::Shr(hn::MulEven(u1, inverse), even_shift),
                   hn::Shr(hn::MulEven(odd_lanes(u1), odd_lanes(inverse)), odd_shift)});
    b2 = saturate({hn::Shr(hn::MulEven(u2, inverse), even_shift),
                   hn::Shr(hn::MulEven(odd_lanes(u2), odd_lanes(inverse)), odd_shift)});
}

HWY_INLINE Int blend_wide(Int b1, Int b2, std::int32_t base, std::int32_t step1, std::int32_t step2) {
    const Long half = hn::Set(kLongs, 1 << (kBarycentricBits - 1));
    return hn::Add(all(base), narrow<kBarycentricBits>(plus(plus(times(b1, step1), times(b2, step2)), {half, half})));
}

template <std::size_t kChannels>
HWY_INLINE Int color_words(Int b1, Int b2, const Primitive& primitive,
                           std::array<std::uint16_t, kChannels> RasterVertex::*color) {
    const auto& v = primitive.vertices;
    const Int w1 = hn::ShiftRight<kBarycentricBits - kColorWeightBits>(b1);
    const Int w2 = hn::ShiftRight<kBarycentricBits - kColorWeightBits>(b2);
    Int words = all(0);
    for (std::size_t c = kChannels; c-- > 0;) {
        const std::int32_t base = (v[0].*color)[c];
        const Int sum = hn::Add(hn::Mul(w1, all((v[1].*color)[c] - base)), hn::Mul(w2, all((v[2].*color)[c] - base)));
        const Int value = hn::ShiftRight<8>(hn::Add(hn::ShiftRight<kColorWeightBits>(sum), all(base + 128)));
        words = hn::Or(hn::ShiftLeft<8>(words), clamp(value, 0, 255));
    }
    return words;
}

HWY_INLINE void put(Int value, void* lanes) { hn::StoreU(value, kInts, static_cast<std::int32_t*>(lanes)); }

/// Without kVaries, only the depth differs between the pixels.
template <auto kBarycentric, bool kVaries>
void interpolate_all(const Primitive& HWY_RESTRICT primitive, const Setup& HWY_RESTRICT setup,
                     hw::RasterControl control, bool one_color, QuadBatch& HWY_RESTRICT batch, std::uint32_t first) {
    const auto& v = primitive.vertices;
    const Int flat = all(static_cast<std::int32_t>(color_word(v[0].color)));

    // A header is two words, of which the first holds x and y.
    static_assert(sizeof(QuadHeader) == 8);
    const Int lane = hn::Iota(kInts, 0);
    const auto header_of_lane = hn::IndicesFromVec(kInts, hn::ShiftLeft<1>(hn::ShiftRight<2>(lane)));
    const Int x_offset = all(kSubpixels / 2 - v[0].x);
    const Int y_offset = hn::Add(hn::ShiftLeft<kSubpixelBits - 1>(hn::And(lane, all(2))), all(kSubpixels / 2 - v[0].y));
    const Int farthest = all(kMaxDepth << kDepthFractionBits);
    const Int half_step = all(1 << (kDepthFractionBits - 1));
    const std::size_t end = 4 * batch.count;
    for (std::size_t at = 4 * first; at < end; at += hn::Lanes(kInts)) {
        const Int place = hn::TableLookupLanes(
            hn::LoadU(kInts, reinterpret_cast<const std::int32_t*>(&batch.header[at / 4])), header_of_lane);
        const Int dx = hn::Add(hn::ShiftLeft<kSubpixelBits>(hn::And(place, all(0xFFFF))), x_offset);
        const Int dy = hn::Add(hn::ShiftLeft<kSubpixelBits>(hn::ShiftRight<16>(place)), y_offset);
        Int b1 = kBarycentric(setup, 0, dx, dy);
        Int b2 = kBarycentric(setup, 1, dx, dy);
        const Int z = blend_wide(b1, b2, v[0].z, setup.depth_slope[0], setup.depth_slope[1]);
        const Int within = hn::Min(hn::Max(z, hn::Zero(kInts)), farthest);
        put(hn::ShiftRight<kDepthFractionBits>(hn::Add(within, half_step)), &batch.depth[at]);
        if constexpr (!kVaries) {
            put(flat, &batch.color[at]);
            continue;
        }
        correct(primitive, setup, b1, b2);
        put(one_color ? flat : color_words(b1, b2, primitive, &RasterVertex::color), &batch.color[at]);
        if (control.secondary_color) {
            put(color_words(b1, b2, primitive, &RasterVertex::secondary), &batch.secondary[at]);
        }
        if (control.fog) {
            put(blend_wide(b1, b2, v[0].fog, v[1].fog - v[0].fog, v[2].fog - v[0].fog), &batch.fog[at]);
        }
        for (std::uint32_t unit = 0; hw::texcoord_units(control) >> unit != 0; ++unit) {
            for (std::size_t axis = 0; axis < interpolated_axes(control, unit); ++axis) {
                const std::int32_t base = v[0].texcoord[unit][axis];
                put(blend_wide(b1, b2, base, v[1].texcoord[unit][axis] - base, v[2].texcoord[unit][axis] - base),
                    &batch.texcoord[unit][axis][at]);
            }
        }
    }
}

void interpolate_vectors(const Primitive& primitive, const Setup& setup, hw::RasterControl control, QuadBatch& batch,
                         std::uint32_t first) {
    const auto& v = primitive.vertices;
    const bool one_color = v[0].color == v[1].color && v[0].color == v[2].color;
    const bool varies = !one_color || control.secondary_color || control.fog || hw::texcoord_units(control) != 0;
    const auto form =
        can_saturate(setup)
            ? (varies ? interpolate_all<window_barycentric, true> : interpolate_all<window_barycentric, false>)
        : varies ? interpolate_all<unsaturated_barycentric, true>
                 : interpolate_all<unsaturated_barycentric, false>;
    form(primitive, setup, control, one_color, batch, first);
}

#endif

}  // namespace ochre::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ochre::model {

// Highway's own dispatch is in its shared library, which calibrates a timer each time a program loads it.
std::vector<Interpolator> usable_interpolators() {
    std::vector<Interpolator> usable{interpolate_reference};
#if (HWY_TARGETS & HWY_AVX2) != 0
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma")) {
        usable.push_back(N_AVX2::interpolate_vectors);
    }
#endif
#if (HWY_TARGETS & HWY_AVX3) != 0
    if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw")) {
        usable.push_back(N_AVX3::interpolate_vectors);
    }
#endif
    return usable;
}

void interpolate(const Primitive& primitive, const Setup& setup, hw::RasterControl control, QuadBatch& batch,
                 std::uint32_t first) {
    const auto exponents = std::bit_cast<std::array<std::uint32_t, kTextureAxes>>(primitive.texcoord_exponent);
    const bool has_exponent = (primitive.fog_exponent | exponents[0] | exponents[1] | exponents[2]) != 0;
    if (primitive.smoothing != Smoothing::kNone || primitive.projective != 0 || has_exponent || control.index_mode) {
        return interpolate_reference(primitive, setup, control, batch, first);
    }
    static const Interpolator widest = usable_interpolators().back();
    widest(primitive, setup, control, batch, first);
}

}  // namespace ochre::model
#endif
