// The four pixels of a quad as one value. Operators act on each lane; a comparison gives all ones or zero.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/// Compiles a function, and all it calls, once for each level of x86-64, and picks one when the program loads. What
/// it calls must be inlined, as the levels pass wide vectors in different ways.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__NO_INLINE__) && !defined(OCHRE_ONE_INSTRUCTION_SET)
#define OCHRE_KERNEL __attribute__((flatten, target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define OCHRE_KERNEL __attribute__((flatten))
#endif

namespace ochre::model {

using Words = std::uint32_t __attribute__((vector_size(16)));
using Ints = std::int32_t __attribute__((vector_size(16)));
using Halves = std::uint16_t __attribute__((vector_size(16)));

template <typename Vector>
Vector load(const void* from) {
    Vector value;
    std::memcpy(&value, from, sizeof value);
    return value;
}

template <typename Vector>
void store(void* to, Vector value) {
    std::memcpy(to, &value, sizeof value);
}

inline Words splat(std::uint32_t value) { return Words{} + value; }

template <typename Vector>
Vector lane_min(Vector a, Vector b) {
    return a < b ? a : b;
}

template <typename Vector>
Vector lane_max(Vector a, Vector b) {
    return a > b ? a : b;
}

template <typename Vector>
Vector lane_clamp(Vector value, std::int32_t low, std::int32_t high) {
    return lane_min(lane_max(value, Vector{} + low), Vector{} + high);
}

/// Bits of `chosen` where `mask` has ones, and of `other` elsewhere.
template <typename Vector>
Vector merge(Vector mask, Vector chosen, Vector other) {
    return (chosen & mask) | (other & ~mask);
}

inline std::uint32_t lane_sum(Words each) { return each[0] + each[1] + each[2] + each[3]; }

/// All ones in the lanes that the low four bits of `mask` name.
inline Words lanes_of(std::uint32_t mask) {
    alignas(Words) static constexpr auto kLanes = [] {
        std::array<std::uint32_t, 64> lanes{};
        for (std::uint32_t i = 0; i < lanes.size(); ++i) {
            lanes[i] = 0 - (i / 4 >> i % 4 & 1);
        }
        return lanes;
    }();
    return load<Words>(&kLanes[std::size_t{mask % 16} * 4]);
}

/// For each lane, the lane of `table` that the low two bits of `index` name.
inline Words pick(Words table, Words index) {
#ifdef __clang__
    return Words{table[index[0] % 4], table[index[1] % 4], table[index[2] % 4], table[index[3] % 4]};
#else
    return __builtin_shuffle(table, index);
#endif
}

/// A bit for the sign of each lane.
inline std::uint32_t mask_of(Words lanes) {
#ifdef __SSE__
    using Floats = float __attribute__((vector_size(16)));
    return __builtin_ia32_movmskps(Floats(lanes));
#else
    return lanes[0] >> 31 | lanes[1] >> 31 << 1 | lanes[2] >> 31 << 2 | lanes[3] >> 31 << 3;
#endif
}

/// The same for sixteen lanes.
inline std::uint32_t mask_of(const std::array<Words, 4>& lanes) {
#ifdef __SSE2__
    const auto pair = [&](int i) { return _mm_packs_epi32(__m128i(lanes[i]), __m128i(lanes[i + 1])); };
    return _mm_movemask_epi8(_mm_packs_epi16(pair(0), pair(2)));
#else
    return mask_of(lanes[0]) | mask_of(lanes[1]) << 4 | mask_of(lanes[2]) << 8 | mask_of(lanes[3]) << 12;
#endif
}

template <typename Vector>
struct HalvesOf {
    using Type = Halves;
};

/// The four 8-bit channels of each pixel of a vector, each in 16 bits so that products fit.
template <typename Vector>
struct ChannelsOf {
    using Pairs = typename HalvesOf<Vector>::Type;

    Pairs red_blue;
    Pairs green_alpha;

    static ChannelsOf of(Vector rgba) { return {Pairs(rgba) & 0xFF, Pairs(rgba) >> 8}; }

    /// The same number, below 2^16, in all four channels of each pixel.
    static ChannelsOf each(Vector value) { return {Pairs(value | value << 16), Pairs(value | value << 16)}; }

    Vector rgba() const { return Vector(red_blue | green_alpha << 8); }
};

using Channels = ChannelsOf<Words>;

inline constexpr std::uint32_t kAlphaBits = 0xFF000000;
inline constexpr std::uint32_t kRgbBits = 0x00FFFFFF;

/// (a * a_factor + b * b_factor) / 255 for each channel, rounded to nearest and at most 255.
inline Words weighted_sum(Words a, Words a_factor, Words b, Words b_factor) {
    const auto half = [](Halves left, Halves right) {
        const Halves sum = lane_min(left, 255 * 255 - right) + right + 128;
        return (sum + (sum >> 8)) >> 8;
    };
    const Channels x = Channels::of(a);
    const Channels fx = Channels::of(a_factor);
    const Channels y = Channels::of(b);
    const Channels fy = Channels::of(b_factor);
    return Channels{half(x.red_blue * fx.red_blue, y.red_blue * fy.red_blue),
                    half(x.green_alpha * fx.green_alpha, y.green_alpha * fy.green_alpha)}
        .rgba();
}

/// a * b / 255 for each channel, rounded to nearest.
inline Words modulate(Words a, Words b) { return weighted_sum(a, b, Words{}, Words{}); }

inline Words saturating_add(Words a, Words b) {
    using Bytes = std::uint8_t __attribute__((vector_size(16)));
    return Words(lane_min(Bytes(a), ~Bytes(b)) + Bytes(b));
}

/// (a * (256 - weight) + b * weight + rounding) / 256 for each channel; a pixel's weight is 0 to 256.
template <typename Vector>
ChannelsOf<Vector> lerp(ChannelsOf<Vector> a, ChannelsOf<Vector> b, Vector weight, std::uint16_t rounding = 128) {
    const auto w = ChannelsOf<Vector>::each(weight).red_blue;
    return {(a.red_blue * (256 - w) + b.red_blue * w + rounding) >> 8,
            (a.green_alpha * (256 - w) + b.green_alpha * w + rounding) >> 8};
}

/// A pixel's low byte in all four of its channels.
template <typename Vector>
Vector replicate(Vector byte) {
    return ChannelsOf<Vector>::each(byte).rgba();
}

}  // namespace ochre::model
