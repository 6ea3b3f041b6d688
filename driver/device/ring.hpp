// The command ring: wrap-around, doorbell, back-pressure and fences.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>

#include "spec/device_link.hpp"
#include "spec/interface.hpp"

namespace ochre::driver {

/// Counts from 1 and never wraps. The chip sees the low 32 bits.
using Fence = std::uint64_t;

/// The ring lies at bus address 0. It is filled a quarter at a time, each closed by a fence, and the host waits only
/// for the quarter that it is about to reach. So the chip has half a ring of work left whenever the host resumes.
class Ring {
public:
    static constexpr std::uint32_t kMaxPacketWords = 1 + hw::kMaxPayloadWords;
    static constexpr std::uint32_t kMinWords = 8 * kMaxPacketWords;

    /// Shared memory taken by a ring. A packet that wraps is first written whole, past the ring's end.
    static constexpr std::uint32_t bytes_for(std::uint32_t words) { return 4 * (words + kMaxPacketWords); }

    /// `words` is a power of two, at least kMinWords.
    Ring(hw::DeviceLink& link, std::uint32_t words);

    /// Room for up to kMaxPacketWords, to be filled before the next call.
    std::uint32_t* reserve(std::size_t words) {
        if (cursor_ >= limit_) [[unlikely]] {
            next_quarter();
        }
        std::uint32_t* room = cursor_;
        cursor_ += words;
        return room;
    }

    void write(std::span<const std::uint32_t> words) {
        std::memcpy(reserve(words.size()), words.data(), words.size_bytes());
    }

    template <class... Words>
    void put(Words... words) {
        write(std::array<std::uint32_t, sizeof...(Words)>{words...});
    }

    /// Tells the chip of all that was written.
    void ring_doorbell();

    Fence fence();

    /// The first fence that will cover everything written so far. It need not have been sent to be waited for.
    Fence next_fence() const { return sent_ + 1; }

    /// Throws hw::DeviceError if the chip faults.
    void wait(Fence fence);

    /// True only after a wait, so that nothing the driver does depends on how fast the chip is.
    bool passed(Fence fence) const { return fence <= awaited_; }

private:
    void next_quarter();
    void run_until(Fence fence);

    hw::DeviceLink& link_;
    std::uint32_t words_;
    std::uint32_t* base_;
    std::uint32_t* cursor_;
    std::uint32_t* limit_;
    std::uint32_t quarter_ = 0;
    std::array<Fence, 4> closed_by_{};
    Fence sent_ = 0;
    Fence awaited_ = 0;
    Fence seen_ = 0;
    std::string fault_;
};

}  // namespace ochre::driver
