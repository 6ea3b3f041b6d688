// Queue levels, counters and waveform signals of the blocks that run as RTL, under the model's names.
#pragma once

#include <array>

#include "cosim/harness.hpp"
#include "model/timing/waveform.hpp"

namespace ochre::cosim {

class Meters {
public:
    /// `blocks` is a set of kRtlBlocks.
    Meters(const Pins& pins, std::uint32_t blocks) : pins_(pins), blocks_(blocks) {}

    /// Called once, before power-on and after the model has declared its signals. `waveform` may be null.
    void show_in(model::Waveform* waveform);

    /// After the edge that ends cycle `now`.
    void read(model::Cycle now);

    /// Replaces those of the model's figures that the RTL has given. Any block may have some.
    void report(model::BlockStats& block) const;

private:
    struct Shown {
        std::size_t meter;
        model::Probe probe;
        std::uint32_t value = 0;
    };

    const std::uint64_t* sum_of(bool queue, std::string_view block, std::string_view name) const;

    const Pins& pins_;
    std::uint32_t blocks_;
    std::array<std::uint64_t, kReadings> sums_{};
    std::vector<Shown> shown_;
};

}  // namespace ochre::cosim
