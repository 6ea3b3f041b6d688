#include "report/advice.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "report/levers.hpp"
#include "settings/load.hpp"

namespace ochre::report {

std::optional<Advice> advise(const RunSetup& setup, const RunResult& result) {
    constexpr double kLeastShare = 0.05;
    const model::Stats& stats = result.totals;
    const model::BlockStats* block = stats.bottleneck();
    if (result.faults.count != 0 || block == nullptr || stats.cycles == 0) return std::nullopt;
    const Profile run(stats);
    const std::string opening =
        fmt::format("The bottleneck is {}, busy {:.0f}% of the time", block->name, 100 * run.busy(block->name));
    if (std::ranges::any_of(stats.blocks, &model::BlockStats::in_rtl)) {
        return Advice{opening + "; advice needs timed mode."};
    }

    Advice best{opening + (block->in_extension ? "; it is a plugin's, and no setting is known to widen it."
                                               : "; this run points to no setting, but `ochre advise` may find one.")};
    double best_hope = 0;
    for (const Lever& lever : levers()) {
        const double share = lever.share(run, setup.config);
        if (lever.keys.size() != 1 || share < kLeastShare || share * lever.yield <= best_hope) continue;
        if (const auto chip = lever.moved(setup.config, lever.stride)) {
            best_hope = share * lever.yield;
            best.assignment = settings::differences(setup.config, *chip).front();
            best.reason = fmt::format("about {:.0f}% of the run goes to {}", 100 * share, lever.cause);
            best.text = fmt::format("{}; {}, so try {}. `ochre advise` measures what that and other changes gain.",
                                    opening, best.reason, best.assignment);
        }
    }
    return best;
}

}  // namespace ochre::report
