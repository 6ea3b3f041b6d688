#include "report/stats_file.hpp"

#include <fmt/core.h>

#include "model/common/timing_revision.hpp"
#include "report/advice.hpp"
#include "report/cost_text.hpp"
#include "report/text.hpp"
#include "settings/load.hpp"
#include "settings/rtl.hpp"

namespace ochre::report {
namespace {

std::string activity_members(const model::Activity& activity) {
    return fmt::format(R"("busy": {}, "starved": {}, "blocked": {})", activity.busy, activity.starved,
                       activity.blocked);
}

std::string count_member(const model::Statistic& count) { return fmt::format(R"("{}": {})", count.name, count.value); }

std::string block_member(const model::BlockStats& block, model::Cycle cycles) {
    const auto stage = [](const model::StageStats& s) {
        return fmt::format(R"("{}": {{{}}})", s.name, activity_members(s.activity));
    };
    const auto queue = [cycles](const model::QueueStats& q) {
        return fmt::format(R"("{}": {{"capacity": {}, "mean_occupancy": {:.3f}}})", q.name, q.capacity,
                           share(q.entry_cycles, cycles));
    };
    return fmt::format(R"("{}": {{{}, "stages": {{{}}}, "queues": {{{}}}, "counters": {{{}}}}})", block.name,
                       activity_members(block.activity()), joined(block.stages, stage), joined(block.queues, queue),
                       joined(block.counters, count_member));
}

/// `indent` goes before each block.
std::string stats_members(const model::Stats& stats, std::string_view indent) {
    const model::BlockStats* bottleneck = stats.bottleneck();
    return fmt::format(
        R"("cycles": {}, "vertices": {}, "primitives": {}, "fragments": {}, "pixels": {}, "distorted": {}, )"
        R"("time": {{{}}}, "bottleneck": {}, "blocks": {{{}}})",
        stats.cycles, stats.vertices, stats.primitives, stats.fragments, stats.pixels, stats.distorted,
        joined(stats.time, count_member), bottleneck != nullptr ? json_string(bottleneck->name) : "null",
        joined(stats.blocks,
               [&](const auto& block) { return std::string(indent) + block_member(block, stats.cycles); }));
}

std::string legend_members(const model::Stats& stats) {
    std::string members;
    for (const model::BlockStats& block : stats.blocks) {
        for (const model::Statistic& counter : block.counters) {
            members +=
                fmt::format(R"({}    "{}.{}": {{"unit": {}, "description": {}}})", members.empty() ? "\n" : ",\n",
                            block.name, counter.name, json_string(counter.unit), json_string(counter.description));
        }
    }
    return members;
}

std::string hint_json(const RunSetup& setup, const RunResult& result) {
    const auto advice = advise(setup, result);
    if (!advice) return "null";
    return fmt::format(R"({{"text": {}, "set": {}}})", json_string(advice->text),
                       advice->assignment.empty() ? "null" : json_string(advice->assignment));
}

std::string steady_json(const RunSetup& setup, const std::optional<SteadyState>& steady) {
    if (!steady) return "null";
    return fmt::format(R"({{"first_frame": {}, "frame_count": {}, "cycles": {}, "frames_per_second": {:.3f}}})",
                       steady->first_frame, steady->frames, steady->cycles, frames_per_second(setup, *steady));
}

std::string fault_json(const model::FaultReport& fault) {
    return fmt::format(R"({{"name": {}, "address": {}, "cause": {}}})", json_string(fault.name), fault.address,
                       json_string(fault.cause));
}

std::string count_members(const Counts& counts) {
    return joined(counts,
                  [](const auto& entry) { return fmt::format("{}: {}", json_string(entry.first), entry.second); });
}

std::string place_members(const RunResult& result) {
    return joined(result.gl_error_places, [](const auto& entry) {
        const auto& [name, place] = entry;
        return fmt::format(R"({}: {{"call": {}{}}})", json_string(name), place.call,
                           place.line != 0 ? fmt::format(R"(, "line": {})", place.line) : "");
    });
}

}  // namespace

std::string setup_members(const RunSetup& setup) {
    const auto member = [&setup](const model::Setting& setting) {
        return fmt::format("\n    \"{}\": {}", setting.key, settings::value_text(setting, setting.get(setup.config)));
    };
    const auto no_rtl = settings::why_no_rtl(setup.config);
    return fmt::format(R"(
  "format": "{}",
  "version": "{}",
  "timing_revision": {},
  "input": {},
  "mode": "{}",
  "plugins": [{}],
  "model_only": {},
  "config": {{{}}})",
                       kStatsFormat, version(), model::kTimingRevision, json_string(setup.input), setup.mode,
                       joined(setup.plugins, json_string), no_rtl ? json_string(*no_rtl) : "null",
                       joined(model::settings(), member));
}

std::string result_members(const RunSetup& setup, const RunResult& result) {
    return fmt::format(R"(
  "complete": {},
  "fault_count": {},
  "faults": [{}],
  "frame_count": {},
  "frames_per_second": {:.3f},
  "warm_up_cycles": {},
  {},
  "steady": {},
  "cost": {},
  "advice": {},
  "counters": {{{}}},
  "texture_paging": {{"evictions": {}, "evicted_bytes": {}, "reloaded_bytes": {}}},
  "unsupported_calls": {{{}}},
  "gl_errors": {{{}}},
  "gl_error_places": {{{}}}
)",
                       result.complete, result.faults.count, joined(result.faults.first, fault_json), result.frames,
                       frames_per_second(setup, result), result.warm_up_cycles, stats_members(result.totals, "\n    "),
                       steady_json(setup, result.steady), cost_json(setup, result), hint_json(setup, result),
                       legend_members(result.totals), result.paging("evictions"), result.paging("evicted_bytes"),
                       result.paging("reloaded_bytes"), count_members(result.unsupported_calls),
                       count_members(result.gl_errors), place_members(result));
}

StatsFile::StatsFile(const std::filesystem::path& path, const RunSetup& setup)
    : file_(path), setup_(setup), cost_(setup.config) {
    file_.stream() << '{' << setup_members(setup) << ",\n  \"frames\": [";
}

void StatsFile::add_frame(std::uint64_t frame, const model::Stats& stats) {
    file_.stream() << fmt::format("{}\n    {{\"frame\": {}, {}, \"cost\": {}}}", has_frames_ ? "," : "", frame,
                                  stats_members(stats, ""), frame_cost_json(cost_, stats));
    has_frames_ = true;
    file_.check();
}

void StatsFile::finish(const RunResult& result) {
    file_.stream() << "]," << result_members(setup_, result) << "}\n";
    file_.commit();
}

}  // namespace ochre::report
