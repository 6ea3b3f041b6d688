// Shares the cycles of a run out among what the chip was doing, in parts that add up.
//
// Marks, syncs and swaps cut the commands into stretches. The cycles from one's leaving the pipeline to the next one's
// go to what lay between them. Those of draws go to the block that was busiest in the same few thousand cycles.
#pragma once

#include "model/cmdproc/stretch.hpp"
#include "model/common/config.hpp"
#include "model/common/time_parts.hpp"
#include "model/timing/scheduler.hpp"

namespace ochre::model {

class TimeBudget {
public:
    TimeBudget(const Config& config, const Scheduler& scheduler);

    /// For the decoder to fill.
    Stretches& stretches() { return stretches_; }

    /// The oldest stretch has left the pipeline by cycle `now`.
    void retire(Cycle now);

    /// Ends a window, and with it shares out every cycle before `now`.
    void settle(Cycle now);

    /// Since the start of the run, as Stats::time has them.
    std::vector<Statistic> parts() const;

private:
    /// The books of a stage, and how many of its busy cycles lie in earlier windows.
    struct Worker {
        const Books* books;
        std::size_t block;
        Cycle counted = 0;
    };

    void spend_until(Cycle now);
    Cycle cycles_of_state(std::size_t block) const;

    double cycles_for_word_;
    std::vector<Worker> workers_;
    Stretches stretches_;
    Cycle spent_until_ = 0;
    Cycle window_start_ = 0;
    Cycle drawing_ = 0;  ///< In this window, as is
    Stretch drawn_;      ///< the sum of the stretches that ended and were draws.
    std::array<Cycle, kTimeParts.size()> parts_{};
};

}  // namespace ochre::model
