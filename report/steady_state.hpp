// Finds the frame from which a run has done its loading.
#pragma once

#include <optional>
#include <vector>

#include "model/common/time_parts.hpp"
#include "report/run.hpp"

namespace ochre::report {

class SteadyStateFinder {
public:
    void add_frame(const model::Stats& stats) {
        if (stats.time.empty()) return;
        frames_.push_back({stats.cycles, stats.time[model::kUploads].value + stats.time[model::kClears].value});
    }

    /// It begins after the last frame that spends more on uploads and clears than the later ones do on average, by a
    /// tenth of their time. At least a quarter of the frames are in it. `first` is the number of the first one added.
    std::optional<SteadyState> find(std::uint64_t first) const {
        SteadyState steady;
        model::Cycle loading = 0;
        for (auto frame = frames_.rbegin(); frame != frames_.rend(); ++frame) {
            const bool loads = 10 * frame->loading * steady.frames > 10 * loading + steady.cycles;
            if (loads && 4 * steady.frames >= frames_.size()) break;
            ++steady.frames;
            steady.cycles += frame->cycles;
            loading += frame->loading;
        }
        steady.first_frame = first + frames_.size() - steady.frames;
        return frames_.size() < 2 ? std::nullopt : std::optional(steady);
    }

private:
    struct Frame {
        model::Cycle cycles;
        model::Cycle loading;
    };

    std::vector<Frame> frames_;
};

}  // namespace ochre::report
