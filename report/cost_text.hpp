// A run's area and energy, for stats.json and the summary.
#pragma once

#include "cost/chip_cost.hpp"
#include "report/run.hpp"

namespace ochre::report {

/// Both are "null" for a run without time.
std::string cost_json(const RunSetup& setup, const RunResult& result);
std::string frame_cost_json(const cost::ChipCost& chip, const model::Stats& frame);

std::string cost_lines(const RunSetup& setup, const RunResult& result);

}  // namespace ochre::report
