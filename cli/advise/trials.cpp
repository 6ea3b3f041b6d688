#include "cli/advise/trials.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/interrupt.hpp"
#include "settings/load.hpp"
#include "settings/rtl.hpp"

namespace ochre::cli {

using report::Trial;

const Trial* Trials::find(const model::Config& chip) const {
    const auto found = std::ranges::find_if(
        trials_, [&](const Trial& trial) { return settings::differences(trial.config, chip).empty(); });
    return found == trials_.end() ? nullptr : &*found;
}

std::vector<const Trial*> Trials::run(const std::vector<model::Config>& chips, std::string_view purpose) {
    std::vector<report::SweepPoint> points;
    std::size_t traces = 0;
    for (const model::Config& chip : chips) {
        if (find(chip) != nullptr || interrupted()) continue;
        const std::vector<report::SweepPoint> own = runner_.points_for(chip);
        traces = own.size();
        points.insert(points.end(), own.begin(), own.end());
    }
    kept_ += runner_.run(points, fmt::format(" {}; {} chips so far", purpose, trials_.size()));
    for (std::size_t first = 0; first < points.size(); first += traces) {
        Trial trial{points[first].config};
        for (report::SweepPoint& point : std::span(points).subspan(first, traces)) {
            if (point.result) trial.runs.push_back(std::move(*point.result));
            if (!point.failure.empty()) failures_.push_back(point);
        }
        runs_ += trial.runs.size();
        if (trial.runs.size() == traces && find(trial.config) == nullptr) trials_.push_back(std::move(trial));
    }
    std::vector<const Trial*> results(chips.size());
    if (!interrupted()) std::ranges::transform(chips, results.begin(), [this](const auto& chip) { return find(chip); });
    return results;
}

std::optional<model::Config> Trials::moved(const model::Config& chip, const report::Lever& lever, int steps) const {
    const auto result = lever.moved(chip, steps);
    return result && rtl_only_ && settings::why_no_rtl(*result) ? std::nullopt : result;
}

double share_of(const report::Lever& lever, const Trial& trial) {
    double sum = 0;
    for (const report::StoredRun& run : trial.runs) sum += lever.share(report::Profile(run), trial.config);
    return sum / static_cast<double>(trial.runs.size());
}

namespace {

void sort_by_promise(std::vector<Move>& moves) { std::ranges::stable_sort(moves, std::greater<>(), &Move::promise); }

}  // namespace

std::vector<Move> growing_moves(const Trials& trials, const Trial& from) {
    constexpr double kLeastShare = 0.005;
    std::vector<Move> moves;
    for (const report::Lever& lever : report::levers()) {
        const auto chip = trials.moved(from.config, lever, lever.stride);
        const double share = share_of(lever, from);
        if (chip && lever.is_of_the_chip && share >= kLeastShare) moves.push_back({&lever, *chip, share * lever.yield});
    }
    sort_by_promise(moves);
    return moves;
}

std::vector<Move> shrinking_moves(const Trials& trials, const Trial& from) {
    constexpr double kLeastSavingMm2 = 0.001;
    constexpr double kLeastRisk = 0.01;
    const double area = report::area_of(from.config);
    std::vector<Move> moves;
    for (const report::Lever& lever : report::levers()) {
        const auto chip = trials.moved(from.config, lever, -1);
        const double saving = chip ? area - report::area_of(*chip) : 0;
        if (saving >= kLeastSavingMm2) moves.push_back({&lever, *chip, saving / (kLeastRisk + share_of(lever, from))});
    }
    sort_by_promise(moves);
    return moves;
}

std::vector<model::Config> chips_of(std::span<const Move> moves) {
    std::vector<model::Config> chips(moves.size());
    std::ranges::transform(moves, chips.begin(), &Move::chip);
    return chips;
}

}  // namespace ochre::cli
