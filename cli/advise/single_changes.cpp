// Which single changes are worth a run. The first round takes a step along the levers that bear on most time, and back
// along those that promise area for nothing. The other rounds go further along the levers that could still be best.
#include <algorithm>

#include "cli/advise/trials.hpp"

namespace ochre::cli {
namespace {

using report::Trial;

constexpr std::size_t kMostChanges = 17;  // Larger chips are slower to simulate, and all is to cost under 25 runs.
constexpr std::size_t kFirstGrowing = 8;
constexpr std::size_t kFirstShrinking = 4;
constexpr std::size_t kInLaterRound = 2;

class Climb {
public:
    Climb(Trials& trials, const Trial& base) : trials_(trials), base_(base) {}

    std::vector<const Trial*> run() {
        std::vector<Move> first;
        for (const auto& [moves, most] : {std::pair{&untried_, kFirstGrowing}, {&shrinking_, kFirstShrinking}}) {
            take(*moves, most, first);
        }
        for (std::vector<Move> round = first; !round.empty(); round = next_round()) try_all(round);
        std::ranges::stable_sort(tried_, std::greater<>(), &Trial::frames_per_second);
        return tried_;
    }

private:
    void take(std::vector<Move>& moves, std::size_t most, std::vector<Move>& round) {
        const std::size_t count = std::min({most, moves.size(), kMostChanges - runs_});
        round.insert(round.end(), moves.begin(), moves.begin() + static_cast<std::ptrdiff_t>(count));
        moves.erase(moves.begin(), moves.begin() + static_cast<std::ptrdiff_t>(count));
        runs_ += count;
    }

    /// A move's promise is then the speedup that the rest of its lever may bring: all the time that it still bears
    /// on, if it has gained so far.
    void try_all(const std::vector<Move>& round) {
        const std::vector<const Trial*> results = trials_.run(chips_of(round), "of single changes");
        for (std::size_t i = 0; i < round.size(); ++i) {
            if (results[i] == nullptr || std::ranges::count(tried_, results[i]) != 0) continue;
            tried_.push_back(results[i]);
            const report::Lever& lever = *round[i].lever;
            const auto step_back = trials_.moved(round[i].chip, lever, -lever.stride);
            const Trial* before = step_back ? trials_.find(*step_back) : nullptr;
            const auto next = trials_.moved(round[i].chip, lever, lever.stride);
            if (before == nullptr || !next || trials_.find(*next) != nullptr) continue;
            const double gain = results[i]->speedup_over(*before) - 1;
            const double left = share_of(lever, *results[i]);
            const double hope = lever.pays_late ? left * lever.yield : std::min(left, gain);
            further_.push_back({&lever, *next, results[i]->speedup_over(base_) * (1 + hope)});
        }
    }

    std::vector<Move> next_round() {
        constexpr double kWorthARun = 1.005;
        double best = 1;
        for (const Trial* trial : tried_) best = std::max(best, trial->speedup_over(base_));
        std::erase_if(further_, [best](const Move& move) { return move.promise < kWorthARun * best; });
        std::ranges::stable_sort(further_, std::greater<>(), &Move::promise);
        std::vector<Move> round;
        take(further_, kInLaterRound, round);
        // Runs that are left over go to the changes that did not fit in the first round.
        if (round.empty()) take(untried_, kInLaterRound, round);
        if (round.empty()) take(shrinking_, kMostChanges, round);
        return round;
    }

    Trials& trials_;
    const Trial& base_;
    std::vector<Move> untried_ = growing_moves(trials_, base_);
    std::vector<Move> shrinking_ = shrinking_moves(trials_, base_);
    std::vector<Move> further_;
    std::vector<const Trial*> tried_;
    std::size_t runs_ = 0;
};

}  // namespace

std::vector<const Trial*> try_single_changes(Trials& trials, const Trial& base) { return Climb(trials, base).run(); }

}  // namespace ochre::cli
