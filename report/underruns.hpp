// What to say of a display that lacks bandwidth.
#pragma once

#include <optional>
#include <string>

#include "model/common/config.hpp"
#include "model/common/observer.hpp"

namespace ochre::report {

/// How many refreshes underran, and the bandwidth that they needed; nothing if none did.
std::optional<std::string> underrun_text(const model::Config& config, const model::Stats& stats);

}  // namespace ochre::report
