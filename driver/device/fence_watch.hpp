// Waiting for the chip, by its fence and fault interrupts.
#pragma once

#include <cstdint>

#include "spec/device_link.hpp"

namespace ochre::driver {

void enable_interrupts(hw::DeviceLink& link);

/// Lets the chip run until another fence has passed, and returns the last one's value. Throws hw::DeviceError, naming
/// the fault and its address, if the chip stops instead.
std::uint32_t await_any_fence(hw::DeviceLink& link);

}  // namespace ochre::driver
