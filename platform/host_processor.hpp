// The time that the host takes over the driver's work, by the settings host.call_ns and host.word_ns.
#pragma once

#include <utility>

#include "model/extension.hpp"
#include "spec/interface.hpp"

namespace ochre::platform {

/// It shows as the block `host`, which is starved while it waits for the chip.
class HostProcessor final : public extension::Extension {
public:
    static constexpr std::string_view kBlock = "host";

    static bool takes_time(const model::Config& config) { return config.host.call_ns != 0 || config.host.word_ns != 0; }

    void attach(extension::Backplane& chip) override {
        config_ = chip.config();
        driver_ = &chip.add_stage(kBlock, "driver");
        calls_ = &chip.add_counter(kBlock, "calls", "calls", "Of the trace");
        words_ = &chip.add_counter(kBlock, "words", "words", "Put in the ring");
    }

    /// Words are free until the first call, so that frames can be fast-forwarded.
    void make_call() {
        started_ = true;
        ++*calls_;
        owed_ns_ += config_.host.call_ns;
    }

    /// The ring's words are counted at the doorbell.
    void write_register(std::uint32_t address, std::uint32_t value) {
        if (address == hw::host::kRingWords) {
            ring_words_ = value;
            ring_write_ = 0;
        } else if (address == hw::host::kRingWrite) {
            const std::uint32_t words = (value - std::exchange(ring_write_, value)) & (ring_words_ - 1);
            *words_ += started_ ? words : 0;
            owed_ns_ += started_ ? std::uint64_t{words} * config_.host.word_ns : 0;
        }
    }

    /// Books the work since the last time from cycle `now` on, and returns its whole cycles.
    model::Cycle work(model::Cycle now) {
        millicycles_ += std::exchange(owed_ns_, 0) * config_.core.clock_mhz;
        const model::Cycle cycles = millicycles_ / 1000;
        millicycles_ %= 1000;
        driver_->busy(now, cycles);
        return cycles;
    }

private:
    model::Config config_;
    extension::Stage* driver_ = nullptr;
    std::uint64_t* calls_ = nullptr;
    std::uint64_t* words_ = nullptr;
    bool started_ = false;
    std::uint32_t ring_words_ = 0;
    std::uint32_t ring_write_ = 0;
    std::uint64_t owed_ns_ = 0;
    std::uint64_t millicycles_ = 0;
};

}  // namespace ochre::platform
