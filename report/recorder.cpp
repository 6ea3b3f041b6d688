#include "report/recorder.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <utility>

#include "report/png.hpp"
#include "report/summary.hpp"

namespace ochre::report {
namespace {

namespace fs = std::filesystem;

bool is_our_file(const std::string& name) {
    constexpr std::string_view kPrefix = "frame-";
    if (!name.starts_with(kPrefix)) return name == "stats.json";
    return name == frame_file_name(std::strtoull(name.c_str() + kPrefix.size(), nullptr, 10));
}

}  // namespace

Recorder::Recorder(RunSetup setup, Outputs outputs) : setup_(std::move(setup)), outputs_(std::move(outputs)) {
    if (outputs_.folder.empty()) return;
    stats_file_.emplace(outputs_.folder / "stats.json", setup_);
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(outputs_.folder, ignored)) {
        if (entry.is_regular_file(ignored) && is_our_file(entry.path().filename())) fs::remove(entry.path(), ignored);
    }
}

template <typename Write>
void Recorder::guarded(Write write) {
    try {
        write();
    } catch (const std::exception&) {
        if (!failure_) failure_ = std::current_exception();
    }
}

bool Recorder::wants_image(std::uint64_t frame) {
    return stats_file_ && outputs_.images && setup_.frames.contains(frame) && !failed();
}

void Recorder::frame_image(std::uint64_t frame, model::Image image) {
    guarded([&] {
        io::write_file(outputs_.folder / frame_file_name(frame), encode_png(image));
        ++images_;
    });
}

void Recorder::frame_stats(std::uint64_t frame, const model::Stats& stats) {
    frames_ended_ = frame + 1;
    if (!setup_.frames.contains(frame)) return;
    sum_ += stats;
    ++frames_;
    if (stats_file_) guarded([&] { stats_file_->add_frame(frame, stats); });
}

std::string Recorder::finish(RunResult result) {
    result.frames = frames_;
    result.complete = result.complete && !failed();
    if (setup_.frames.begin != 0 || setup_.frames.end != model::Range().end) result.totals = sum_;
    std::string text = summary(setup_, result);
    if (images_ != 0) {
        const std::string last = images_ == 1 ? "" : " to " + frame_file_name(setup_.frames.begin + images_ - 1);
        text += summary_line("frames", (outputs_.folder / frame_file_name(setup_.frames.begin)).string() + last);
    }
    if (stats_file_) {
        guarded([&] { stats_file_->finish(result); });
        text += summary_line("statistics", (outputs_.folder / "stats.json").string());
    }
    if (failure_) std::rethrow_exception(failure_);
    return text;
}

}  // namespace ochre::report
