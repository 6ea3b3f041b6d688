#pragma once

#include <optional>
#include <string>

#include "model/common/config.hpp"
#include "model/common/observer.hpp"

namespace ochre::report {

struct Advice {
    std::string text;        ///< One sentence on the bottleneck and what would relieve it.
    std::string assignment;  ///< "KEY=VALUE" for --set, or empty if no setting can help.
};

/// An estimate from the counters of one run. Empty for a run without time.
std::optional<Advice> advise(const model::Config& config, const model::Stats& stats);

}  // namespace ochre::report
