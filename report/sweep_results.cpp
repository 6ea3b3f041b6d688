#include "report/sweep_results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>

#include "model/common/time_parts.hpp"
#include "report/page.hpp"
#include "report/text.hpp"
#include "settings/load.hpp"

namespace ochre::report {
namespace {

constexpr std::size_t kMaxPrintedPoints = 64;

/// The data of both command FIFOs, the three caches and the palette slots. Tags and queues are left out.
std::uint64_t ram_bits(const model::Config& config) {
    const std::uint64_t cache_kib = config.texture.cache_kib + config.rop.color_cache_kib + config.rop.depth_cache_kib;
    return 32 * (2 * config.cmdproc.fifo_words + 256 * config.palette_ram.slots) + 8192 * cache_kib;
}

struct Column {
    std::string name;
    bool is_text;
    std::function<std::string(const SweepPoint&)> cell;  ///< Empty for no value.
};

template <typename Figure>
Column result_column(std::string name, bool is_text, Figure figure) {
    return {std::move(name), is_text,
            [figure](const SweepPoint& point) { return point.result ? fmt::to_string(figure(*point.result)) : ""; }};
}

StoredRun::Cost cost_of(const StoredRun& run) { return run.cost.value_or(StoredRun::Cost{}); }

/// Whether the RTL can be the point's chip, at its clock.
std::string rtl_verdict(const StoredRun& run) {
    return !run.model_only.empty() ? "model only" : !run.clock_warning.empty() ? "clock too fast" : "yes";
}

std::vector<Column> cost_columns() {
    return {result_column("area_mm2", false, [](const StoredRun& run) { return cost_of(run).area_mm2; }),
            result_column("energy_mj", false, [](const StoredRun& run) { return cost_of(run).energy_mj; }),
            result_column("power_w", false, std::mem_fn(&StoredRun::power_w)), result_column("rtl", true, rtl_verdict)};
}

/// The trace and the varied settings.
std::vector<Column> grid_columns(const Sweep& sweep) {
    std::vector<Column> all{{"trace", true, [](const SweepPoint& point) { return point.trace; }}};
    for (const model::Setting* setting : sweep.varied) {
        all.push_back({std::string(setting->key), false, [setting](const SweepPoint& point) {
                           return settings::value_text(*setting, setting->get(point.config));
                       }});
    }
    return all;
}

std::vector<Column> columns(const Sweep& sweep) {
    std::vector<Column> all = grid_columns(sweep);
    all.push_back({"ram_bits", false, [](const SweepPoint& point) { return fmt::to_string(ram_bits(point.config)); }});
    all.push_back(result_column("cycles", false, std::mem_fn(&StoredRun::cycles)));
    all.push_back(result_column("frames_per_second", false, std::mem_fn(&StoredRun::frames_per_second)));
    all.push_back(result_column("fragments", false, std::mem_fn(&StoredRun::fragments)));
    all.push_back(result_column("unsupported_calls", false, std::mem_fn(&StoredRun::unsupported_call_count)));
    all.push_back(result_column("bottleneck", true, std::mem_fn(&StoredRun::bottleneck)));
    all.push_back({"status", true, [](const SweepPoint& point) {
                       return point.result ? "ok" : point.failure.empty() ? "not run" : "failed: " + point.failure;
                   }});
    all.push_back({"point", true, [](const SweepPoint& point) { return "points/" + point.id; }});
    return all;
}

/// Every block's activity and counters. They are 0 at a point whose chip lacks the block.
void add_detail_columns(const Sweep& sweep, std::vector<Column>& all) {
    std::vector<const StoredRun*> runs;
    Counts counters;
    for (const SweepPoint& point : sweep.points) {
        if (!point.result) continue;
        runs.push_back(&*point.result);
        counters.insert(point.result->counters.begin(), point.result->counters.end());
    }
    for (const std::string& name : block_names(runs)) {
        all.push_back(
            result_column(name + ".busy", false, [name](const StoredRun& run) { return run.activity_of(name).busy; }));
        all.push_back(result_column(name + ".blocked", false,
                                    [name](const StoredRun& run) { return run.activity_of(name).blocked; }));
    }
    for (const auto& counter : counters) {
        all.push_back(result_column(counter.first, false, [name = counter.first](const StoredRun& run) {
            return run.counters.contains(name) ? run.counters.at(name) : 0;
        }));
    }
}

/// In the order of the grid.
std::vector<const SweepPoint*> printed_points(const Sweep& sweep) {
    std::vector<const SweepPoint*> points;
    std::map<std::string, std::pair<const SweepPoint*, const SweepPoint*>> slowest_and_fastest;
    for (const SweepPoint& point : sweep.points) {
        points.push_back(&point);
        if (!point.result) continue;
        auto& [slowest, fastest] = slowest_and_fastest.try_emplace(point.trace, &point, &point).first->second;
        if (point.result->frames_per_second < slowest->result->frames_per_second) slowest = &point;
        if (point.result->frames_per_second > fastest->result->frames_per_second) fastest = &point;
    }
    if (points.size() <= kMaxPrintedPoints) return points;
    std::erase_if(points, [&](const SweepPoint* point) {
        const auto [slowest, fastest] = slowest_and_fastest[point->trace];
        return point != slowest && point != fastest;
    });
    return points;
}

}  // namespace

std::string sweep_text(const Sweep& sweep) {
    std::vector<Column> all = grid_columns(sweep);
    all.push_back(result_column("cycles", false, [](const StoredRun& run) { return grouped(run.cycles); }));
    all.push_back(result_column("frames/s", false,
                                [](const StoredRun& run) { return fmt::format("{:.1f}", run.frames_per_second); }));
    all.push_back(
        result_column("mm2", false, [](const StoredRun& run) { return fmt::format("{:.1f}", cost_of(run).area_mm2); }));
    all.push_back(result_column("mJ/frame", false,
                                [](const StoredRun& run) { return fmt::format("{:.3g}", cost_of(run).energy_mj); }));
    all.push_back(result_column("RTL", true, rtl_verdict));
    all.push_back(
        {"bottleneck", true, [](const SweepPoint& point) {
             return point.result ? point.result->bottleneck : point.failure.empty() ? "(not run)" : "(failed)";
         }});
    const std::vector<const SweepPoint*> points = printed_points(sweep);
    if (points.empty()) return "";
    std::vector<std::string> lines(1 + points.size());
    for (const Column& column : all) {
        std::vector<std::string> cells{column.name};
        for (const SweepPoint* point : points) cells.push_back(column.cell(*point));
        const std::size_t width = std::ranges::max(cells, {}, &std::string::size).size();
        for (std::size_t i = 0; i < lines.size(); ++i) {
            lines[i] += &column == &all.back() ? cells[i]
                        : column.is_text       ? fmt::format("{:<{}}  ", cells[i], width)
                                               : fmt::format("{:>{}}  ", cells[i], width);
        }
    }
    return fmt::format("{}{}\nArea and energy are estimates.\n\n",
                       points.size() < sweep.points.size() ? "The fastest and the slowest point of each trace:\n" : "",
                       fmt::join(lines, "\n"));
}

std::string sweep_csv(const Sweep& sweep) {
    std::vector<Column> all = columns(sweep);
    add_detail_columns(sweep, all);
    all.push_back(result_column("timing_revision", false, std::mem_fn(&StoredRun::timing_revision)));
    std::ranges::move(cost_columns(), std::back_inserter(all));
    for (const model::Statistic& part : model::kTimeParts) {
        all.push_back(result_column(fmt::format("time.{}", part.name), false,
                                    [name = std::string(part.name)](const StoredRun& run) {
                                        return run.time.contains(name) ? fmt::to_string(run.time.at(name)) : "";
                                    }));
    }
    std::string csv;
    const auto add_line = [&](auto field_of) {
        for (const Column& column : all) csv += csv_field(field_of(column)) + (&column == &all.back() ? "\n" : ",");
    };
    add_line([](const Column& column) { return column.name; });
    for (const SweepPoint& point : sweep.points)
        add_line([&point](const Column& column) { return column.cell(point); });
    return csv;
}

std::string sweep_html(const Sweep& sweep) {
    std::vector<Column> all = columns(sweep);
    const std::vector<Column> costs = cost_columns();
    all.insert(std::ranges::find(all, "fragments", &Column::name), costs.begin(), costs.end());
    const auto row = [&all](const SweepPoint& point) {
        return "\n[" +
               joined(all,
                      [&point](const Column& column) {
                          const std::string cell = column.cell(point);
                          return column.is_text ? json_string(cell) : cell.empty() ? "null" : cell;
                      }) +
               "]";
    };
    return html_page("sweep",
                     fmt::format(R"({{"varied": [{}], "columns": [{}], "rows": [{}]}})",
                                 joined(sweep.varied, [](const auto* setting) { return json_string(setting->key); }),
                                 joined(all, [](const Column& column) { return json_string(column.name); }),
                                 joined(sweep.points, row)));
}

}  // namespace ochre::report
