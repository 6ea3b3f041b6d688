#pragma once

#include "cli/regress/baseline.hpp"

namespace ochre::cli::regress {

struct Verdict {
    std::vector<std::string> problems;  ///< Empty if the run passes.
    std::string changed_counters;       ///< A table, the largest change first.
    std::size_t telling_frame = 0;      ///< The first with other pixels, or else the one whose cycles moved most.
};

/// Puts the expected picture and the difference beside the first few frames that differ. Throws io::Error.
Verdict judge(const Baseline& expected, const std::filesystem::path& baseline_folder, const Baseline& actual,
              const std::filesystem::path& run, double tolerance_percent);

}  // namespace ochre::cli::regress
