// Tells a change of the simulated chip from a change of the trace. Statistics, baselines and sweeps carry it.
#pragma once

#include <cstdint>

namespace ochre::model {

/// Goes up whenever the same trace and config take another number of cycles, be it through the model or the driver.
/// tests/release/timing.py holds the project to that.
inline constexpr std::uint32_t kTimingRevision = 2;

/// That of a file which names none.
inline constexpr std::uint32_t kFirstTimingRevision = 1;

}  // namespace ochre::model
