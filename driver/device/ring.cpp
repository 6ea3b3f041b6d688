#include "driver/device/ring.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "driver/device/fence_watch.hpp"
#include "spec/layout.hpp"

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
    enable_interrupts(link);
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
    try {
        while (seen_ < fence) seen_ += await_any_fence(link_) - static_cast<std::uint32_t>(seen_);
    } catch (const hw::DeviceError& error) {
        fault_ = error.what();
        limit_ = base_;  // Sends every later packet through next_quarter, which throws again.
        throw;
    }
    awaited_ = std::max(awaited_, fence);
}

}  // namespace ochre::driver
