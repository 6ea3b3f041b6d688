#include "cli/session.hpp"

#include <fmt/core.h>

#include <charconv>

#include "cli/interrupt.hpp"
#include "config/load.hpp"
#include "io/error.hpp"
#include "report/summary.hpp"

namespace ochre::cli {
namespace {

model::Mode parse_mode(const std::string& name) {
    if (name == "functional") return model::Mode::kFunctional;
    if (name == "timed") return model::Mode::kTimed;
    throw io::Error("--mode " + name, "the modes are functional and timed");
}

}  // namespace

void ConfigOptions::add_to(std::vector<Option>& options) {
    options.push_back({"--config", "NAME|FILE", "A preset or a TOML file", &name});
    options.push_back({"--set", "KEY=VALUE", "Change one setting; may be repeated", &assignments});
}

void SessionOptions::add_to(std::vector<Option>& options) {
    options.push_back({"--out", "DIR", "Folder for frames and statistics", &out});
    options.push_back({"--mode", "MODE", "functional (pictures only) or timed", &mode});
    config.add_to(options);
    options.push_back({"--frames", "A:B", "Only frames A to B-1, counted from 0", &frames});
    options.push_back({"--no-images", "", "Write no frames", &no_images});
    options.push_back({"--vcd", "FILE", "Write a waveform", &vcd});
    options.push_back({"--vcd-cycles", "A:B", "Only cycles A to B-1 in the waveform", &vcd_cycles});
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

Session::Session(const SessionOptions& options, const std::string& input)
    : frames_(parse_range(options.frames, "--frames")), vcd_path_(options.vcd) {
    model::Options model;
    model.config = config::load(options.config.name, options.config.assignments);
    model.mode = parse_mode(options.mode);
    model.vcd_cycles = parse_range(options.vcd_cycles, "--vcd-cycles");
    if (options.vcd.empty() && !options.vcd_cycles.empty()) throw io::Error("--vcd-cycles", "needs --vcd FILE");
    if (!options.vcd.empty() && model.mode == model::Mode::kFunctional) {
        throw io::Error("--vcd", "functional mode has no time, and so no waveform");
    }

    catch_interrupts();
    if (!options.vcd.empty()) model.vcd = &vcd_.emplace(options.vcd).stream();
    std::string config_name = options.config.name;
    for (const std::string& assignment : options.config.assignments) config_name += ", " + assignment;
    model.observer = &recorder_.emplace(report::RunSetup{input, options.mode, config_name, model.config, frames_},
                                        report::Outputs{options.out, !options.no_images});
    simulation_.emplace(model);
}

bool Session::should_stop() const { return interrupted() || recorder_->failed(); }

std::string Session::finish(report::RunResult result) {
    result.totals = simulation_->finish();
    result.complete = result.complete && !interrupted();
    std::string text = recorder_->finish(std::move(result));
    if (vcd_) {
        vcd_->commit();
        text += report::summary_line("waveform", vcd_path_);
    }
    return text;
}

}  // namespace ochre::cli
