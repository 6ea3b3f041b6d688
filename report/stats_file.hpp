#pragma once

#include <filesystem>
#include <string>

#include "cost/chip_cost.hpp"
#include "io/output_file.hpp"
#include "report/run.hpp"

namespace ochre::report {

inline constexpr std::string_view kStatsFormat = "ochre-stats/1";

/// Writes stats.json a frame at a time. The file depends on nothing but the trace, the config and the version.
class StatsFile {
public:
    StatsFile(const std::filesystem::path& path, const RunSetup& setup);

    void add_frame(std::uint64_t frame, const model::Stats& stats);
    void finish(const RunResult& result);

private:
    io::OutputFile file_;
    RunSetup setup_;
    cost::ChipCost cost_;
    bool has_frames_ = false;
};

/// The top-level members of stats.json that come before and after `frames`, without braces.
std::string setup_members(const RunSetup& setup);
std::string result_members(const RunSetup& setup, const RunResult& result);

}  // namespace ochre::report
