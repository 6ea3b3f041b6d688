// Checks the RTL display's pixels. What it reads, and when, depends on time, so the model's display is no reference.
// Each pixel is compared with the model's arithmetic on the data that memory returned to the RTL.
#pragma once

#include <optional>

#include "cosim/harness.hpp"
#include "model/display/scan_out.hpp"
#include "model/tokens/work_queue.hpp"

namespace ochre::cosim {

class DisplayCheck {
public:
    explicit DisplayCheck(const Pins& pins) : pins_(pins) {}

    /// Looks at the pins in cycle `now`. `token` is the one that the display takes in it. Throws RtlError.
    void step(model::Cycle now, const std::optional<model::Control>& token);

    /// The display is cleared in the next cycle that step sees.
    void reset();

    std::uint64_t pixels() const { return pixels_; }

    /// Refreshes in which every pixel came, in raster order.
    std::uint64_t whole_refreshes() const { return whole_refreshes_; }

private:
    struct Line {
        model::Cycle returned;
        std::uint32_t offset;
        std::array<std::byte, hw::kLineBytes> bytes;
    };

    void start_strip(model::Cycle now);
    void check_pixel(model::Cycle now);
    void take(model::Control token);

    static constexpr std::size_t kLargestSurfaceBytes = std::size_t{4} * hw::kMaxSurfaceSize * hw::kMaxSurfaceSize;

    const Pins& pins_;
    model::MappedPages returned_{kLargestSurfaceBytes +
                                 model::DeviceMemory::kSlackBytes};  ///< By offset in the surface.
    model::WorkQueue<Line> filling_;                                 ///< Returned, but not yet to be shown.
    model::WorkQueue<std::uint32_t> asked_;
    model::DisplayMode registers_;
    model::DisplayMode shown_;
    model::DisplayPalette palette_{};
    std::optional<hw::DisplayPalette> pending_entry_;  ///< The next pixel has read the palette already.
    std::uint64_t in_order_ = 0;                       ///< Pixels of this refresh that came in raster order.
    std::uint64_t pixels_ = 0;
    std::uint64_t whole_refreshes_ = 0;
    bool resetting_ = false;
};

}  // namespace ochre::cosim
