// Core cycles in the time of the SystemC kernel.
#pragma once

#include <algorithm>
#include <cmath>
#include <systemc>

#include "model/timing/scheduler.hpp"

namespace ochre::model {

/// Each time is rounded by itself, and never the period, so the rate is right at any time resolution.
class CoreClock {
public:
    explicit CoreClock(std::uint32_t mhz)
        : nanocycles_per_tick_(Wide{mhz} * std::llround(sc_core::sc_get_time_resolution().to_seconds() * 1e15)) {}

    /// The cycle that is under way at a time.
    Cycle cycle_at(const sc_core::sc_time& time) const {
        return std::min<Wide>(time.value() * nanocycles_per_tick_ / kNanocycles, kNever);
    }

    /// The first time that the kernel has, from the start or the middle of a cycle on.
    sc_core::sc_time start_of(Cycle cycle) const { return time_of(cycle * kNanocycles); }
    sc_core::sc_time middle_of(Cycle cycle) const { return time_of(cycle * kNanocycles + kNanocycles / 2); }

    /// Whether the kernel can tell a cycle's middle from its ends.
    bool resolves_edges() const { return 2 * nanocycles_per_tick_ <= kNanocycles; }

    /// From now; zero for a time that is past.
    static sc_core::sc_time until(const sc_core::sc_time& time) {
        return std::max(time, sc_core::sc_time_stamp()) - sc_core::sc_time_stamp();
    }

private:
    __extension__ using Wide = unsigned __int128;

    static constexpr Wide kNanocycles = 1000000000;  ///< In a cycle. A femtosecond at 1 MHz is one of them.

    sc_core::sc_time time_of(Wide nanocycles) const {
        return sc_core::sc_time::from_value((nanocycles + nanocycles_per_tick_ - 1) / nanocycles_per_tick_);
    }

    Wide nanocycles_per_tick_;
};

/// Whether the caller may call sc_core::wait.
inline bool in_thread_process() {
    return sc_core::sc_is_running() && sc_core::sc_get_current_process_handle().valid() &&
           sc_core::sc_get_current_process_handle().proc_kind() == sc_core::SC_THREAD_PROC_;
}

}  // namespace ochre::model
