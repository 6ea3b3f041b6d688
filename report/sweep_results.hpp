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

std::string sweep_csv(const Sweep& sweep);
std::string sweep_html(const Sweep& sweep);

}  // namespace ochre::report
