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

/// Keeps the books of a bus whose transfers are timed finely.
inline void book_transfer(Occupancy& occupancy, FineTime begin, FineTime end) {
    const Cycle first = std::max(next_edge(begin), occupancy.free_at());
    if (next_edge(end) > first) {
        occupancy.occupy(first, static_cast<std::uint32_t>(next_edge(end) - first));
    }
}

}  // namespace ochre::model
