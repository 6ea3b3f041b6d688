// A greedy search for the smallest chip with a speed, or the fastest within an area. It adds what gains most for its
// area, and takes away what loses least. It finds a good chip, which need not be the best.
#include <algorithm>
#include <set>
#include <utility>

#include "cli/advise/trials.hpp"
#include "cli/interrupt.hpp"

namespace ochre::cli {
namespace {

using report::Trial;

constexpr std::size_t kMovesInRound = 6;
constexpr double kLeastGain = 0.003;
constexpr double kLeastCostMm2 = 0.01;

class Search {
public:
    Search(Trials& trials, const Trial& base, const report::Goal& goal, std::size_t most_chips)
        : trials_(trials), goal_(goal), most_chips_(most_chips), now_(&base) {}

    void run() {
        if (goal_.frames_per_second) {
            while (!goal_.is_met_by(*now_) && grow(std::nullopt)) {
            }
            while (goal_.is_met_by(*now_) && shrink([this](const Trial& trial) { return goal_.is_met_by(trial); })) {
            }
            return;
        }
        // Growing beyond the limit and coming back trades what is idle for what is not.
        constexpr double kOvershoot = 1.25;
        const double peak_mm2 = kOvershoot * std::max(*goal_.area_mm2, now_->area_mm2());
        while (grow(peak_mm2)) {
        }
        while (now_->area_mm2() > *goal_.area_mm2 && (shrink_for_free() || shrink_cheaply())) {
        }
        while (grow(goal_.area_mm2) || shrink_for_free()) {
        }
    }

private:
    /// Speed beyond the target counts for nothing.
    double speed(const Trial& trial) const { return trial.frames_per_second_up_to(goal_.frames_per_second); }

    std::vector<const Trial*> try_first_of(std::vector<Move>& moves) {
        const std::size_t left = interrupted() ? 0 : most_chips_ - std::min(most_chips_, trials_.all().size());
        moves.resize(std::min({moves.size(), kMovesInRound, left}));
        return trials_.run(chips_of(moves), "of the search");
    }

    /// The one of the trials with the highest score, if any has one.
    template <typename Score>
    bool go_to_best(const std::vector<const Trial*>& results, Score score_of) {
        std::optional<double> best;
        const Trial* chosen = now_;
        for (const Trial* trial : results) {
            const std::optional<double> score = trial != nullptr ? score_of(*trial) : std::nullopt;
            if (score && (!best || *score > *best)) std::tie(best, chosen) = std::pair(score, trial);
        }
        return std::exchange(now_, chosen) != chosen;
    }

    bool grow(std::optional<double> most_mm2) {
        std::vector<Move> moves = growing_moves(trials_, *now_);
        std::erase_if(moves, [&](const Move& move) { return most_mm2 && report::area_of(move.chip) > *most_mm2; });
        const std::vector<const Trial*> results = try_first_of(moves);
        const auto gain_of = [this](const Trial* trial) {
            return trial != nullptr ? speed(*trial) / speed(*now_) - 1 : 0;
        };
        // Small gains are often cheap, but wait until the large ones are had.
        double least_gain = kLeastGain;
        for (const Trial* trial : results) least_gain = std::max(least_gain, gain_of(trial) / 3);
        return go_to_best(results, [&](const Trial& trial) -> std::optional<double> {
            const double gain = gain_of(&trial);
            if (gain < least_gain && !(goal_.frames_per_second && goal_.is_met_by(trial))) return std::nullopt;
            return gain / std::max(trial.area_mm2() - now_->area_mm2(), kLeastCostMm2);
        });
    }

    std::optional<double> worth_of_shrinking(const Trial& trial) const {
        constexpr double kLeastLoss = 0.001;
        const double loss = 1 - trial.frames_per_second() / now_->frames_per_second();
        return (now_->area_mm2() - trial.area_mm2()) / std::max(loss, kLeastLoss);
    }

    /// Takes away all that is `acceptable` if it still is together, and else the best part. A lever that once was not
    /// is left alone. Returns false when no lever is left.
    template <typename Acceptable>
    bool shrink(Acceptable acceptable) {
        std::vector<Move> moves = shrinking_moves(trials_, *now_);
        std::erase_if(moves, [this](const Move& move) { return needed_.contains(move.lever); });
        std::vector<const Trial*> results = try_first_of(moves);
        model::Config together = now_->config;
        for (std::size_t i = 0; i < moves.size(); ++i) {
            if (results[i] != nullptr && acceptable(*results[i])) {
                together = trials_.moved(together, *moves[i].lever, -1).value_or(together);
            } else {
                needed_.insert(moves[i].lever);
                results[i] = nullptr;
            }
        }
        std::vector<Move> all{{nullptr, together, 0}};
        const std::vector<const Trial*> joint = try_first_of(all);
        if (!joint.empty() && joint[0] != nullptr && joint[0] != now_ && acceptable(*joint[0])) results = joint;
        go_to_best(results, [this](const Trial& trial) { return worth_of_shrinking(trial); });
        return !moves.empty();
    }

    bool shrink_for_free() {
        const double least = now_->frames_per_second() * (1 - kLeastGain / 2);
        return shrink([least](const Trial& trial) { return trial.frames_per_second() >= least && !trial.underruns(); });
    }

    bool shrink_cheaply() {
        std::vector<Move> moves = shrinking_moves(trials_, *now_);
        return go_to_best(try_first_of(moves), [this](const Trial& trial) {
            return trial.underruns() ? std::nullopt : worth_of_shrinking(trial);
        });
    }

    Trials& trials_;
    const report::Goal& goal_;
    std::size_t most_chips_;
    const Trial* now_;
    std::set<const report::Lever*> needed_;
};

}  // namespace

void search(Trials& trials, const Trial& base, const report::Goal& goal, std::size_t most_chips) {
    Search(trials, base, goal, most_chips).run();
}

}  // namespace ochre::cli
