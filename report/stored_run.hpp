// A stats.json, read back.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/common/timing_revision.hpp"
#include "report/run.hpp"

namespace ochre::report {

struct StoredRun {
    struct Block {
        std::string name;
        model::Activity activity;
    };

    struct Cost {
        double area_mm2 = 0;
        double energy_mj = 0;  ///< For a frame.
    };

    std::string input;
    std::string mode;
    std::vector<std::string> plugins;
    std::string version;
    std::uint32_t timing_revision = model::kFirstTimingRevision;
    bool complete = false;
    std::map<std::string, std::string> config;
    model::Cycle cycles = 0;
    model::Cycle warm_up_cycles = 0;
    std::uint64_t fragments = 0;
    double frames_per_second = 0;
    std::string bottleneck;
    std::vector<Block> blocks;
    Counts busy_stages;  ///< By names such as "texture.gather".
    Counts counters;     ///< By names such as "texture.misses".
    Counts unsupported_calls;
    Counts gl_errors;
    std::map<std::uint64_t, model::Cycle> frame_cycles;
    Counts time;               ///< As Stats::time.
    std::optional<Cost> cost;  ///< Not in a run without time, nor in one of timing revision 1.
    std::map<std::string, Cost> block_costs;
    double power_w = 0;
    std::string clock_warning;
    std::string model_only;  ///< Why no RTL can be this chip.

    std::uint64_t unsupported_call_count() const;

    /// All zero for a block that this run's chip lacked.
    model::Activity activity_of(const std::string& block) const;
};

/// Those that any of the runs has, in the order in which they first come.
std::vector<std::string> block_names(const std::vector<const StoredRun*>& runs);

/// Throws io::Error.
StoredRun read_stats(const std::filesystem::path& file);

/// "the simulated chip changed (timing revision 1, now 2)"
std::string chip_change(std::uint32_t old_revision, std::uint32_t new_revision);

}  // namespace ochre::report
