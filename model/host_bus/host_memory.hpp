// Host memory, as the chip reaches it over the bus.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

namespace ochre::model {

/// Both return false if the bus refuses an address.
class HostMemory {
public:
    virtual ~HostMemory() = default;
    virtual bool read(std::uint32_t address, std::span<std::uint32_t> words) = 0;
    virtual bool write(std::uint32_t address, std::span<const std::uint32_t> words) = 0;
};

/// A write that waits for the timed model to give it a cycle.
struct HostWrite {
    std::uint32_t address = 0;
    std::vector<std::uint32_t> words;
    bool download = false;            ///< Or else geometry's.
    std::uint64_t fences_before = 0;  ///< That geometry had passed on.
};

using HostWrites = std::deque<HostWrite>;

}  // namespace ochre::model
