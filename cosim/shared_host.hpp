// The host memory that both chips of a cross-check reach, and the comparison of what they write to it.
#pragma once

#include <fmt/core.h>

#include <cstring>
#include <deque>
#include <map>

#include "cosim/scoreboard.hpp"
#include "model/common/mapped_pages.hpp"
#include "model/host_bus/host.hpp"

namespace ochre::cosim {

/// Downloads and geometry write independently of each other, so writes are matched by address and not by order.
class SharedHost {
public:
    static constexpr std::size_t kSharedBytes = std::size_t{256} << 20;
    static constexpr std::size_t kPrivateBytes = 4096;  ///< After the shared ones, for the check's own commands.

    class Port final : public model::Host {
    public:
        Port(SharedHost& host, Side side) : host_(host), side_(side) {}

        bool read(std::uint32_t address, std::span<std::uint32_t> words) override {
            if (address + words.size_bytes() > host_.reachable_) return false;
            std::memcpy(words.data(), &host_.pages_.bytes()[address], words.size_bytes());
            return true;
        }

        bool write(std::uint32_t address, std::span<const std::uint32_t> words) override {
            if (address + words.size_bytes() > host_.reachable_) return false;
            std::memcpy(&host_.pages_.bytes()[address], words.data(), words.size_bytes());
            host_.note(side_, address, words);
            return true;
        }

    private:
        SharedHost& host_;
        Side side_;
    };

    /// `other` is what messages call the side kRtl.
    explicit SharedHost(std::string_view other) : other_(other) {}

    std::span<std::byte> shared() const { return pages_.bytes().first(kSharedBytes); }

    std::byte* open_private_bytes() {
        reachable_ = kSharedBytes + kPrivateBytes;
        return &pages_.bytes()[kSharedBytes];
    }

    std::uint64_t compared() const { return compared_; }

    /// How two writes differed, if any have.
    const std::string& difference() const { return difference_; }

    /// A write that only one side has made, if there is one.
    std::string unmatched() const {
        if (pending_.empty()) return {};
        return fmt::format("only the {} wrote to bus address {:#x}",
                           pending_.begin()->second.front().side == kModel ? "model" : other_, pending_.begin()->first);
    }

private:
    struct Write {
        Side side;
        std::vector<std::uint32_t> words;
    };

    void note(Side side, std::uint32_t address, std::span<const std::uint32_t> words) {
        std::deque<Write>& writes = pending_[address];
        if (writes.empty() || writes.front().side == side) {
            writes.push_back({side, {words.begin(), words.end()}});
            return;
        }
        const auto [mine, theirs] = std::ranges::mismatch(words, writes.front().words);
        if (mine != words.end() && theirs != writes.front().words.end() && difference_.empty()) {
            difference_ = fmt::format("the word written to bus address {:#x} is {:#x} in the model and {:#x} in the {}",
                                      address + 4 * (mine - words.begin()), side == kModel ? *mine : *theirs,
                                      side == kModel ? *theirs : *mine, other_);
        }
        ++compared_;
        writes.pop_front();
        if (writes.empty()) pending_.erase(address);
    }

    std::string_view other_;
    model::MappedPages pages_{kSharedBytes + kPrivateBytes};
    std::size_t reachable_ = kSharedBytes;
    std::map<std::uint32_t, std::deque<Write>> pending_;
    std::string difference_;
    std::uint64_t compared_ = 0;
};

}  // namespace ochre::cosim
