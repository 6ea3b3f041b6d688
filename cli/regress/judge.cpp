#include "cli/regress/judge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/output_file.hpp"
#include "report/difference.hpp"
#include "report/png.hpp"
#include "report/text.hpp"

namespace ochre::cli::regress {
namespace {

namespace fs = std::filesystem;
using report::counted;
using report::grouped;

constexpr std::size_t kPicturedFrames = 4;

double change(std::uint64_t before, std::uint64_t after) {
    return static_cast<double>(after) - static_cast<double>(before);
}

double change_percent(std::uint64_t before, std::uint64_t after) {
    return before == after ? 0 : 100 * change(before, after) / static_cast<double>(before);
}

std::string picture_difference(const fs::path& expected_file, const fs::path& run, std::size_t frame) {
    if (!fs::exists(expected_file)) {
        return fmt::format("frame {} differs, and its picture {} is missing", frame, expected_file.string());
    }
    const fs::path actual_file = run / report::frame_file_name(frame);
    const model::Image expected = report::read_png(expected_file);
    const model::Image actual = report::read_png(actual_file);
    const report::Difference found = report::difference(expected, actual);
    io::write_file(fs::path(actual_file).replace_extension("expected.png"), report::encode_png(expected));
    io::write_file(fs::path(actual_file).replace_extension("diff.png"), report::encode_png(found.map));
    if (expected.width != actual.width || expected.height != actual.height) {
        return fmt::format("frame {} is {} by {}, not {} by {}", frame, actual.width, actual.height, expected.width,
                           expected.height);
    }
    const std::size_t first = (std::ranges::mismatch(expected.rgb, actual.rgb).in1 - expected.rgb.begin()) / 3;
    const std::size_t width = std::max(actual.width, 1U);
    return fmt::format("frame {} differs in {}, by up to {} of 255, first at {},{}", frame,
                       counted(found.pixels, "pixel"), found.largest, first % width, first / width);
}

std::string counter_table(report::Counts expected, report::Counts actual) {
    for (const auto& entry : actual) expected.try_emplace(entry.first);
    std::multimap<double, std::string, std::greater<>> rows;
    for (const auto& [name, before] : expected) {
        const std::uint64_t after = actual[name];
        if (before == after) continue;
        const double percent = change_percent(before, after);
        rows.emplace(std::abs(percent), fmt::format("{:<36}{:>16}{:>16}{:>10}\n", name, grouped(before), grouped(after),
                                                    before == 0 ? "new" : fmt::format("{:+.1f}%", percent)));
    }
    if (rows.empty()) return "No counter changed.\n";
    std::string table = fmt::format("{:<36}{:>16}{:>16}\n", "counter", "baseline", "now");
    for (const auto& row : rows) table += row.second;
    return table;
}

}  // namespace

Verdict judge(const Baseline& expected, const fs::path& baseline_folder, const Baseline& actual, const fs::path& run,
              double tolerance_percent) {
    Verdict verdict{{}, counter_table(expected.counters, actual.counters)};
    if (expected.frames.size() != actual.frames.size()) {
        verdict.problems.push_back(
            fmt::format("{}, not {}", counted(actual.frames.size(), "frame"), expected.frames.size()));
    }
    std::size_t differing = 0;
    double largest_change = 0;
    for (std::size_t i = 0; i < std::min(expected.frames.size(), actual.frames.size()); ++i) {
        const double moved = std::abs(change(expected.frames[i].cycles, actual.frames[i].cycles));
        const bool differs = expected.frames[i].hash != actual.frames[i].hash;
        if (differing == 0 && (differs || moved > largest_change)) verdict.telling_frame = i;
        largest_change = std::max(largest_change, moved);
        if (differs && ++differing <= kPicturedFrames) {
            verdict.problems.push_back(picture_difference(picture_of(baseline_folder, expected.frames[i]), run, i));
        }
    }
    if (differing > kPicturedFrames) {
        verdict.problems.push_back(fmt::format("{} differ in all", counted(differing, "frame")));
    }
    // A gain fails too: left out of the baseline, it would hide a later loss of the same size.
    if (const double percent = change_percent(expected.cycles, actual.cycles); std::abs(percent) > tolerance_percent) {
        verdict.problems.push_back(fmt::format("{} cycles, not {}: {:+.2f}%, with a tolerance of {}%",
                                               grouped(actual.cycles), grouped(expected.cycles), percent,
                                               tolerance_percent));
    }
    return verdict;
}

}  // namespace ochre::cli::regress
