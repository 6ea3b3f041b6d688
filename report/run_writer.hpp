#pragma once

#include <exception>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "report/run.hpp"
#include "report/run_page.hpp"
#include "report/stats_file.hpp"
#include "report/steady_state.hpp"
#include "report/timeline.hpp"

namespace ochre::report {

struct Outputs {
    std::filesystem::path folder;  ///< If empty, nothing is written there.
    bool images = true;
    bool page = true;
    std::filesystem::path timeline;
    CallNames* call_names = nullptr;  ///< Without it, a draw is known by its tag only.
    std::function<void(const std::string& message)> warning;
    std::function<void(std::uint64_t frame, const std::vector<model::Fragment>& fragments)> pixel_history;
    std::function<void(const model::EmptyDraw& draw)> empty_draw;
};

/// Watches a run and writes its frames, stats.json, report.html and timeline.
class RunWriter final : public model::Observer {
public:
    /// Removes what an earlier run left in the folder, so that no frame of it is taken for one of this run.
    RunWriter(RunSetup setup, Outputs outputs);

    bool wants_image(std::uint64_t frame) override;
    void frame_image(std::uint64_t frame, model::Image image) override;
    void frame_stats(std::uint64_t frame, const model::Stats& stats) override;
    void pixel_history(std::uint64_t frame, const std::vector<model::Fragment>& fragments) override;
    bool wants_activity() override { return page_ || timeline_; }
    void draw(const model::Draw& draw) override;
    void sample(model::Cycle begin, const model::Stats& stats) override;
    bool wants_detail(std::uint64_t frame) override;
    void frame_detail(std::uint64_t frame, const model::FrameDetail& detail) override;
    void warning(const std::string& message) override;
    void fault(const model::FaultReport& fault) override;
    void empty_draw(const model::EmptyDraw& draw) override;

    /// Those of the whole run, whatever the range of frames.
    const Faults& faults() const { return faults_; }

    std::uint64_t frames_ended() const { return frames_ended_; }
    const model::Stats& sum_of_frames() const { return sum_; }

    /// From this call on, the result always holds the latest frame, whether it is written or not.
    const model::Image& watch_display() { return latest_image_.emplace(); }

    /// A write has failed, and finish() will throw its error.
    bool failed() const { return failure_ != nullptr; }

    /// Takes the whole run's figures, cuts them to the range of frames, completes the files, and returns the summary.
    std::string finish(RunResult result);

private:
    std::string frame_lines(const RunResult& result) const;
    bool writes_image(std::uint64_t frame) const;

    /// Exceptions must not cross the simulation kernel.
    template <typename Write>
    void guarded(Write write);

    RunSetup setup_;
    Outputs outputs_;
    std::optional<StatsFile> stats_file_;
    std::optional<RunPage> page_;
    std::optional<Timeline> timeline_;
    std::optional<model::Image> latest_image_;
    model::Stats sum_;
    SteadyStateFinder steady_;
    model::Cycle warm_up_cycles_ = 0;
    std::uint64_t frames_ = 0;
    std::uint64_t frames_ended_ = 0;  ///< Also the number of the frame that draws and samples belong to.
    std::optional<std::uint64_t> first_image_;
    std::uint64_t last_image_ = 0;
    std::uint64_t frames_without_picture_ = 0;
    Faults faults_;
    std::exception_ptr failure_;
};

}  // namespace ochre::report
