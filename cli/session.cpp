#include "cli/session.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <sstream>

#include "cli/interrupt.hpp"
#include "cli/pixel_report.hpp"
#include "config/load.hpp"
#include "cosim/rtl_blocks.hpp"
#include "io/error.hpp"
#include "report/summary.hpp"
#include "report/text.hpp"

namespace ochre::cli {
namespace {

constexpr std::uint64_t kMaxWarningsShown = 100;

model::Mode parse_mode(const std::string& name) {
    if (name == "functional") return model::Mode::kFunctional;
    if (name == "timed" || name == "rtl") return model::Mode::kTimed;
    throw io::Error("--mode " + name, "the modes are functional, timed and rtl");
}

std::vector<std::string> parse_blocks(const std::string& list) {
    std::vector<std::string> blocks;
    std::istringstream stream(list);
    for (std::string name; std::getline(stream >> std::ws, name, ',');) {
        if (std::ranges::count(model::kBlockNames, name) == 0) {
            throw io::Error("--vcd-blocks " + list,
                            fmt::format("'{}' is none of {}", name, fmt::join(model::kBlockNames, ", ")));
        }
        blocks.push_back(name);
    }
    return blocks;
}

model::Options model_options(const SessionOptions& options, const model::Range& frames) {
    model::Options model;
    model.config = config::load(options.config.name, options.config.assignments);
    model.mode = parse_mode(options.mode);
    model.first_timed_frame = frames.begin;
    model.vcd_cycles = parse_range(options.vcd_cycles, "--vcd-cycles");
    model.vcd_frames = parse_range(options.vcd_frames, "--vcd-frames");
    model.vcd_blocks = parse_blocks(options.vcd_blocks);
    if (options.vcd.empty() && !(options.vcd_cycles + options.vcd_frames + options.vcd_blocks).empty()) {
        throw io::Error("--vcd", "a limit on the waveform needs --vcd FILE");
    }
    if (model.vcd_frames.end <= frames.begin || model.vcd_frames.begin >= frames.end) {
        throw io::Error("--vcd-frames " + options.vcd_frames, "is outside --frames " + options.frames);
    }
    if (model.mode == model::Mode::kFunctional && !(options.vcd + options.timeline).empty()) {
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

std::uint32_t rtl_blocks(const std::string& list) {
    try {
        return list.empty() ? cosim::kAllBlocks : cosim::parse_blocks(list);
    } catch (const std::invalid_argument& error) {
        throw io::Error("--rtl " + list, error.what());
    }
}

const cosim::BuiltHarness& built_rtl(const model::Config& config, const ConfigOptions& options) {
    const cosim::BuiltHarness* harness = cosim::find_harness(config);
    if (harness == nullptr) throw io::Error("config " + options.description(), cosim::why_not_built(config));
    return *harness;
}

void SessionOptions::add_to(std::vector<Option>& options) {
    options.push_back({"--out", "DIR", "Folder for frames, statistics and the report", &out});
    options.push_back({"--mode", "MODE", "functional (pictures only), timed or rtl", &mode});
    options.push_back({"--rtl", "BLOCK,...", "Run only these blocks as RTL, in the timed model", &rtl});
    config.add_to(options);
    options.push_back(
        {"--frames", "A:B", "Only frames A to B-1, counted from 0; those before run without time", &frames});
    options.push_back({"--no-images", "", "Write no frames", &no_images});
    options.push_back({"--no-report", "", "Write no report.html", &no_report});
    options.push_back({"--check", "", "Warn of a driver's mistakes, and count the draws that make no pixel", &check});
    options.push_back(
        {"--empty-draws", "", "As --check, and list each draw that makes no pixel, with the reason", &empty_draws});
    options.push_back({"--pixel", "X,Y", "Print the history of a pixel, counted from the top left", &pixel});
    options.push_back({"--timeline", "FILE", "Write a timeline for Perfetto", &timeline});
    options.push_back(
        {"--vcd", "FILE", "Write a waveform, as FST if FILE ends in .fst, and a GTKWave save file", &vcd});
    options.push_back({"--vcd-cycles", "A:B", "Only cycles A to B-1 in the waveform", &vcd_cycles});
    options.push_back({"--vcd-frames", "A:B", "Only frames A to B-1 in the waveform", &vcd_frames});
    options.push_back({"--vcd-blocks", "BLOCK,...", "Only these blocks in the waveform", &vcd_blocks});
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

Session::Session(const SessionOptions& options, const std::string& input, report::CallNames* call_names,
                 report::CallNames* pixel_names)
    : frames_(parse_range(options.frames, "--frames")) {
    model::Options model = model_options(options, frames_);
    if (options.mode == "rtl" || !options.rtl.empty()) {
        rtl_ = std::make_unique<cosim::RtlBlocks>(built_rtl(model.config, options.config), rtl_blocks(options.rtl));
        model.splice = rtl_.get();
    }
    has_draws_ = model.mode != model::Mode::kFunctional && !rtl_;
    catch_interrupts();
    if (!options.vcd.empty()) model.vcd = &waveform_.emplace(options.vcd).stream();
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
    model.observer = &recorder_.emplace(
        report::RunSetup{input, rtl_ ? "rtl" : options.mode, options.config.description(), model.config, frames_},
        report::Outputs{options.out, !options.no_images, !options.no_report, options.timeline, call_names,
                        [this](const std::string& message) { warn(message); }, print_history, note_empty_draw});
    if (pixel_) shown_ = &watch_display();
    simulation_.emplace(model);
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

bool Session::should_stop() const { return interrupted() || recorder_->failed() || (waveform_ && waveform_->failed()); }

std::string Session::finish(report::RunResult result) {
    result.totals = simulation_->finish();
    result.complete = result.complete && !interrupted();
    std::string text = recorder_->finish(std::move(result));
    if (waveform_) text += waveform_->finish();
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
