#pragma once

#include <optional>
#include <string>

#include "report/run.hpp"

namespace ochre::report {

struct Advice {
    std::string text;        ///< One sentence on the bottleneck and what would relieve it.
    std::string assignment;  ///< "KEY=VALUE" for --set, or empty if no setting can help.
};

/// An estimate from the counters of one run. Empty for a run without time, and for one in which the chip faulted.
std::optional<Advice> advise(const RunSetup& setup, const RunResult& result);

}  // namespace ochre::report
