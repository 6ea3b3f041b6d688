// Puts a fault into words.
#pragma once

#include "model/cmdproc/decoder.hpp"
#include "model/common/observer.hpp"

namespace ochre::model {

/// Reads the packet at fault again from host memory, to find the value that the chip refused.
FaultReport explain_fault(FaultRecord fault, const RingRegisters& ring, HostMemory& host,
                          std::uint64_t device_memory_bytes);

}  // namespace ochre::model
