// The tags of a set-associative cache of 64-byte lines, with round-robin replacement in each set.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "model/arithmetic/lanes.hpp"

namespace ochre::model {

/// Folds three groups of `bits` bits into one, so that strides of a power of two spread over sets or banks.
template <typename Word>
constexpr Word fold(Word value, std::uint32_t bits) {
    return (value ^ value >> bits ^ value >> bits >> bits) & ((1U << bits) - 1);
}

class CacheTags {
public:
    static constexpr std::uint32_t kNone = 0xFFFFFFFF;

    /// The tags and their shape, for a loop to keep in registers.
    struct View {
        std::uint32_t set_of(std::uint32_t line) const { return fold(line, set_bits); }

        /// The slot that holds the line, or kNone.
        std::uint32_t find(std::uint32_t set, std::uint32_t line) const {
            const std::uint32_t first = set * ways;
            if (ways == 4) {
                const std::uint32_t hits = mask_of(Words(load<Words>(&tags[first]) == line));
                return hits == 0 ? kNone : first + std::countr_zero(hits);
            }
            const std::uint32_t* found = std::find(&tags[first], &tags[first + ways], line);
            return found == &tags[first + ways] ? kNone : found - tags;
        }

        /// A bit for each of four lines that is in its set. With four ways, no branch depends on the lines.
        std::uint32_t holds_each(Words sets, Words lines) const {
            if (ways == 4) {
                const auto hits = [&](int i) { return Words(load<Words>(&tags[4 * sets[i]]) == lines[i]); };
                const auto either = [](Words a, Words b) {
                    return __builtin_shufflevector(a, b, 0, 2, 4, 6) | __builtin_shufflevector(a, b, 1, 3, 5, 7);
                };
                return mask_of(either(either(hits(0), hits(1)), either(hits(2), hits(3))));
            }
            std::uint32_t held = 0;
            for (int i = 0; i < 4; ++i) {
                held |= find(sets[i], lines[i]) != kNone ? 1U << i : 0;
            }
            return held;
        }

        /// The slot whose turn it is to be replaced.
        std::uint32_t take_slot(std::uint32_t set) const { return set * ways + (turns[set]++ & (ways - 1)); }

        std::uint32_t* tags;
        std::uint16_t* turns;
        std::uint32_t ways;
        std::uint32_t set_bits;
    };

    CacheTags(std::uint32_t lines, std::uint32_t ways)
        : tags_(lines, kNone),
          turns_(lines / ways),
          view_{tags_.data(), turns_.data(), ways, static_cast<std::uint32_t>(std::countr_zero(lines / ways))} {}
    CacheTags(CacheTags&&) = default;

    const View& view() const { return view_; }
    std::uint32_t line_in(std::uint32_t slot) const { return tags_[slot]; }
    void put(std::uint32_t slot, std::uint32_t line) { tags_[slot] = line; }

    void clear() {
        std::ranges::fill(tags_, kNone);
        std::ranges::fill(turns_, 0);
    }

private:
    std::vector<std::uint32_t> tags_;
    std::vector<std::uint16_t> turns_;
    View view_;
};

}  // namespace ochre::model
