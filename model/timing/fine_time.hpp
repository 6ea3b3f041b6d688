// Time for what runs on another clock than the core's: core cycles with 16 fraction bits.
#pragma once

#include "model/timing/scheduler.hpp"

namespace ochre::model {

using FineTime = std::uint64_t;

constexpr FineTime fine(Cycle cycle) { return cycle << 16; }

/// The first cycle that starts at or after a time.
constexpr Cycle next_edge(FineTime time) { return (time + fine(1) - 1) >> 16; }

/// `count` periods of a clock, for a core that runs at `core_mhz`.
constexpr FineTime periods(std::uint64_t count, std::uint32_t clock_mhz, std::uint32_t core_mhz) {
    return (fine(count * core_mhz) + clock_mhz / 2) / clock_mhz;
}

}  // namespace ochre::model
