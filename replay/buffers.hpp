// Buffers that a trace has mapped. apitrace records a program's writes to one as calls of memcpy, to the addresses
// that the program had.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "driver/state/buffer.hpp"

namespace ochre::replay {

class Mappings {
public:
    /// The buffer has just been mapped, at this address in the recorded program.
    void add(std::uint64_t address, const std::shared_ptr<driver::Buffer>& buffer);

    /// From a recorded address to the end of its buffer. Empty unless that is still mapped, and for writing.
    std::span<std::uint8_t> writable_from(std::uint64_t address) const;

private:
    struct Mapping {
        std::uint64_t address;
        std::weak_ptr<driver::Buffer> buffer;
    };

    std::vector<Mapping> mappings_;
};

}  // namespace ochre::replay
