#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/common/settings.hpp"
#include "report/stored_run.hpp"

namespace ochre::report {

struct SweepPoint {
    std::string trace;
    model::Config config;
    std::string id;
    std::string failure;  ///< A point with neither this nor a result has not been run.
    std::optional<StoredRun> result;
};

struct Sweep {
    std::vector<const model::Setting*> varied;
    std::vector<SweepPoint> points;
};

/// A table for the terminal. Of a large grid it has only the fastest and the slowest point of each trace.
std::string sweep_text(const Sweep& sweep);
std::string sweep_csv(const Sweep& sweep);
std::string sweep_html(const Sweep& sweep);

}  // namespace ochre::report
