// The ways to change the chip, and how much of a run's time each of them bears on.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "report/profile.hpp"

namespace ochre::report {

struct Lever {
    /// A step doubles these settings, or halves them if they are costs. A flag is set by doubling.
    std::vector<std::string_view> keys;
    bool halves = false;

    /// "about 30% of the run goes to" this.
    std::string_view cause;
    double (*share)(const Profile& run, const model::Config& chip) = nullptr;

    /// The part of that share which a stride usually saves. It only orders the levers, and is never shown.
    double yield = 0.5;

    int stride = 1;              ///< The steps worth taking at once.
    bool pays_late = false;      ///< A step may gain though the one before did not.
    bool is_of_the_chip = true;  ///< And not of the host or the display.

    /// Nothing if no setting would change, or the chip could not be built.
    std::optional<model::Config> moved(model::Config chip, int steps) const;
};

std::span<const Lever> levers();

}  // namespace ochre::report
