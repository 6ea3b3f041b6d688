#pragma once

#include "cli/regress/baseline.hpp"

namespace ochre::cli::regress {

struct Verdict {
    std::vector<std::string> problems;  ///< Empty if the run passes.
    std::vector<std::string> changes;   ///< Of the chip and its settings. They explain a problem and are none.
    bool stale = false;                 ///< Only the cycles are off, and they come from another timing revision.
    std::string changed_counters;       ///< A table, the largest change first.
    /// The first with other pixels, or else the one whose cycles moved most.
    std::optional<std::uint64_t> telling_frame;
};

/// Puts the expected picture and the difference beside the first few frames that differ. Throws io::Error.
Verdict judge(const Baseline& expected, const std::filesystem::path& baseline_folder, const Baseline& actual,
              const std::filesystem::path& run, double tolerance_percent);

}  // namespace ochre::cli::regress
