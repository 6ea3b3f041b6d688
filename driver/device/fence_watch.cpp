#include "driver/device/fence_watch.hpp"

#include <fmt/core.h>

#include "spec/interface.hpp"
#include "spec/tables.hpp"

namespace ochre::driver {

namespace host = hw::host;

void enable_interrupts(hw::DeviceLink& link) {
    link.write_register(host::kInterruptEnable, host::InterruptStatus{.fence = true, .fault = true}.pack());
}

std::uint32_t await_any_fence(hw::DeviceLink& link) {
    link.wait_for_interrupt();
    // Cleared before the reads, so that a fence which passes in between raises the line again.
    link.write_register(host::kInterruptStatus, host::InterruptStatus{.fence = true}.pack());
    const auto fault = static_cast<std::size_t>(host::Status::unpack(link.read_register(host::kStatus)).fault);
    if (fault == 0) return link.read_register(host::kFenceDone);
    throw hw::DeviceError(
        fmt::format("the chip stopped with fault {} at the packet at bus address {:#x}",
                    fault < hw::tables::kFaultNames.size() ? hw::tables::kFaultNames[fault] : "unknown",
                    link.read_register(host::kFaultAddress)));
}

}  // namespace ochre::driver
