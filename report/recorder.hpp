#pragma once

#include <exception>
#include <filesystem>
#include <optional>
#include <string>

#include "report/run.hpp"
#include "report/stats_file.hpp"

namespace ochre::report {

struct Outputs {
    std::filesystem::path folder;  ///< If empty, nothing is written there.
    bool images = true;
};

/// Watches a run and writes its folder: the frames and stats.json.
class Recorder final : public model::Observer {
public:
    /// Removes what an earlier run left in the folder, so that no frame of it is taken for one of this run.
    Recorder(RunSetup setup, Outputs outputs);

    bool wants_image(std::uint64_t frame) override;
    void frame_image(std::uint64_t frame, model::Image image) override;
    void frame_stats(std::uint64_t frame, const model::Stats& stats) override;

    std::uint64_t frames_ended() const { return frames_ended_; }
    const model::Stats& sum_of_frames() const { return sum_; }

    /// A write has failed, and finish() will throw its error.
    bool failed() const { return failure_ != nullptr; }

    /// Takes the whole run's figures, cuts them to the range of frames, completes the files, and returns the summary.
    std::string finish(RunResult result);

private:
    /// Exceptions must not cross the simulation kernel.
    template <typename Write>
    void guarded(Write write);

    RunSetup setup_;
    Outputs outputs_;
    std::optional<StatsFile> stats_file_;
    model::Stats sum_;
    std::uint64_t frames_ = 0;
    std::uint64_t frames_ended_ = 0;
    std::uint64_t images_ = 0;
    std::exception_ptr failure_;
};

}  // namespace ochre::report
