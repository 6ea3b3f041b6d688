// Host memory, as the chip reaches it over the bus.
#pragma once

#include <cstdint>
#include <span>

namespace ochre::model {

/// Both return false if the bus refuses an address.
class HostMemory {
public:
    virtual ~HostMemory() = default;
    virtual bool read(std::uint32_t address, std::span<std::uint32_t> words) = 0;
    virtual bool write(std::uint32_t address, std::span<const std::uint32_t> words) = 0;
};

}  // namespace ochre::model
