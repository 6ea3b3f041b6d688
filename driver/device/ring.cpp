#include "driver/device/ring.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spec/layout.hpp"
#include "spec/tables.hpp"

namespace ochre::driver {

Ring::Ring(hw::DeviceLink& link, std::uint32_t words)
    : link_(link),
      words_(words),
      base_(reinterpret_cast<std::uint32_t*>(link.shared_memory().data())),
      cursor_(base_),
      limit_(base_ + words / 4) {
    if (const std::uint32_t id = link.read_register(hw::host::kId); id != hw::kChipId) {
        throw hw::DeviceError(fmt::format("the device has id {:#010x}, not {:#010x}", id, hw::kChipId));
    }
    if (link.shared_memory().size() < bytes_for(words)) {
        throw hw::DeviceError(fmt::format("the ring needs {} bytes of shared memory, but there are {}",
                                          bytes_for(words), link.shared_memory().size()));
    }
    link.write_register(hw::host::kRingBase, 0);
    link.write_register(hw::host::kRingWords, words);
    link.write_register(hw::host::kInterruptEnable, hw::host::InterruptStatus{.fence = true, .fault = true}.pack());
}

Fence Ring::fence() {
    std::uint32_t* packet = reserve(2);
    packet[0] = hw::packet::Fence{}.header();
    packet[1] = static_cast<std::uint32_t>(++sent_);
    return sent_;
}

void Ring::wait(Fence fence) {
    if (fence > sent_) this->fence();
    ring_doorbell();
    run_until(fence);
}

void Ring::ring_doorbell() {
    if (cursor_ >= limit_) return next_quarter();
    link_.write_register(hw::host::kRingWrite, static_cast<std::uint32_t>(cursor_ - base_));
}

void Ring::next_quarter() {
    if (!fault_.empty()) throw hw::DeviceError(fault_);
    const std::uint32_t left = quarter_;
    quarter_ = (quarter_ + 1) % 4;
    if (quarter_ == 0) cursor_ = std::copy(base_ + words_, cursor_, base_);
    limit_ = base_ + (quarter_ + 1) * (words_ / 4);
    closed_by_[left] = fence();
    ring_doorbell();
    // The last packet of this quarter may reach into the next one.
    run_until(closed_by_[(quarter_ + 1) % 4]);
}

void Ring::run_until(Fence fence) {
    while (seen_ < fence) {
        link_.wait_for_interrupt();
        // Cleared before the reads, so that a fence which passes in between raises the line again.
        link_.write_register(hw::host::kInterruptStatus, hw::host::InterruptStatus{.fence = true}.pack());
        const std::uint32_t status = link_.read_register(hw::host::kStatus);
        if (hw::host::Status::unpack(status).fault != hw::Fault::kNone) fail(status);
        seen_ += link_.read_register(hw::host::kFenceDone) - static_cast<std::uint32_t>(seen_);
    }
    awaited_ = std::max(awaited_, fence);
}

void Ring::fail(std::uint32_t status) {
    const auto code = static_cast<std::size_t>(hw::host::Status::unpack(status).fault);
    fault_ = fmt::format("the chip stopped with fault {} at the packet at bus address {:#x}",
                         code < hw::tables::kFaultNames.size() ? hw::tables::kFaultNames[code] : "unknown",
                         link_.read_register(hw::host::kFaultAddress));
    limit_ = base_;  // Sends every later packet through next_quarter, which throws again.
    throw hw::DeviceError(fault_);
}

}  // namespace ochre::driver
