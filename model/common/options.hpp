// How a device is simulated, as against what it is (Config).
#pragma once

#include <cstdint>
#include <iosfwd>
#include <limits>
#include <string>
#include <vector>

#include "model/common/config.hpp"
#include "model/common/observer.hpp"

namespace ochre::extension {
class Extension;
}

namespace ochre::model {

enum class Mode : std::uint8_t { kFunctional, kTimed };

/// Counts from 0 and leaves out `end`.
struct Range {
    std::uint64_t begin = 0;
    std::uint64_t end = std::numeric_limits<std::uint64_t>::max();

    bool contains(std::uint64_t value) const { return value >= begin && value < end; }
};

class Splice;

struct Options {
    Config config;
    Mode mode = Mode::kTimed;
    Observer* observer = nullptr;
    Splice* splice = nullptr;         ///< Unused. It keeps the places of the members after it.
    std::optional<PixelPlace> pixel;  ///< The observer gets its history.

    /// Has the observer warned of memory that is read before it is written or synced, or overwritten before its fence.
    bool check = false;

    std::ostream* vcd = nullptr;  ///< Gets the waveform, in timed mode.
    Range vcd_cycles;
    Range vcd_frames;
    std::vector<std::string> vcd_blocks;  ///< Of kBlockNames, or added by extensions; all if empty.

    /// Earlier frames run without time, but for the one just before, which is timed to warm the caches. Cycles count
    /// from the start of that one.
    std::uint64_t first_timed_frame = 0;

    /// Transfers to and from host memory take as long as the platform's targets wait or annotate, in the place of
    /// host_bus.latency_cycles. The model then looks ahead in the commands by debug transport.
    bool platform_delays = false;

    std::vector<extension::Extension*> extensions;  ///< See model/extension.hpp.

    /// With 2, timed mode computes pixels on a second thread, unless it has extensions, `check` or `pixel`. Results are
    /// the same if the commands have every sync that the ordering rules ask for, and no reset cuts work short.
    std::uint32_t threads = 1;
};

}  // namespace ochre::model
