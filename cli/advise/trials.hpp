// The chips that advice has tried.
#pragma once

#include <deque>

#include "cli/sweep/runner.hpp"
#include "report/advice_results.hpp"
#include "report/levers.hpp"

namespace ochre::cli {

class Trials {
public:
    /// With `rtl_only`, chips that the RTL cannot be are never tried.
    Trials(Runner& runner, bool rtl_only) : runner_(runner), rtl_only_(rtl_only) {}

    /// Runs those that are new, all at once. Gives null for a chip that failed, and for all after Ctrl-C.
    std::vector<const report::Trial*> run(const std::vector<model::Config>& chips, std::string_view purpose);

    /// The chip some steps along a lever, or back if `steps` is negative, unless it is not to be tried.
    std::optional<model::Config> moved(const model::Config& chip, const report::Lever& lever, int steps) const;

    const report::Trial* find(const model::Config& chip) const;
    const std::deque<report::Trial>& all() const { return trials_; }
    const std::vector<report::SweepPoint>& failures() const { return failures_; }
    std::size_t runs() const { return runs_; }
    std::size_t runs_kept() const { return kept_; }

private:
    Runner& runner_;
    bool rtl_only_;
    std::deque<report::Trial> trials_;
    std::vector<report::SweepPoint> failures_;
    std::size_t runs_ = 0;
    std::size_t kept_ = 0;
};

/// The mean share of the traces' time that a lever bears on.
double share_of(const report::Lever& lever, const report::Trial& trial);

/// A chip that is one lever away from another.
struct Move {
    const report::Lever* lever;
    model::Config chip;
    double promise;
};

/// One step along each lever that may gain, the most promising first.
std::vector<Move> growing_moves(const Trials& trials, const report::Trial& from);

/// One step along each lever that saves area, those first that save most at least risk.
std::vector<Move> shrinking_moves(const Trials& trials, const report::Trial& from);

std::vector<model::Config> chips_of(std::span<const Move> moves);

/// Tries single changes to the base, within a fixed number of runs. Returns them, fastest first.
std::vector<const report::Trial*> try_single_changes(Trials& trials, const report::Trial& base);

/// Tries combinations, until `most_chips` have been tried in all.
void search(Trials& trials, const report::Trial& base, const report::Goal& goal, std::size_t most_chips);

}  // namespace ochre::cli
