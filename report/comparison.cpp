#include "report/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "model/common/time_parts.hpp"
#include "report/difference.hpp"
#include "report/page.hpp"
#include "report/png.hpp"
#include "report/stored_run.hpp"
#include "report/text.hpp"
#include "settings/load.hpp"

namespace ochre::report {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kPicturedFrames = 4;

struct Side {
    explicit Side(const fs::path& path)
        : name(path),
          folder(fs::is_directory(path) ? path : path.parent_path()),
          run(read_stats(fs::is_directory(path) ? path / "stats.json" : path)) {}

    std::string name;
    fs::path folder;
    StoredRun run;
};

/// Name, A, B, change.
using Row = std::array<std::string, 4>;

struct Section {
    std::string title;
    std::vector<Row> rows;
    std::string if_empty;
};

std::string change(double a, double b) { return a == b || a == 0 ? "" : fmt::format("{:+.1f}%", 100 * (b - a) / a); }

Row count_row(const std::string& name, std::uint64_t a, std::uint64_t b) {
    return {name, grouped(a), grouped(b), change(static_cast<double>(a), static_cast<double>(b))};
}

/// Calls `visit` with each key whose value differs; a side without the key gives an empty value.
template <typename Map, typename Visit>
void for_changed(Map a, Map b, Visit visit) {
    for (const auto& entry : b) a.try_emplace(entry.first);
    for (const auto& [key, value] : a) {
        if (value != b[key]) visit(key, value, b[key]);
    }
}

Section setup_section(const StoredRun& a, const StoredRun& b) {
    const auto setup = [](const StoredRun& run) {
        auto all = run.config;
        // A setting that is newer than a run had its default there.
        for (const model::Setting& setting : model::settings()) {
            all.emplace(setting.key, settings::value_text(setting, setting.get({})));
        }
        all.insert({{"input", run.input}, {"mode", run.mode}, {"version", run.version}});
        all.emplace("plugins", run.plugins.empty() ? "none" : joined(run.plugins, std::identity()));
        all.emplace("timing revision", std::to_string(run.timing_revision));
        all.emplace("complete", run.complete ? "yes" : "stopped early");
        return all;
    };
    Section section{"Configuration", {}, "the same"};
    for_changed(setup(a), setup(b), [&](const auto& key, const auto& x, const auto& y) {
        section.rows.push_back({key, x, y});
    });
    return section;
}

/// Empty unless both runs have cycles, and from different chips.
std::string chip_warning(const StoredRun& a, const StoredRun& b) {
    if (a.timing_revision == b.timing_revision || a.cycles == 0 || b.cycles == 0) return "";
    return fmt::format(
        "From A to B {}, so cycles may differ even for the same trace and config. Run both with one "
        "version of ochre to compare them.",
        chip_change(a.timing_revision, b.timing_revision));
}

Section totals_section(const StoredRun& a, const StoredRun& b) {
    return {"Totals",
            {count_row("cycles", a.cycles, b.cycles),
             {"frames/s", fmt::format("{:.1f}", a.frames_per_second), fmt::format("{:.1f}", b.frames_per_second),
              change(a.frames_per_second, b.frames_per_second)},
             count_row("frames", a.frame_cycles.size(), b.frame_cycles.size()),
             count_row("fragments", a.fragments, b.fragments),
             {"bottleneck", a.bottleneck, b.bottleneck}}};
}

/// What is to be said against the figures of either run.
std::string unchecked_warning(const StoredRun& a, const StoredRun& b) {
    std::string text;
    for (const auto& [name, run] : {std::pair{"A", &a}, {"B", &b}}) {
        for (const std::string& doubt : {run->cycles == 0 ? "" : run->model_only, run->clock_warning}) {
            if (!doubt.empty()) text += fmt::format("{}{}: {}.", text.empty() ? "" : " ", name, doubt);
        }
    }
    return text;
}

Section cost_section(const StoredRun& a, const StoredRun& b) {
    Section section{"Cost, scaled or estimated", {}, "not known for both"};
    if (!a.cost || !b.cost) return section;
    const auto add = [&section](const std::string& name, double x, double y) {
        section.rows.push_back({name, fmt::format("{:.4g}", x), fmt::format("{:.4g}", y), change(x, y)});
    };
    add("area, mm2", a.cost->area_mm2, b.cost->area_mm2);
    add("energy for a frame, mJ", a.cost->energy_mj, b.cost->energy_mj);
    add("power, W", a.power_w, b.power_w);
    for (const auto& [block, x] : a.block_costs) {
        const StoredRun::Cost y = b.block_costs.contains(block) ? b.block_costs.at(block) : StoredRun::Cost{};
        if (x.area_mm2 != y.area_mm2) add(block + " area, mm2", x.area_mm2, y.area_mm2);
        if (x.energy_mj != y.energy_mj) add(block + " energy, mJ", x.energy_mj, y.energy_mj);
    }
    return section;
}

Section time_section(const StoredRun& a, const StoredRun& b) {
    Section section{"Cycles by what they went to", {}, "the same, or not known for both"};
    for (const model::Statistic& part : model::kTimeParts) {
        const auto x = a.time.find(std::string(part.name));
        const auto y = b.time.find(std::string(part.name));
        if (x != a.time.end() && y != b.time.end() && x->second != y->second) {
            section.rows.push_back(count_row(std::string(part.description), x->second, y->second));
        }
    }
    return section;
}

Section stalls_section(const StoredRun& a, const StoredRun& b) {
    Section section{"Cycles of each block", {}, "the same, or not timed"};
    if (a.blocks.empty() || b.blocks.empty()) return section;
    for (const std::string& block : block_names({&a, &b})) {
        for (const auto& [state, member] :
             {std::pair{" busy", &model::Activity::busy}, {" blocked", &model::Activity::blocked}}) {
            const model::Cycle x = a.activity_of(block).*member;
            const model::Cycle y = b.activity_of(block).*member;
            if (x != y) section.rows.push_back(count_row(block + state, x, y));
        }
    }
    return section;
}

Section counters_section(const StoredRun& a, const StoredRun& b) {
    Section section{"Counters", {}, "the same, or not timed"};
    if (a.blocks.empty() || b.blocks.empty()) return section;
    for_changed(a.counters, b.counters,
                [&](const auto& key, auto x, auto y) { section.rows.push_back(count_row(key, x, y)); });
    return section;
}

struct PixelVerdict {
    std::string verdict;
    std::string pictures;  ///< JSON
};

PixelVerdict compare_pixels(const Side& a, const Side& b) {
    std::vector<std::pair<std::uint64_t, std::uint64_t>> ranked;  // Pixels that differ, and the frame.
    int largest = 0;
    const auto load = [](const Side& side, std::uint64_t frame) {
        return read_png(side.folder / frame_file_name(frame));
    };
    for (const auto& [frame, cycles] : a.run.frame_cycles) {
        if (!fs::exists(a.folder / frame_file_name(frame)) || !fs::exists(b.folder / frame_file_name(frame))) continue;
        const Difference found = difference(load(a, frame), load(b, frame));
        ranked.emplace_back(found.pixels, frame);
        largest = std::max(largest, found.largest);
    }
    if (ranked.empty()) return {"not compared: the runs have no frame image in common"};

    const std::size_t compared = ranked.size();
    const std::size_t differing = std::ranges::count_if(ranked, [](const auto& entry) { return entry.first != 0; });
    std::ranges::stable_sort(ranked, std::greater<>(), [](const auto& entry) { return entry.first; });
    ranked.resize(std::clamp<std::size_t>(differing, 1, kPicturedFrames));
    const auto picture = [&](const auto& entry) {
        const model::Image x = load(a, entry.second);
        const model::Image y = load(b, entry.second);
        return fmt::format(R"({{"frame": {}, "pixels": {}, "images": [{}, {}, {}]}})", entry.second, entry.first,
                           png_uri(encode_png(x)), png_uri(encode_png(y)), png_uri(encode_png(difference(x, y).map)));
    };
    return {differing == 0 ? fmt::format("identical in {}", counted(compared, "frame"))
                           : fmt::format("different in {} of {}; most in frame {}, with {}; by up to {} of 255",
                                         grouped(differing), counted(compared, "frame"), ranked[0].second,
                                         counted(ranked[0].first, "pixel"), largest),
            joined(ranked, picture)};
}

std::string section_text(const Section& section) {
    if (section.rows.empty()) return fmt::format("{}: {}\n", section.title, section.if_empty);
    std::string text = fmt::format("{:<38}{:>16}{:>16}\n", section.title, "A", "B");
    for (const Row& row : section.rows) {
        text += fmt::format("  {:<36} {:>15} {:>15}{}\n", row[0], row[1], row[2],
                            row[3].empty() ? "" : fmt::format(" {:>9}", row[3]));
    }
    return text;
}

std::string section_json(const Section& section) {
    return fmt::format(R"({{"title": {}, "if_empty": {}, "rows": [{}]}})", json_string(section.title),
                       json_string(section.if_empty),
                       joined(section.rows, [](const Row& row) { return "[" + joined(row, json_string) + "]"; }));
}

std::string side_json(const Side& side) {
    const auto block = [](const StoredRun::Block& b) {
        return fmt::format(R"({}: {{"busy": {}, "starved": {}, "blocked": {}}})", json_string(b.name), b.activity.busy,
                           b.activity.starved, b.activity.blocked);
    };
    return fmt::format(R"({{"name": {}, "cycles": {}, "blocks": {{{}}}}})", json_string(side.name), side.run.cycles,
                       joined(side.run.blocks, block));
}

}  // namespace

Comparison compare(const fs::path& a, const fs::path& b) {
    const std::array sides{Side(a), Side(b)};
    const StoredRun& x = sides[0].run;
    const StoredRun& y = sides[1].run;
    const std::array sections{setup_section(x, y), totals_section(x, y), cost_section(x, y),
                              time_section(x, y),  stalls_section(x, y), counters_section(x, y)};
    const PixelVerdict pixels = compare_pixels(sides[0], sides[1]);

    std::string text = fmt::format("A: {}\nB: {}\n", sides[0].name, sides[1].name);
    std::string warning = chip_warning(x, y);
    const std::string unchecked = unchecked_warning(x, y);
    warning += (warning.empty() || unchecked.empty() ? "" : " ") + unchecked;
    if (!warning.empty()) text += "\n" + warning + "\n";
    for (const Section& section : sections) text += "\n" + section_text(section);
    return {
        text + "\nPixels: " + pixels.verdict + "\n",
        html_page("compare", fmt::format(R"({{"sides": [{}], "warning": {}, "sections": [{}], )"
                                         R"("verdict": {}, "pictures": [{}]}})",
                                         joined(sides, side_json), json_string(warning), joined(sections, section_json),
                                         json_string(pixels.verdict), pixels.pictures))};
}

}  // namespace ochre::report
