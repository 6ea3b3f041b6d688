// The subordinate on the RTL's bus to host memory. The chip's port is a register, which counts as the first cycle of
// the host bus's latency: a request is booked as of the cycle before it is seen.
#pragma once

#include "cosim/buses.hpp"
#include "cosim/harness.hpp"
#include "cosim/stalls.hpp"
#include "model/extension/backplane.hpp"

namespace ochre::cosim {

class HostPort {
public:
    HostPort(const Pins& pins, const model::ChipBackplane::Inside& chip, model::TimedHostBus& bus, Stalls& stalls)
        : pins_(pins), chip_(chip), bus_(bus), stalls_(stalls) {}

    /// Takes the requests of cycle `now`, and sets the inputs of the next.
    void step(model::Cycle now);

    /// The chip's fault is then the RTL's own finding.
    bool refused_report() const { return refused_report_; }
    void reset() { refused_report_ = false; }

private:
    static constexpr std::uint32_t kWords = model::structure::kBurstWords;

    struct Burst {
        model::Cycle arrives;
        std::uint32_t refused;  ///< A bit for each word.
        std::array<std::uint32_t, kWords> words;
    };

    void read(model::Cycle now, const Manager& request);
    void write(model::Cycle now, const Manager& request);
    void report(model::Cycle now, std::uint32_t address);

    const Pins& pins_;
    const model::ChipBackplane::Inside& chip_;
    model::TimedHostBus& bus_;
    Stalls& stalls_;
    Subordinate driven_;  ///< In the present cycle.
    model::WorkQueue<Burst> bursts_;
    model::Cycle written_at_ = model::kNever;
    bool refused_ = false;
    bool refused_report_ = false;
};

}  // namespace ochre::cosim
