// Random delays at the RTL's ports, for benches.
#pragma once

#include <random>

#include "model/common/observer.hpp"

namespace ochre::cosim {

class Stalls {
public:
    /// With a seed of 0 there are none.
    explicit Stalls(std::uint32_t seed) : on_(seed != 0), random_(seed) {}

    bool on() const { return on_; }

    /// Mostly 0, so that tokens still come back to back, and now and then long enough to fill every queue.
    model::Cycle next() {
        if (!on_) return 0;
        const std::uint32_t roll = random_() % 256;
        return roll == 0 ? random_() % 256 : roll < 32 ? 1 + roll % 4 : 0;
    }

private:
    bool on_;
    std::minstd_rand random_;
};

}  // namespace ochre::cosim
