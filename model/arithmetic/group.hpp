// Eight quads side by side, for arithmetic in which each quad has parameters of its own. A vector has a lane for each
// quad, so what the four pixels of a quad have in common is never spread over lanes, nor gathered from them.
#pragma once

#include "model/arithmetic/lanes.hpp"

namespace ochre::model {

inline constexpr std::uint32_t kGroupQuads = 8;

using GroupWords = std::uint32_t __attribute__((vector_size(4 * kGroupQuads)));
using GroupInts = std::int32_t __attribute__((vector_size(4 * kGroupQuads)));

template <>
struct HalvesOf<GroupWords> {
    using Type = std::uint16_t __attribute__((vector_size(4 * kGroupQuads)));
};

/// A vector for each of a quad's four pixels.
using GroupPixels = std::array<GroupWords, 4>;

/// The same values as the rest of the model has them.
using GroupQuads = std::array<Words, kGroupQuads>;

/// In a kernel, GCC 12 makes `GroupWords{} + value` a lane at a time.
inline GroupWords for_all_quads(std::uint32_t value) {
    const Words four = splat(value);
    return __builtin_shufflevector(four, four, 0, 0, 0, 0, 0, 0, 0, 0);
}

inline Words low_half(GroupWords lanes) { return __builtin_shufflevector(lanes, lanes, 0, 1, 2, 3); }
inline Words high_half(GroupWords lanes) { return __builtin_shufflevector(lanes, lanes, 4, 5, 6, 7); }
inline GroupWords joined(Words low, Words high) { return __builtin_shufflevector(low, high, 0, 1, 2, 3, 4, 5, 6, 7); }

/// Applies a function that treats all four of its lanes alike.
template <typename Function, typename... Groups>
GroupWords by_halves(Function function, Groups... arguments) {
    return joined(function(low_half(arguments)...), function(high_half(arguments)...));
}

/// A bit for the sign of each lane.
inline std::uint32_t mask_of(GroupWords lanes) { return mask_of(low_half(lanes)) | mask_of(high_half(lanes)) << 4; }

/// Exchanges rows and columns, in the low halves and in the high ones.
inline GroupPixels transposed(const GroupPixels& rows) {
    const auto low = [](GroupWords a, GroupWords b) { return __builtin_shufflevector(a, b, 0, 8, 1, 9, 4, 12, 5, 13); };
    const auto high = [](GroupWords a, GroupWords b) {
        return __builtin_shufflevector(a, b, 2, 10, 3, 11, 6, 14, 7, 15);
    };
    const GroupPixels mixed{low(rows[0], rows[2]), low(rows[1], rows[3]), high(rows[0], rows[2]),
                            high(rows[1], rows[3])};
    return {low(mixed[0], mixed[1]), high(mixed[0], mixed[1]), low(mixed[2], mixed[3]), high(mixed[2], mixed[3])};
}

/// Of the eight quads that start there.
inline GroupPixels by_pixel(const void* quads) {
    const auto pair = [quads](std::size_t first) {
        const auto* const lanes = static_cast<const std::uint32_t*>(quads) + 4 * first;
        return joined(load<Words>(lanes), load<Words>(lanes + 16));
    };
    return transposed({pair(0), pair(1), pair(2), pair(3)});
}

inline GroupQuads by_quad(const GroupPixels& pixels) {
    const GroupPixels pairs = transposed(pixels);
    return {low_half(pairs[0]),  low_half(pairs[1]),  low_half(pairs[2]),  low_half(pairs[3]),
            high_half(pairs[0]), high_half(pairs[1]), high_half(pairs[2]), high_half(pairs[3])};
}

using GroupTable = std::array<std::uint32_t, 2 * kGroupQuads>;

/// For each lane, the entry that `index` names.
inline GroupWords pick(const GroupTable& table, GroupWords index) {
#ifdef __clang__
    GroupWords picked{};
    for (std::uint32_t lane = 0; lane < kGroupQuads; ++lane) {
        picked[lane] = table[index[lane]];
    }
    return picked;
#else
    return __builtin_shuffle(load<GroupWords>(table.data()), load<GroupWords>(&table[kGroupQuads]), index);
#endif
}

}  // namespace ochre::model
