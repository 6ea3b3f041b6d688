#include "driver/state/occlusion.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

namespace ochre::driver {

void OcclusionQuery::add_report(Device& device) {
    const Allocation& report = reports_.emplace_back(device.shared_heap.allocate(sizeof(std::uint32_t)));
    static_assert(hw::reg::kReportSamples == hw::reg::kReportAddress + 1);
    device.registers.send_words(hw::reg::kReportAddress, std::array{report.address(), 0U});
    fence_ = device.ring.fence();
}

bool OcclusionQuery::poll(Device& device) {
    if (device.ring.passed(fence_)) return true;
    if (std::exchange(polled_, true)) {
        device.ring.wait(fence_);
        return true;
    }
    device.ring.ring_doorbell();
    return false;
}

std::uint32_t OcclusionQuery::samples(Device& device) {
    if (!device.ring.passed(fence_)) device.ring.wait(fence_);
    for (const Allocation& report : reports_) samples_ += *device.host(report);
    reports_.clear();
    return std::min<std::uint64_t>(samples_, std::numeric_limits<std::uint32_t>::max());
}

}  // namespace ochre::driver
