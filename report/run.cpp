#include "report/run.hpp"

#include <fmt/core.h>

namespace ochre::report {

std::string_view version() { return OCHRE_VERSION; }

double frames_per_second(const RunSetup& setup, const SteadyState& steady) {
    if (steady.cycles == 0) return 0;
    return 1e6 * setup.config.core.clock_mhz * static_cast<double>(steady.frames) / static_cast<double>(steady.cycles);
}

double frames_per_second(const RunSetup& setup, const RunResult& result) {
    return frames_per_second(setup, SteadyState{setup.frames.begin, result.frames, result.totals.cycles});
}

std::string frame_file_name(std::uint64_t frame) { return fmt::format("frame-{:04}.png", frame); }

}  // namespace ochre::report
