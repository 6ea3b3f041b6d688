// The figures of a run that advice goes by, whether the run is this one or a stored one.
#pragma once

#include <map>
#include <string>

#include "report/stored_run.hpp"

namespace ochre::report {

/// A figure that the run lacks, as it does those of a block that a plugin replaces, is 0.
class Profile {
public:
    explicit Profile(const model::Stats& stats);
    explicit Profile(const StoredRun& run);

    // All are divided by the run's cycles.

    /// Of a block, "rop", or a stage, "rop.color_data".
    double busy(std::string_view name) const { return get(busy_, name); }
    double counter(std::string_view name) const { return get(counters_, name); }
    double time(std::string_view part) const { return get(time_, part); }
    const std::string& bottleneck() const { return bottleneck_; }
    double fragments() const { return fragments_; }

    /// The draws that a block bounds. Without parts of time, that is all the work of the busiest block.
    double bound_by(std::string_view block) const;

private:
    using Shares = std::map<std::string, double, std::less<>>;

    static double get(const Shares& shares, std::string_view name);

    Shares busy_;
    Shares counters_;
    Shares time_;
    double fragments_;
    std::string bottleneck_;
};

}  // namespace ochre::report
