// The tags of a set-associative cache of 64-byte lines, with round-robin replacement in each set.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "model/common/lanes.hpp"

namespace ochre::model {

/// Folds three groups of `bits` bits into one, so that strides of a power of two spread over sets or banks.
constexpr std::uint32_t fold(std::uint32_t value, std::uint32_t bits) {
    return (value ^ value >> bits ^ value >> bits >> bits) & ((1U << bits) - 1);
}

class CacheTags {
public:
    static constexpr std::uint32_t kNone = 0xFFFFFFFF;

    CacheTags(std::uint32_t lines, std::uint32_t ways)
        : ways_(ways), set_bits_(std::countr_zero(lines / ways)), tags_(lines, kNone), next_way_(lines / ways) {}

    std::uint32_t slots() const { return tags_.size(); }
    std::uint32_t line_in(std::uint32_t slot) const { return tags_[slot]; }

    /// The slot that holds the line, or kNone.
    std::uint32_t find(std::uint32_t line) {
        if (tags_[recent_] == line) {
            return recent_;
        }
        const std::uint32_t first = fold(line, set_bits_) * ways_;
        std::uint32_t found = kNone;
        if (ways_ == 4) {
            const std::uint32_t hits = mask_of(Words(load<Words>(&tags_[first]) == line));
            found = hits == 0 ? kNone : first + std::countr_zero(hits);
        } else {
            for (std::uint32_t slot = first; slot < first + ways_; ++slot) {
                found = tags_[slot] == line ? slot : found;
            }
        }
        recent_ = found == kNone ? recent_ : found;
        return found;
    }

    /// The slot that insert would take.
    std::uint32_t victim(std::uint32_t line) const {
        const std::uint32_t set = fold(line, set_bits_);
        return set * ways_ + next_way_[set];
    }

    void insert(std::uint32_t line) {
        recent_ = victim(line);
        tags_[recent_] = line;
        std::uint8_t& way = next_way_[fold(line, set_bits_)];
        way = (way + 1) & (ways_ - 1);
    }

    void clear() {
        std::ranges::fill(tags_, kNone);
        std::ranges::fill(next_way_, 0);
    }

private:
    std::uint32_t ways_;
    std::uint32_t set_bits_;
    std::uint32_t recent_ = 0;
    std::vector<std::uint32_t> tags_;
    std::vector<std::uint8_t> next_way_;
};

}  // namespace ochre::model
