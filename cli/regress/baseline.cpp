#include "cli/regress/baseline.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <set>
#include <sstream>

#include "io/error.hpp"
#include "io/output_file.hpp"
#include "io/text_decoder.hpp"
#include "report/png.hpp"
#include "report/stored_run.hpp"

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

bool read_line(const std::string& line, Baseline& baseline) {
    std::istringstream words(line);
    std::string kind;
    std::string name;
    std::size_t number = 0;
    words >> kind;
    if (kind == "cycles") {
        words >> baseline.cycles;
    } else if (kind == "frame" && words >> number && number == baseline.frames.size()) {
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

fs::path picture_of(const fs::path& folder, const Baseline::Frame& frame) {
    return folder / fmt::format("{:016x}.png", frame.hash);
}

Baseline measure(const fs::path& run) {
    const report::StoredRun stats = report::read_stats(run / "stats.json");
    Baseline baseline{stats.cycles, {}, stats.counters};
    baseline.counters["fragments"] = stats.fragments;
    baseline.counters["unsupported_calls"] = stats.unsupported_calls;
    for (const auto& block : stats.blocks) baseline.counters[block.name + ".busy"] = block.activity.busy;
    for (const auto& [frame, cycles] : stats.frame_cycles) {
        baseline.frames.push_back({hash_of(report::read_png(run / report::frame_file_name(frame))), cycles});
    }
    return baseline;
}

Baseline read_baseline(const fs::path& folder) {
    const fs::path file = folder / kFile;
    if (!fs::exists(file)) throw io::Error(file, "there is no baseline yet; make it with --update");
    std::ifstream stream(file);
    Baseline baseline;
    std::string line;
    for (int number = 1; std::getline(stream, line); ++number) {
        if (line.ends_with('\r')) line.pop_back();  // From git, on some systems.
        if (number == 1 ? line != kHeading : !read_line(line, baseline)) {
            throw io::Error(fmt::format("{}:{}", file.string(), number),
                            fmt::format("expected {}, but found '{}'",
                                        number == 1 ? kHeading : "cycles, the next frame or a counter",
                                        io::valid_utf8(line.substr(0, 80))));
        }
    }
    if (baseline.frames.empty()) throw io::Error(file, "has no frame, or cannot be read");
    return baseline;
}

// Pictures are named by their content, so new ones harm no old baseline, and the text's rename commits them all.
void write_baseline(const fs::path& folder, const Baseline& baseline, const fs::path& run) {
    std::string text = fmt::format("{}\ncycles {}\n", kHeading, baseline.cycles);
    std::set<fs::path> pictures;
    for (std::size_t i = 0; i < baseline.frames.size(); ++i) {
        const Baseline::Frame& frame = baseline.frames[i];
        text += fmt::format("frame {} {:016x} {}\n", i, frame.hash, frame.cycles);
        const fs::path& picture = *pictures.insert(picture_of(folder, frame)).first;
        if (!fs::exists(picture)) {
            io::write_file(picture, report::encode_png(report::read_png(run / report::frame_file_name(i))));
        }
    }
    for (const auto& [name, value] : baseline.counters) text += fmt::format("counter {} {}\n", name, value);
    io::write_file(folder / kFile, text);
    for (const fs::path& file : fs::directory_iterator(folder)) {
        const bool ours = file == picture_of(folder, {std::strtoull(file.stem().c_str(), nullptr, 16)});
        if (ours && !pictures.contains(file)) fs::remove(file);
    }
}

}  // namespace ochre::cli::regress
