// Occlusion queries. The ROP has one count for all contexts, so a query is the sum of a report for each stretch that
// its context was on the chip.
#pragma once

#include <map>
#include <vector>

#include "driver/device/device.hpp"

namespace ochre::driver {

class OcclusionQuery {
public:
    /// Has the ROP report its count and start again from 0.
    void add_report(Device& device);

    /// The driver learns of a fence only by waiting for it. So the first call says no, unless some wait has covered the
    /// reports already, and the second waits as a polling loop would.
    bool poll(Device& device);

    /// Waits for the reports.
    std::uint32_t samples(Device& device);

    bool begun = false;  ///< Until then there is only a name.

private:
    std::vector<Allocation> reports_;
    Fence fence_ = 0;
    bool polled_ = false;
    std::uint64_t samples_ = 0;  ///< Of the reports that have been read.
};

struct OcclusionQueries {
    /// Moves the ROP's count to the active query, if there is one.
    void take_count(Device& device) {
        if (active != 0) named.at(active).add_report(device);
    }

    std::map<std::uint32_t, OcclusionQuery> named;
    std::uint32_t active = 0;
};

}  // namespace ochre::driver
