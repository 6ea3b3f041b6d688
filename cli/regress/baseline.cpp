#include "cli/regress/baseline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <set>
#include <sstream>

#include "io/byte_source.hpp"
#include "io/error.hpp"
#include "io/output_file.hpp"
#include "io/text_decoder.hpp"
#include "report/png.hpp"
#include "report/stored_run.hpp"
#include "settings/load.hpp"

namespace ochre::cli::regress {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kFile = "baseline.txt";
constexpr std::string_view kHeading = "ochre-baseline 1";

/// 64-bit FNV-1a.
std::uint64_t hash_of(const model::Image& image) {
    std::uint64_t hash = 0xCBF29CE484222325;
    const auto add = [&hash](std::uint64_t value) { hash = (hash ^ value) * 0x100000001B3; };
    add(image.width);
    add(image.height);
    for (const std::uint8_t byte : image.rgb) add(byte);
    return hash;
}

std::map<std::string, std::string> default_settings() {
    std::map<std::string, std::string> values;
    for (const model::Setting& setting : model::settings()) {
        values.emplace(setting.key, settings::value_text(setting, setting.get({})));
    }
    return values;
}

bool read_line(const std::string& line, Baseline& baseline) {
    std::istringstream words(line);
    std::string kind;
    std::string name;
    std::uint64_t number = 0;
    words >> kind;
    if (kind == "cycles") {
        words >> baseline.cycles;
    } else if (kind == "timing_revision") {
        words >> baseline.timing_revision;
        baseline.has_settings_and_calls = true;
    } else if (kind == "setting" && words >> name) {
        words >> baseline.settings[name];
    } else if ((kind == "gl_error" || kind == "unsupported_call") && words >> number >> std::ws &&
               std::getline(words, name)) {
        (kind == "gl_error" ? baseline.gl_errors : baseline.unsupported_calls)[name] = number;
    } else if (kind == "frame" && words >> number &&
               (baseline.frames.empty() || number == baseline.frame_range().end)) {
        if (baseline.frames.empty()) baseline.first_frame = number;
        Baseline::Frame& frame = baseline.frames.emplace_back();
        words >> std::hex >> frame.hash >> std::dec >> frame.cycles;
    } else if (kind == "counter" && words >> name) {
        words >> baseline.counters[name];
    } else {
        return kind.empty();
    }
    return words && !(words >> name);
}

}  // namespace

void Baseline::cut_to(const model::Range& range) {
    std::vector<Frame> kept;
    cycles = 0;
    for (std::size_t i = 0; i < frames.size(); ++i) {
        if (first_frame + i < range.begin) first_cycle += frames[i].cycles;
        if (range.contains(first_frame + i)) cycles += kept.emplace_back(frames[i]).cycles;
    }
    if (kept.size() != frames.size()) counters.clear();
    first_frame = std::max(first_frame, range.begin);
    frames = std::move(kept);
}

bool holds_baseline(const fs::path& folder) {
    std::error_code ignored;
    return fs::exists(folder / kFile, ignored);
}

fs::path picture_of(const fs::path& folder, const Baseline::Frame& frame) {
    return folder / fmt::format("{:016x}.png", frame.hash);
}

Baseline measure(const fs::path& run) {
    const report::StoredRun stats = report::read_stats(run / "stats.json");
    Baseline baseline{.timing_revision = stats.timing_revision,
                      .cycles = stats.cycles,
                      .first_cycle = stats.warm_up_cycles,
                      .counters = stats.counters,
                      .has_settings_and_calls = true,
                      .settings = stats.config,
                      .gl_errors = stats.gl_errors,
                      .unsupported_calls = stats.unsupported_calls};
    baseline.counters["fragments"] = stats.fragments;
    baseline.counters[kUnsupportedCounter] = stats.unsupported_call_count();
    for (const auto& block : stats.blocks) baseline.counters[block.name + ".busy"] = block.activity.busy;
    for (const auto& [frame, cycles] : stats.frame_cycles) {
        if (baseline.frames.empty()) baseline.first_frame = frame;
        const fs::path picture = run / report::frame_file_name(frame);
        baseline.frames.push_back(
            {fs::exists(picture) ? hash_of(report::read_png(picture)) : Baseline::Frame::kNoPicture, cycles});
    }
    return baseline;
}

Baseline read_baseline(const fs::path& folder) {
    const fs::path file = folder / kFile;
    if (!holds_baseline(folder)) throw io::Error(file, "there is no baseline yet; make it with --update");
    io::refuse_lfs_pointer(file);
    std::ifstream stream(file);
    Baseline baseline{.settings = default_settings()};
    std::string line;
    for (int number = 1; std::getline(stream, line); ++number) {
        if (line.ends_with('\r')) line.pop_back();  // From git, on some systems.
        if (number == 1 ? line != kHeading : !read_line(line, baseline)) {
            throw io::Error(
                fmt::format("{}:{}", file.string(), number),
                fmt::format("expected {}, but found '{}'",
                            number == 1 ? kHeading : "cycles, the next frame, a counter or another line of a baseline",
                            io::valid_utf8(line.substr(0, 80))));
        }
    }
    if (baseline.frames.empty()) throw io::Error(file, "has no frame, or cannot be read");
    return baseline;
}

// Pictures are named by their content, so new ones harm no old baseline, and the text's rename commits them all.
void write_baseline(const fs::path& folder, const Baseline& baseline, const fs::path& run) {
    std::string text = fmt::format("{}\ntiming_revision {}\n", kHeading, baseline.timing_revision);
    auto defaults = default_settings();
    for (const auto& [key, value] : baseline.settings) {
        if (value != defaults[key]) text += fmt::format("setting {} {}\n", key, value);
    }
    text += fmt::format("cycles {}\n", baseline.cycles);
    std::set<fs::path> pictures;
    std::uint64_t number = baseline.first_frame;
    for (const Baseline::Frame& frame : baseline.frames) {
        const fs::path drawn = run / report::frame_file_name(number);
        text += fmt::format("frame {} {:016x} {}\n", number++, frame.hash, frame.cycles);
        const fs::path& picture = *pictures.insert(picture_of(folder, frame)).first;
        if (frame.hash != Baseline::Frame::kNoPicture && !fs::exists(picture)) {
            io::write_file(picture, report::encode_png(report::read_png(drawn)));
        }
    }
    for (const auto& [name, count] : baseline.gl_errors) text += fmt::format("gl_error {} {}\n", count, name);
    for (const auto& [name, count] : baseline.unsupported_calls)
        text += fmt::format("unsupported_call {} {}\n", count, name);
    for (const auto& [name, value] : baseline.counters) text += fmt::format("counter {} {}\n", name, value);
    io::write_file(folder / kFile, text);
    for (const fs::path& file : fs::directory_iterator(folder)) {
        const bool ours = file == picture_of(folder, {std::strtoull(file.stem().c_str(), nullptr, 16)});
        if (ours && !pictures.contains(file)) fs::remove(file);
    }
}

}  // namespace ochre::cli::regress
