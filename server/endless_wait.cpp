#include "server/endless_wait.hpp"

#include <fmt/core.h>

#include <cstring>

#include "spec/interface.hpp"
#include "spec/tables.hpp"

namespace ochre::server {
namespace {

namespace host = hw::host;

hw::Fault fault_of(hw::DeviceLink& device) { return host::Status::unpack(device.read_register(host::kStatus)).fault; }

/// 0 outside shared memory.
std::uint32_t ring_word(hw::DeviceLink& device, std::uint32_t index) {
    const std::uint64_t address = device.read_register(host::kRingBase) + std::uint64_t{4} * index;
    std::uint32_t word = 0;
    if (address + sizeof word <= device.shared_memory().size()) {
        std::memcpy(&word, &device.shared_memory()[address], sizeof word);
    }
    return word;
}

std::string stopped_with_fault(hw::DeviceLink& device) {
    return fmt::format("the chip has stopped with fault {} at bus address {:#x}",
                       hw::tables::kFaultNames.at(static_cast<std::size_t>(fault_of(device))),
                       device.read_register(host::kFaultAddress));
}

}  // namespace

std::string why_idle(hw::DeviceLink& device, SinceLastWait since) {
    if (fault_of(device) != hw::Fault::kNone) return stopped_with_fault(device) + ", and needs control.reset";
    const std::uint32_t words = device.read_register(host::kRingWords);
    if (words == 0) return "ring_words is 0, so there is no ring, and the chip ignores the doorbell";
    const std::uint32_t read = device.read_register(host::kRingRead);
    const std::uint32_t write = device.read_register(host::kRingWrite);
    if (read != write) {
        const std::uint32_t header = ring_word(device, read);
        return fmt::format(
            "ring_write is {}, inside the packet at word {} (header {:#010x}); the chip waits for the rest of it, up "
            "to a ring_write of {}",
            write, read, header, (read + 1 + hw::payload_words_of(header)) & (words - 1));
    }
    if (!since.doorbell) {
        return fmt::format("ring_write, the doorbell, is still {}, so the chip has no new commands", write);
    }
    return fmt::format("the chip has run all commands up to ring_write, {}, and no new `fence` was among them", write);
}

std::string why_no_interrupt(hw::DeviceLink& device, SinceLastWait since) {
    const auto pending = host::InterruptStatus::unpack(device.read_register(host::kInterruptStatus));
    const std::uint32_t enabled = device.read_register(host::kInterruptEnable);
    const std::uint32_t fence = device.read_register(host::kFenceDone);
    if (pending.fault) {
        return fmt::format("{}, but interrupt_enable is {:#x}, without bit 1 (fault)", stopped_with_fault(device),
                           enabled);
    }
    if (pending.fence) {
        return fmt::format("fence {} has passed, but interrupt_enable is {:#x}, without bit 0 (fence)", fence, enabled);
    }
    if (fence != since.fence_done && fault_of(device) == hw::Fault::kNone) {
        return fmt::format("fence {} has passed, but its interrupt was lost (inject_lost_interrupts) or cleared",
                           fence);
    }
    return why_idle(device, since);
}

}  // namespace ochre::server
