#include "report/run_writer.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <utility>

#include "report/png.hpp"
#include "report/summary.hpp"
#include "report/text.hpp"

namespace ochre::report {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t kMostFaultsKept = 20;

bool is_our_file(const std::string& name) {
    constexpr std::string_view kPrefix = "frame-";
    if (!name.starts_with(kPrefix)) return name == "stats.json" || name == "report.html";
    return name == frame_file_name(std::strtoull(name.c_str() + kPrefix.size(), nullptr, 10));
}

class TagNames final : public CallNames {
    void advance_to(std::uint32_t) override {}
    CallName name(std::uint32_t tag) const override { return {"draw", fmt::format("call {}", tag)}; }
};

}  // namespace

RunWriter::RunWriter(RunSetup setup, Outputs outputs) : setup_(std::move(setup)), outputs_(std::move(outputs)) {
    static TagNames tag_names;
    if (outputs_.call_names == nullptr) outputs_.call_names = &tag_names;
    if (!outputs_.timeline.empty()) timeline_.emplace(outputs_.timeline, setup_.config.core.clock_mhz);
    if (outputs_.folder.empty()) return;
    if (outputs_.page) page_.emplace();
    stats_file_.emplace(outputs_.folder / "stats.json", setup_);
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(outputs_.folder, ignored)) {
        if (entry.is_regular_file(ignored) && is_our_file(entry.path().filename())) fs::remove(entry.path(), ignored);
    }
}

template <typename Write>
void RunWriter::guarded(Write write) {
    try {
        write();
    } catch (const std::exception&) {
        if (!failure_) failure_ = std::current_exception();
    }
}

bool RunWriter::wants_image(std::uint64_t frame) { return latest_image_ || writes_image(frame); }

bool RunWriter::writes_image(std::uint64_t frame) const {
    return stats_file_ && outputs_.images && setup_.frames.contains(frame) && !failed();
}

void RunWriter::frame_image(std::uint64_t frame, model::Image image) {
    guarded([&] {
        if (latest_image_) *latest_image_ = image;
        if (!writes_image(frame)) return;
        if (image.rgb.empty()) {
            ++frames_without_picture_;
            return;
        }
        const std::string png = encode_png(image);
        io::write_file(outputs_.folder / frame_file_name(frame), png);
        first_image_ = first_image_.value_or(frame);
        last_image_ = frame;
        if (page_) page_->add_image(frame - setup_.frames.begin, png);
    });
}

void RunWriter::frame_stats(std::uint64_t frame, const model::Stats& stats) {
    frames_ended_ = frame + 1;
    if (frame < setup_.frames.begin) warm_up_cycles_ += stats.cycles;
    if (!setup_.frames.contains(frame)) return;
    sum_ += stats;
    ++frames_;
    guarded([&] {
        steady_.add_frame(stats);
        if (stats_file_) stats_file_->add_frame(frame, stats);
        if (page_) page_->add_frame(frame - setup_.frames.begin, stats);
        if (timeline_) timeline_->add_frame(frame, stats);
    });
}

void RunWriter::pixel_history(std::uint64_t frame, const std::vector<model::Fragment>& fragments) {
    if (outputs_.pixel_history && setup_.frames.contains(frame)) {
        guarded([&] { outputs_.pixel_history(frame, fragments); });
    }
}

void RunWriter::warning(const std::string& message) {
    if (outputs_.warning) guarded([&] { outputs_.warning(message); });
}

void RunWriter::fault(const model::FaultReport& fault) {
    if (faults_.count++ < kMostFaultsKept) guarded([&] { faults_.first.push_back(fault); });
}

void RunWriter::empty_draw(const model::EmptyDraw& draw) {
    if (outputs_.empty_draw && setup_.frames.contains(draw.frame)) guarded([&] { outputs_.empty_draw(draw); });
}

void RunWriter::draw(const model::Draw& draw) {
    CallNames& names = *outputs_.call_names;
    names.advance_to(draw.tag);
    if (!setup_.frames.contains(frames_ended_)) return;
    guarded([&] {
        if (page_) page_->add_draw(frames_ended_ - setup_.frames.begin, draw, names);
        if (timeline_) timeline_->add_draw(draw, names.name(draw.tag));
    });
}

void RunWriter::sample(model::Cycle begin, const model::Stats& stats) {
    if (!setup_.frames.contains(frames_ended_)) return;
    guarded([&] {
        if (page_) page_->add_sample(stats);
        if (timeline_) timeline_->add_sample(begin, stats);
    });
}

bool RunWriter::wants_detail(std::uint64_t frame) {
    return page_ && wants_image(frame) && page_->wants_picture(frame - setup_.frames.begin);
}

void RunWriter::frame_detail(std::uint64_t frame, const model::FrameDetail& detail) {
    if (detail.overdraw.empty()) return;  // The display is off.
    guarded([&] { page_->add_detail(frame - setup_.frames.begin, detail); });
}

std::string RunWriter::frame_lines(const RunResult& result) const {
    std::string lines;
    if (first_image_) {
        const std::string last = last_image_ == *first_image_ ? "" : " to " + frame_file_name(last_image_);
        lines += summary_line("frames", (outputs_.folder / frame_file_name(*first_image_)).string() + last);
    }
    if (frames_without_picture_ != 0) {
        lines += summary_line("no picture", counted(frames_without_picture_, "frame") +
                                                ": the display was off, as display_size had a side of 0");
    }
    if (frames_ended_ == 0 && result.complete && result.totals.fragments != 0) {
        lines += summary_line("no picture", "something was drawn, but no swap showed it");
    }
    return lines;
}

std::string RunWriter::finish(RunResult result) {
    result.frames = frames_;
    result.warm_up_cycles = warm_up_cycles_;
    result.steady = steady_.find(setup_.frames.begin);
    result.faults = faults_;
    result.complete = result.complete && !failed() && faults_.count == 0;
    if (setup_.frames.begin != 0 || setup_.frames.end != model::Range().end) result.totals = sum_;
    std::string text = summary(setup_, result) + frame_lines(result);
    if (stats_file_) {
        guarded([&] { stats_file_->finish(result); });
        text += summary_line("statistics", (outputs_.folder / "stats.json").string());
    }
    if (page_) {
        guarded([&] { io::write_file(outputs_.folder / "report.html", page_->html(setup_, result)); });
        text += summary_line("report", (outputs_.folder / "report.html").string());
    }
    if (timeline_) {
        guarded([&] { timeline_->finish(); });
        text += summary_line("timeline", outputs_.timeline.string());
    }
    if (failure_) std::rethrow_exception(failure_);
    return text;
}

}  // namespace ochre::report
