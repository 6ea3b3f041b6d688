// What `ochre advise` has measured, and its outputs.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/stored_run.hpp"

namespace ochre::report {

/// One chip, on all the traces.
struct Trial {
    model::Config config;
    std::vector<StoredRun> runs;

    // Means over the traces are geometric.
    double frames_per_second() const { return frames_per_second_up_to(std::nullopt); }
    double frames_per_second_up_to(std::optional<double> enough) const;
    double least_frames_per_second() const;
    double speedup_over(const Trial& other) const { return frames_per_second() / other.frames_per_second(); }
    double energy_mj() const;
    double area_mm2() const;

    /// The display ran dry, so the frames were not all shown.
    bool underruns() const;
};

double area_of(const model::Config& chip);

/// It has one of the two.
struct Goal {
    std::optional<double> frames_per_second;  ///< On every trace.
    std::optional<double> area_mm2;

    bool is_met_by(const Trial& trial) const;
};

struct AdviceResults {
    std::vector<std::string> traces;
    std::string config_name;
    std::string frames;
    const Trial* base = nullptr;
    std::vector<const Trial*> changes;  ///< Single ones, fastest first.
    std::optional<Goal> goal;
    std::vector<const Trial*> chips;  ///< All that were tried.
    bool complete = true;

    /// The smallest or the fastest of the chips that meet the goal; null if there is none.
    const Trial* best() const;
};

std::string advice_text(const AdviceResults& results);
std::string advice_json(const AdviceResults& results);
std::string advice_html(const AdviceResults& results);

}  // namespace ochre::report
