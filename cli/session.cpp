#include "cli/session.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "cli/interrupt.hpp"
#include "cli/pixel_report.hpp"
#include "cli/rtl.hpp"
#include "cosim/rtl_blocks.hpp"
#include "driver/versions.hpp"
#include "io/error.hpp"
#include "platform/host_processor.hpp"
#include "report/summary.hpp"
#include "report/text.hpp"
#include "settings/load.hpp"

namespace ochre::cli {
namespace {

constexpr std::uint64_t kMaxWarningsShown = 100;

model::Mode parse_mode(const std::string& name) {
    if (name == "functional") return model::Mode::kFunctional;
    if (name == "timed" || name == "rtl") return model::Mode::kTimed;
    throw io::Error("--mode " + name, "the modes are functional, timed and rtl");
}

model::Options model_options(const SessionOptions& options, const model::Range& frames, const WaveformLimits& limits) {
    model::Options model;
    model.config = settings::load(options.config.name, options.config.assignments);
    model.mode = parse_mode(options.mode);
    model.threads = options.threads;
    model.first_timed_frame = frames.begin;
    model.vcd_cycles = limits.cycles;
    model.vcd_frames = limits.frames;
    model.vcd_blocks = limits.blocks;
    if (model.mode == model::Mode::kFunctional && !(options.waveform.path + options.timeline).empty()) {
        throw io::Error("--mode functional", "functional mode has no time, and so no waveform or timeline");
    }
    if (model.mode == model::Mode::kFunctional && !options.rtl.empty()) {
        throw io::Error("--mode functional", "functional mode has no time, and so no RTL");
    }
    if ((options.mode == "rtl" || !options.rtl.empty()) && !options.timeline.empty()) {
        throw io::Error("--timeline", "only the timed model tells of draws and queues; a run with RTL has no timeline");
    }
    model.check = options.check || options.empty_draws;
    if (!options.pixel.empty()) model.pixel = parse_pixel(options.pixel);
    if ((options.mode == "rtl" || !options.rtl.empty()) && (model.check || model.pixel)) {
        throw io::Error(model.check ? "--check" : "--pixel", "needs the model; use --mode timed or functional");
    }
    if (model.check && model.config.rop.fast_clear) {
        throw io::Error("--check", "cannot follow fast clears; add --set rop.fast_clear=false");
    }
    return model;
}

}  // namespace

void ConfigOptions::add_to(std::vector<Option>& options) {
    options.push_back({"--config", "NAME|FILE", "A preset or a TOML file", &name});
    options.push_back({"--set", "KEY=VALUE", "Change one setting; may be repeated", &assignments});
}

std::string ConfigOptions::description() const {
    std::string text = name;
    for (const std::string& assignment : assignments) text += ", " + assignment;
    return text;
}

void SessionOptions::add_to(std::vector<Option>& options) {
    options.push_back({"--out", "DIR", "Folder for frames, statistics and the report", &out});
    options.push_back({"--mode", "MODE", "functional (pictures only), timed or rtl", &mode});
    options.push_back({"--rtl", "BLOCK,...", "Run only these blocks as RTL, in the timed model", &rtl});
    config.add_to(options);
    options.push_back(plugin_option(plugins));
    options.push_back(
        {"--frames", "A:B", "Only frames A to B-1, counted from 0; those before run without time", &frames});
    options.push_back({"--no-images", "", "Write no frames", &no_images});
    options.push_back({"--no-report", "", "Write no report.html", &no_report});
    options.push_back({"--check", "", "Warn of a driver's mistakes, and count the draws that make no pixel", &check});
    options.push_back(
        {"--empty-draws", "", "As --check, and list each draw that makes no pixel, with the reason", &empty_draws});
    options.push_back({"--pixel", "X,Y", "Print the history of a pixel, counted from the top left", &pixel});
    options.push_back({"--timeline", "FILE", "Write a timeline for Perfetto", &timeline});
    waveform.add_to(options);
}

model::Range parse_range(const std::string& text, const std::string& option) {
    model::Range range;
    if (text.empty()) return range;
    const auto read = [](std::string_view digits, std::uint64_t& value) {
        const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
        return digits.empty() || (error == std::errc() && end == digits.end());
    };
    const auto colon = text.find(':');
    if (colon == std::string::npos || !read(text.substr(0, colon), range.begin) ||
        !read(text.substr(colon + 1), range.end) || range.begin >= range.end) {
        throw io::Error(option + " " + text, "expected A:B with A below B; ranges count from 0 and leave out B");
    }
    return range;
}

void refuse_host_speed(const model::Config& config) {
    if (platform::HostProcessor::takes_time(config)) {
        throw io::Error("host.call_ns and host.word_ns",
                        "the host has a speed only in `ochre run` of GL calls; set both to 0");
    }
}

Session::Session(const SessionOptions& options, const std::string& input, report::CallNames* call_names,
                 report::CallNames* pixel_names)
    : frames_(parse_range(options.frames, "--frames")),
      waveform_limits_(options.waveform, options.frames, !options.plugins.empty()),
      plugins_(options.plugins) {
    model::Options model = model_options(options, frames_, waveform_limits_);
    if (call_names == nullptr) refuse_host_speed(model.config);
    model.extensions = plugins_.extensions();
    const std::uint32_t in_rtl = cosim::with_companions(
        options.mode == "rtl" || !options.rtl.empty() ? rtl_blocks(options.rtl) : 0, model.config);
    const std::vector<std::string> traced = traced_instances(options.waveform, waveform_limits_, in_rtl);
    const cosim::MakeHarness harness = in_rtl != 0 ? load_rtl(model.config, options.config, !traced.empty()) : nullptr;
    catch_interrupts();
    if (!options.waveform.path.empty()) model.vcd = &waveform_.emplace(options.waveform.path, !traced.empty()).stream();
    if (harness != nullptr) {
        auto blocks = std::make_unique<cosim::RtlBlocks>(harness, in_rtl);
        blocks->trace_inside({waveform_ ? waveform_->inside_stream() : nullptr, traced});
        rtl_ = std::move(blocks);
        model.extensions.push_back(rtl_.get());
    }
    checking_ = model.check;
    pixel_ = model.pixel;
    const auto print_history = [pixel = pixel_.value_or(model::PixelPlace{}), pixel_names, file = options.listings](
                                   std::uint64_t frame, const std::vector<model::Fragment>& fragments) {
        fmt::print(file, "{}", pixel_report(pixel, frame, fragments, pixel_names));
        std::fflush(file);
    };
    const auto note_empty_draw = [this, listed = options.empty_draws,
                                  file = options.listings](const model::EmptyDraw& draw) {
        empty_draws_.add(draw);
        if (listed) fmt::print(file, "{}", empty_draw_line(draw));
    };
    model.observer = &writer_.emplace(
        report::RunSetup{input, rtl_ ? "rtl" : options.mode, options.config.description(), model.config, frames_,
                         plugins_.names()},
        report::Outputs{options.out, !options.no_images, !options.no_report, options.timeline, call_names,
                        [this](const std::string& message) { warn(message); }, print_history, note_empty_draw});
    if (pixel_) shown_ = &watch_display();
    try {
        simulation_.emplace(model);
    } catch (const std::invalid_argument& refusal) {
        plugins_.blame(refusal);
    }
}

Session::~Session() = default;

void Session::warn(const std::string& message) {
    // The watchdog speaks once for each hang, and must be heard.
    if (++warnings_ <= kMaxWarningsShown || message.starts_with("watchdog")) {
        fmt::print(stderr, "ochre: warning: {}\n", message);
    } else if (warnings_ == kMaxWarningsShown + 1) {
        fmt::print(stderr, "ochre: warning: further warnings are only counted\n");
    }
}

bool Session::should_stop() const { return interrupted() || writer_->failed() || (waveform_ && waveform_->failed()); }

std::string Session::finish(report::RunResult result) {
    result.totals = simulation_->finish();
    result.complete = result.complete && !interrupted();
    for (const auto& [name, count] : result.unsupported_calls) {
        if (const std::string_view origin = driver::origin_of(name); !origin.empty()) result.origins[name] = origin;
    }
    const RunLength length{result.totals.cycles, frames_ended(), result.complete};
    std::string text = writer_->finish(std::move(result));
    if (waveform_ && (waveform_->failed() || waveform_limits_.check_reached(waveform_->span(), length)))
        text += waveform_->finish();
    if (checking_) {
        const std::string and_faults = faults().count == 0 ? "" : ", " + report::counted(faults().count, "fault");
        text += report::summary_line("checking", report::counted(warnings_, "warning") + and_faults);
        text += empty_draws_.lines();
    }
    if (pixel_ && (pixel_->x >= shown_->width || pixel_->y >= shown_->height)) {
        fmt::print(stderr, "ochre: warning: pixel {},{} is outside the last frame, which is {} by {}\n", pixel_->x,
                   pixel_->y, shown_->width, shown_->height);
    }
    return text;
}

}  // namespace ochre::cli
