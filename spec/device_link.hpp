// All that a driver can reach of the device.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>

namespace ochre::hw {

/// The device faulted, hung or went away.
class DeviceError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

class DeviceLink {
public:
    virtual ~DeviceLink() = default;

    /// `address` is one of hw::host.
    virtual std::uint32_t read_register(std::uint32_t address) = 0;
    virtual void write_register(std::uint32_t address, std::uint32_t value) = 0;

    /// Host memory that the chip can reach. A byte's bus address is its offset here.
    virtual std::span<std::byte> shared_memory() = 0;

    /// Lets the chip run until its interrupt line is high. Throws DeviceError if it never will be.
    virtual void wait_for_interrupt() = 0;
};

}  // namespace ochre::hw
