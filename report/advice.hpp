#pragma once

#include <optional>
#include <string>

#include "report/run.hpp"

namespace ochre::report {

struct Advice {
    std::string text;        ///< On the bottleneck, and what to try.
    std::string assignment;  ///< "KEY=VALUE" for --set, or empty if the run points to none.
    std::string reason;      ///< For the assignment.
};

/// A guess from the figures of one run, which promises no gain. Empty for a run without time, and for one in which the
/// chip faulted.
std::optional<Advice> advise(const RunSetup& setup, const RunResult& result);

}  // namespace ochre::report
