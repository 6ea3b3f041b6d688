// Checks the host's side: the ring's registers, and indirect buffers and vertex arrays between their doorbell and their
// fence.
#pragma once

#include <deque>
#include <set>

#include "model/cmdproc/decoder.hpp"
#include "model/common/observer.hpp"
#include "spec/structure.hpp"

namespace ochre::model {

using structure::kLeastRingWords;

/// The size that the ring gets when `value` is written to ring_words.
constexpr std::uint32_t ring_words_for(std::uint32_t value) {
    return value < kLeastRingWords ? 0 : std::bit_floor(value);
}

class CommandChecker {
public:
    CommandChecker(Observer& observer, HostMemory& host) : observer_(observer), host_(host) {}

    /// Comes before the chip acts on the write, and so before it drops the bits that it has no use for.
    void host_writes(std::uint32_t address, std::uint32_t value, const RingRegisters& ring);

    /// The doorbell has moved on by `new_words`; `ring_read` is what the host would read.
    void doorbell(const RingRegisters& ring, std::uint32_t new_words, std::uint32_t ring_read);
    void fence_passed(std::uint32_t value);
    void restart();

private:
    /// One that has no words stands for a fence in the ring.
    struct Buffer {
        std::uint32_t address = 0;
        std::uint32_t words = 0;
        std::size_t hash = 0;
        std::string_view what;
    };

    void check_doorbell(std::uint32_t value, const RingRegisters& ring);
    void remember(std::string_view what, std::uint32_t address, std::uint32_t words);
    void remember_arrays(std::uint32_t header, std::span<const std::uint32_t> payload);
    std::size_t hash(std::uint32_t address, std::uint32_t words);

    Observer& observer_;
    HostMemory& host_;
    std::uint32_t scanned_ = 0;  ///< Ring index of the next packet's header.
    bool warned_of_masked_faults_ = false;
    bool ran_past_packets_ = false;
    std::deque<Buffer> pending_;
    std::set<std::pair<std::uint32_t, std::uint32_t>> since_fence_;  ///< Addresses and lengths of the last of those.
};

}  // namespace ochre::model
