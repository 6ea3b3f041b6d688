// The display's timing: it takes the tokens that leave the pipeline, and reads the shown surface at the pace of a beam.
#pragma once

#include <functional>

#include "model/display/scan_out.hpp"
#include "model/memory/port.hpp"
#include "model/timing/timed_block.hpp"
#include "model/tokens/work_queue.hpp"

namespace ochre::model {

class TimedDisplay final : public TimedBlock, public Agent {
public:
    struct Wiring {
        Link& in;
        Link& released;
        MemoryPort& memory;
        std::function<void(Cycle, hw::DisplayPalette)> write_palette;
        WorkQueue<Control>& tokens;
        std::function<void(Control, Cycle)> on_event;
    };

    TimedDisplay(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config, Wiring wiring);

    /// Shows a surface from cycle `now` on, as a swap does. The mode also becomes that of the registers.
    void show(const DisplayMode& mode, Cycle now);

    /// The host resets the chip in cycle `now`. That passes a register, and then acts like a swap to no surface.
    void reset(Cycle now) { reset_at_ = now + 1; }

    Cycle next_cycle() const override;
    void act(Cycle now) override;
    void report(BlockStats& stats) const override;

private:
    Cycle next_token_cycle() const;
    Cycle next_fetch_cycle() const;
    void take_token(Cycle now);
    void fetch(Cycle now);
    void start_refresh(Cycle cycle);

    Wiring wiring_;
    bool vsync_;
    Cycle period_;  ///< Of a refresh; 0 if there are none.
    Cycle active_;  ///< Its part before the vertical blank.
    DisplayMode registers_;
    DisplayMode shown_;
    std::uint32_t columns_ = 0;  ///< Lines of memory across the surface,
    std::uint32_t lines_ = 0;    ///< and in all.
    std::uint32_t fetched_ = 0;
    bool underran_ = false;  ///< In this refresh.
    Cycle refresh_start_ = 0;
    Cycle line_due_ = kNever;
    Cycle token_free_ = 0;
    Cycle last_swap_ = 0;
    Cycle reset_at_ = kNever;
    Link in_flight_;
    Occupancy occupancy_;

    std::uint64_t refreshes_ = 0;
    std::uint64_t underruns_ = 0;
    std::uint64_t underrun_lines_ = 0;
    std::uint64_t late_lines_ = 0;
    std::uint64_t vsync_cycles_ = 0;
    Probe swap_probe_;
    Probe fence_probe_;
    Probe mark_probe_;
    Probe underrun_probe_;
};

}  // namespace ochre::model
