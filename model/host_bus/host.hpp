// The host as the timed chip meets it: its memory, and its time.
#pragma once

#include "model/common/observer.hpp"
#include "model/host_bus/host_memory.hpp"

namespace ochre::model {

struct HostRegisterWrite {
    std::uint32_t address = 0;
    std::uint32_t value = 0;
};

/// The defaults are those of a host that has no time of its own.
class Host : public HostMemory {
public:
    struct Written {
        bool accepted;
        Cycle done;
    };

    /// Returns once the host has reached that cycle. Meanwhile it may read and write the chip's registers.
    virtual void wait_until(Cycle /*cycle*/) {}

    /// Waits until that cycle, and writes.
    virtual Written write_at(Cycle cycle, std::uint32_t address, std::span<const std::uint32_t> words) {
        return {write(address, words), cycle};
    }

    /// For Options::platform_delays: reads a burst for its time alone, and returns the cycle of its first word.
    virtual Cycle read_at(Cycle cycle, std::uint32_t /*address*/, std::uint32_t /*words*/) { return cycle; }

    /// The same memory, for reads that the real chip would not make, and that should disturb nothing.
    virtual HostMemory& backdoor() { return *this; }
};

}  // namespace ochre::model
