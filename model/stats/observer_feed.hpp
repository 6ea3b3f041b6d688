// Tells the observer of frames, draws and figures.
#pragma once

#include <functional>
#include <optional>

#include "model/display/scan_out.hpp"
#include "model/pipeline/datapath.hpp"
#include "model/stats/meter.hpp"

namespace ochre::model {

class ObserverFeed {
public:
    /// `timed_totals` gives the figures up to a cycle; it is not called in functional mode.
    ObserverFeed(Observer* observer, DeviceMemory memory, const Counts& counts,
                 std::function<Stats(Cycle)> timed_totals)
        : observer_(observer), memory_(memory), counts_(counts), timed_totals_(std::move(timed_totals)) {}

    /// The arithmetic has taken a token to the end of the pipeline. Without time, a swap also ends the frame.
    void computed(Control token);

    /// From now on frames end when the timed pipeline says so.
    void start_timing();
    void mark_retired(std::uint32_t tag, Cycle now);
    void swap_retired(Cycle now);
    void sample(Cycle now);

    /// Tells the observer the history that this watch gathers.
    void report_from(PixelWatch& watch) { watch_ = &watch; }

    /// For a chip whose quads do not all pass through the model: no draws or detail from now on.
    void leave_out_draws() { has_draws_ = false; }

    void reset_display();
    Stats totals(Cycle now) const { return Meter().take(running(now)); }
    FrameMaps& maps() { return maps_; }
    std::uint64_t frames_ended() const { return frame_; }
    const DisplayMode& shown() const { return shown_; }

private:
    Stats running(Cycle now) const;
    bool tells_draws() const { return activity_ && has_draws_; }
    Draw counts_so_far() const;
    void end_draw(Cycle now);
    void end_frame(Cycle now);

    Observer* observer_;
    DeviceMemory memory_;
    const Counts& counts_;
    std::function<Stats(Cycle)> timed_totals_;
    FrameMaps maps_;
    PixelWatch* watch_ = nullptr;
    DisplayMode registers_;
    DisplayMode shown_;
    DisplayPalette palette_{};
    std::uint64_t frame_ = 0;
    bool timed_ = false;
    bool has_draws_ = true;
    bool activity_ = false;
    Meter frames_;
    Meter samples_;
    WorkQueue<Draw> boundaries_;  ///< The counts at each mark or swap that is computed but not yet retired.
    std::optional<Draw> draw_;    ///< The counts at its start.
};

}  // namespace ochre::model
