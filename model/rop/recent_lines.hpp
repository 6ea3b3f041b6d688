// The lines that the last tokens on a link stood for.
#pragma once

#include "model/timing/link.hpp"

namespace ochre::model {

class RecentLines {
public:
    /// `link` must remember the stamps of as many tokens as this does their lines. If it has another sender, the
    /// tokens of each must be gone before the other goes on.
    RecentLines(Link& link, std::uint32_t remembered)
        : link_(link), remembered_(remembered), lines_(std::bit_ceil(std::max(remembered, 8U)), kNoLine) {}

    /// For each token that is pushed.
    void add(std::uint32_t line) { lines_[sent_++ & mask_] = line; }

    bool may_hold(std::uint32_t line) const {
        const auto among_eight = [&](std::size_t first) {
            return Words(load<Words>(&lines_[first]) == line) | Words(load<Words>(&lines_[first + 4]) == line);
        };
        Words found = among_eight(0);
        for (std::size_t first = 8; first < mask_; first += 8) {
            found |= among_eight(first);
        }
        return mask_of(found) != 0;
    }

    /// Raises `cycle` to the first in which the link holds no token for the line.
    bool when_free_of(std::uint32_t line, const Stage& stage, Cycle& cycle) {
        if (!may_hold(line)) [[likely]] {
            return true;
        }
        for (std::uint32_t age = 1; age <= remembered_; ++age) {
            if (lines_[(sent_ - age) & mask_] == line) {
                return link_.when_gone(age, stage, cycle);
            }
        }
        return true;
    }

private:
    static constexpr std::uint32_t kNoLine = 0xFFFFFFFF;

    Link& link_;
    const std::uint32_t remembered_;
    std::vector<std::uint32_t> lines_;
    const std::uint32_t mask_ = lines_.size() - 1;
    std::uint32_t sent_ = 0;
};

}  // namespace ochre::model
