// Turns running totals into the figures of one stretch of the run.
#pragma once

#include "model/common/observer.hpp"

namespace ochre::model {

struct Counts;

/// The run so far, from the counts that need no time and the timed blocks' own totals, if there are any.
Stats running_totals(Cycle cycles, const Counts& counts, std::vector<BlockStats> blocks);

class Meter {
public:
    /// The figures since the last call. A stage may have booked cycles that lie ahead; they are held over.
    Stats take(Stats totals);

    Cycle cycles_taken() const { return taken_.cycles; }

private:
    Stats taken_;
};

}  // namespace ochre::model
