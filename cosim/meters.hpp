// Queue levels, counters and waveform signals of the blocks that run as RTL, under the model's names.
#pragma once

#include <string>
#include <vector>

#include "cosim/harness.hpp"
#include "model/timing/waveform.hpp"

namespace ochre::cosim {

class Meters {
public:
    /// `blocks` is a set of kRtlBlocks.
    Meters(const Pins& pins, std::uint32_t blocks);

    /// Called once, before power-on and after the model has declared its signals. `waveform` may be null.
    void show_in(model::Waveform* waveform);

    /// After the edge that ends cycle `now`.
    void read(model::Cycle now);

    /// Replaces those of the model's figures that the RTL has given. Any block may have some.
    void report(model::BlockStats& block) const;

private:
    enum class Kind : std::uint8_t { kQueue, kCounter, kSignal };

    /// One of meters.svh.
    struct Meter {
        std::size_t place;  ///< Among the readings.
        std::uint64_t sum = 0;
        Kind kind = Kind::kSignal;
        std::string block;  ///< With `name`, as in the model's statistics and waveform.
        std::string name;
    };

    struct Shown {
        const Meter* meter;
        model::Probe probe;
        std::uint32_t value = 0;
    };

    const Pins& pins_;
    std::vector<Meter> summed_;  ///< Queues and counters.
    std::vector<Meter> signals_;
    std::vector<Shown> shown_;
};

}  // namespace ochre::cosim
