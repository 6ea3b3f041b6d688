// Tells the observer of frames, draws and figures.
#pragma once

#include <functional>
#include <optional>

#include "model/device/datapath.hpp"
#include "model/device/meter.hpp"
#include "model/display/scan_out.hpp"

namespace ochre::model {

class Recorder {
public:
    /// `blocks` gives the timed blocks' totals; it is not called in functional mode.
    Recorder(Observer* observer, DeviceMemory memory, const Counts& counts,
             std::function<std::vector<BlockStats>()> blocks)
        : observer_(observer), memory_(memory), counts_(counts), blocks_(std::move(blocks)) {}

    /// The arithmetic has taken a token to the end of the pipeline. Without time, a swap also ends the frame.
    void computed(Control token);

    /// From now on frames end when the timed pipeline says so.
    void start_timing(DetailTap& detail);
    void mark_retired(std::uint32_t tag, Cycle now);
    void swap_retired(DetailTap& detail, Cycle now);
    void sample(Cycle now);

    /// Tells the observer the history that this watch gathers.
    void report_from(PixelWatch& watch) { watch_ = &watch; }

    /// For a chip whose quads do not all pass through the model: no draws, samples or detail from now on.
    void keep_to_frames() { only_frames_ = true; }

    void reset_display();
    Stats totals(Cycle now) const { return Meter().take(running(now)); }
    std::uint64_t frames_ended() const { return frame_; }
    const DisplayMode& shown() const { return shown_; }

private:
    Stats running(Cycle now) const;
    Draw counts_so_far() const;
    void end_draw(Cycle now);
    void end_frame(Cycle now);

    Observer* observer_;
    DeviceMemory memory_;
    const Counts& counts_;
    std::function<std::vector<BlockStats>()> blocks_;
    PixelWatch* watch_ = nullptr;
    DisplayMode registers_;
    DisplayMode shown_;
    DisplayPalette palette_{};
    std::uint64_t frame_ = 0;
    bool timed_ = false;
    bool only_frames_ = false;
    bool activity_ = false;
    Meter frames_;
    Meter samples_;
    WorkQueue<Draw> boundaries_;  ///< The counts at each mark or swap that is computed but not yet retired.
    std::optional<Draw> draw_;    ///< The counts at its start.
};

}  // namespace ochre::model
