// Tells a pipeline that hangs from one that is slow.
#pragma once

#include "model/common/config.hpp"
#include "model/timing/fine_time.hpp"
#include "spec/layout.hpp"

namespace ochre::model {

class Watchdog {
public:
    explicit Watchdog(const Config& config) : patience_cycles_(patience(config)) {}

    /// Whether the chip has been busy for too long without any work moving.
    bool barks(const Scheduler& scheduler, Cycle now, bool busy) {
        const std::uint64_t progress = scheduler.progress();
        if (std::exchange(progress_, progress) != progress || !busy) {
            last_progress_ = now;
        }
        last_progress_ = std::max(last_progress_, scheduler.booked_until());
        return now >= last_progress_ + patience_cycles_;
    }

    void restart(Cycle now) { last_progress_ = now; }
    Cycle last_progress() const { return last_progress_; }

private:
    /// Longer than any wait of a sound chip: for the blank of a swap, or behind a queue of the slowest DRAM accesses.
    static Cycle patience(const Config& config) {
        const Config::Memory& memory = config.memory;
        const std::uint64_t access_clocks = memory.cas_clocks + memory.activate_clocks + memory.precharge_clocks +
                                            memory.turnaround_clocks + memory.refresh_clocks + 32;
        const Cycle refresh =
            config.display.refresh_hz == 0 ? 0 : config.core.clock_mhz * Cycle{1000000} / config.display.refresh_hz;
        const Cycle longest_swap = (config.display.vsync ? hw::kMaxSwapInterval : 1) * refresh;
        return (Cycle{1} << 20) + longest_swap + refresh +
               next_edge(periods(1024 * access_clocks, memory.clock_mhz, config.core.clock_mhz));
    }

    Cycle patience_cycles_;
    std::uint64_t progress_ = 0;
    Cycle last_progress_ = 0;
};

}  // namespace ochre::model
