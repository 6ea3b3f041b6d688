// Why a wait for the interrupt can never end.
#pragma once

#include <cstdint>
#include <string>

#include "spec/device_link.hpp"

namespace ochre::server {

/// What the chip's registers do not tell of the time since the client's last wait.
struct SinceLastWait {
    bool doorbell = false;         ///< ring_write has been written.
    std::uint32_t fence_done = 0;  ///< As that wait left it.
};

/// The chip must be idle, with its interrupt line low.
std::string why_no_interrupt(hw::DeviceLink& device, SinceLastWait since);

/// The part of it that also holds for a client that polls: why the chip has nothing to do.
std::string why_idle(hw::DeviceLink& device, SinceLastWait since);

}  // namespace ochre::server
