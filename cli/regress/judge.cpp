#include "cli/regress/judge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "io/byte_source.hpp"
#include "io/error.hpp"
#include "io/output_file.hpp"
#include "report/difference.hpp"
#include "report/png.hpp"
#include "report/stored_run.hpp"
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

std::string picture_difference(const fs::path& expected_file, const fs::path& run, std::uint64_t frame) {
    if (!fs::exists(expected_file)) {
        return fmt::format("frame {} differs, and its picture {} is missing", frame, expected_file.string());
    }
    const fs::path actual_file = run / report::frame_file_name(frame);
    model::Image expected;
    try {
        io::refuse_lfs_pointer(expected_file);
        expected = report::read_png(expected_file);
    } catch (const io::Error& error) {
        return fmt::format("frame {} differs, and its picture cannot be read: {}", frame, error.what());
    }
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
    if (expected.empty() || actual.empty()) return "";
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

std::string range_text(const model::Range& frames) { return fmt::format("{}:{}", frames.begin, frames.end); }

void judge_frames(const Baseline& expected, const fs::path& baseline_folder, const Baseline& actual,
                  const fs::path& run, Verdict& verdict) {
    const model::Range before = expected.frame_range();
    const model::Range now = actual.frame_range();
    if (before.begin != now.begin) {
        verdict.problems.push_back(fmt::format("frames {}, not {}", range_text(now), range_text(before)));
    } else if (before.end != now.end) {
        verdict.problems.push_back(
            fmt::format("{}, not {}", counted(actual.frames.size(), "frame"), expected.frames.size()));
    }
    std::size_t differing = 0;
    double largest_change = 0;
    for (std::uint64_t frame = std::max(before.begin, now.begin); frame < std::min(before.end, now.end); ++frame) {
        const Baseline::Frame& old = expected.frames[frame - before.begin];
        const Baseline::Frame& fresh = actual.frames[frame - now.begin];
        const double moved = std::abs(change(old.cycles, fresh.cycles));
        const bool differs = old.hash != fresh.hash;
        if (differing == 0 && (differs || moved > largest_change)) verdict.telling_frame = frame;
        largest_change = std::max(largest_change, moved);
        if (!differs || ++differing > kPicturedFrames) continue;
        if (old.hash == Baseline::Frame::kNoPicture || fresh.hash == Baseline::Frame::kNoPicture) {
            verdict.problems.push_back(fmt::format("frame {} has {} its picture", frame,
                                                   fresh.hash == Baseline::Frame::kNoPicture ? "lost" : "gained"));
        } else {
            verdict.problems.push_back(picture_difference(picture_of(baseline_folder, old), run, frame));
        }
    }
    if (differing > kPicturedFrames) {
        verdict.problems.push_back(fmt::format("{} differ in all", counted(differing, "frame")));
    }
}

void judge_calls(std::string_view kind, report::Counts expected, const report::Counts& actual, Verdict& verdict) {
    for (const auto& [name, count] : actual) {
        const std::uint64_t before = expected[name];
        if (count <= before) continue;
        verdict.problems.push_back(fmt::format("new {} {} ({}{})", kind, name, counted(count, "call"),
                                               before == 0 ? "" : ", not " + grouped(before)));
    }
}

/// A baseline without the names still has the number of unsupported calls, but nothing of GL errors.
void judge_calls_by_total(const Baseline& expected, const Baseline& actual, Verdict& verdict) {
    const auto names = [](const report::Counts& counts) {
        return report::joined(counts, [](const auto& entry) { return entry.first; });
    };
    const auto before = expected.counters.find(kUnsupportedCounter);
    const auto now = actual.counters.find(kUnsupportedCounter);
    if (before != expected.counters.end() && now != actual.counters.end() && now->second > before->second) {
        verdict.problems.push_back(fmt::format("{}, not {}, among {}", counted(now->second, "unsupported call"),
                                               grouped(before->second), names(actual.unsupported_calls)));
    }
    if (!actual.gl_errors.empty()) {
        verdict.changes.push_back("the baseline is too old to tell whether these GL errors are new: " +
                                  names(actual.gl_errors));
    }
}

/// Empty if they are the same.
std::string changed_settings(const Baseline& expected, const Baseline& actual) {
    std::vector<std::string> changes;
    for (const auto& [key, before] : expected.settings) {
        const auto now = actual.settings.find(key);
        if (now != actual.settings.end() && now->second != before) {
            changes.push_back(fmt::format("{} from {} to {}", key, before, now->second));
        }
    }
    return report::joined(changes, std::identity());
}

}  // namespace

Verdict judge(const Baseline& expected, const fs::path& baseline_folder, const Baseline& actual, const fs::path& run,
              double tolerance_percent) {
    Verdict verdict{.changed_counters = counter_table(expected.counters, actual.counters)};
    const bool other_chip = expected.timing_revision != actual.timing_revision;
    if (other_chip) verdict.changes.push_back(report::chip_change(expected.timing_revision, actual.timing_revision));
    const std::string settings = expected.has_settings_and_calls ? changed_settings(expected, actual) : "";
    if (!settings.empty()) verdict.changes.push_back("the settings changed: " + settings);

    judge_frames(expected, baseline_folder, actual, run, verdict);
    if (expected.has_settings_and_calls) {
        judge_calls("GL error", expected.gl_errors, actual.gl_errors, verdict);
        judge_calls("unsupported call", expected.unsupported_calls, actual.unsupported_calls, verdict);
    } else {
        judge_calls_by_total(expected, actual, verdict);
    }
    // A gain fails too: left out of the baseline, it would hide a later loss of the same size.
    if (const double percent = change_percent(expected.cycles, actual.cycles); std::abs(percent) > tolerance_percent) {
        verdict.stale = other_chip && settings.empty() && verdict.problems.empty();
        verdict.problems.push_back(fmt::format("{} cycles, not {}: {:+.2f}%, with a tolerance of {}%",
                                               grouped(actual.cycles), grouped(expected.cycles), percent,
                                               tolerance_percent));
    }
    return verdict;
}

}  // namespace ochre::cli::regress
