#include "report/run_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "report/gl_errors.hpp"
#include "report/heat_map.hpp"
#include "report/page.hpp"
#include "report/stats_file.hpp"
#include "report/text.hpp"

namespace ochre::report {
namespace {

constexpr std::uint64_t kMaxPictures = 8;
constexpr std::size_t kMaxDraws = 500;
constexpr std::size_t kMaxBins = 500;
constexpr std::size_t kMaxPaletteEntries = 1024;

std::string palette_json(const model::Palette& palette) {
    const std::span shown(palette.entries.data(), std::min(palette.entries.size(), kMaxPaletteEntries));
    return fmt::format(R"({{"display": {}, "address": {}, "size": {}, "entries": [{}]}})", palette.display,
                       palette.address, palette.entries.size(), fmt::join(shown, ","));
}

}  // namespace

void RunPage::Bins::add(const Row& row) {
    const auto merge = [this](const Row& more) {
        if (rows_.empty() || rows_.back()[0] >= length_) rows_.emplace_back(more.size());
        std::ranges::transform(rows_.back(), more, rows_.back().begin(), std::plus<>());
    };
    merge(row);
    while (rows_.size() > kMaxBins) {
        length_ *= 2;
        std::ranges::for_each(std::exchange(rows_, {}), merge);
    }
}

std::string RunPage::Bins::json() const {
    return joined(rows_, [](const Row& row) { return fmt::format("[{}]", fmt::join(row, ",")); });
}

std::uint64_t RunPage::picture_stride(std::uint64_t frame) { return std::bit_ceil(frame / kMaxPictures + 1); }

void RunPage::add_picture_members(std::uint64_t frame, const std::string& members) {
    pictures_[frame] += members;
    const std::uint64_t stride = picture_stride(pictures_.rbegin()->first);
    std::erase_if(pictures_, [stride](const auto& picture) { return picture.first % stride != 0; });
}

void RunPage::add_image(std::uint64_t frame, std::string_view png) {
    if (wants_picture(frame)) add_picture_members(frame, R"(, "image": )" + png_uri(png));
}

void RunPage::add_detail(std::uint64_t frame, const model::FrameDetail& detail) {
    const std::vector<std::uint32_t> overdraw(detail.overdraw.begin(), detail.overdraw.end());
    add_picture_members(frame, fmt::format(R"(, "pixels": {}, "overdraw": {}, "cost": {}, "palettes": [{}])",
                                           overdraw.size(), heat_map_json(overdraw, detail.width, detail.height),
                                           heat_map_json(detail.cost, detail.width, detail.height),
                                           joined(detail.palettes, palette_json)));
}

void RunPage::add_frame(std::uint64_t frame, const model::Stats& stats) {
    Bins::Row row{1, stats.cycles};
    for (const model::Statistic& part : stats.time) row.push_back(part.value);
    frames_.add(row);
    if (stats.cycles > slowest_cycles_) {
        slowest_cycles_ = stats.cycles;
        slowest_frame_ = frame;
    }
}

void RunPage::add_draw(std::uint64_t frame, const model::Draw& draw, const CallNames& names) {
    KeptDraw kept{draw_count_++, frame, draw};
    if (draws_.size() == kMaxDraws) {
        if (!(kept < draws_.front())) return;
        std::pop_heap(draws_.begin(), draws_.end());
        draws_.pop_back();
    }
    kept.call = names.name(draw.tag);
    draws_.push_back(std::move(kept));
    std::push_heap(draws_.begin(), draws_.end());
}

void RunPage::add_sample(const model::Stats& stats) {
    Bins::Row row{stats.cycles};
    for (const model::BlockStats& block : stats.blocks) {
        row.insert(row.end(), {block.activity().busy, block.activity().blocked});
    }
    activity_.add(row);
}

std::string RunPage::html(const RunSetup& setup, const RunResult& result) const {
    const std::uint64_t first = setup.frames.begin;
    const auto picture = [first](const auto& entry) {
        return fmt::format("\n{{\"frame\": {}{}}}", first + entry.first, entry.second);
    };
    const auto draw_row = [first](const KeptDraw& kept) {
        const model::Draw& draw = kept.draw;
        return fmt::format("\n[{}, {}, {}, {}, {}, {}, {}, {}, {}]", kept.order, first + kept.frame,
                           json_string(kept.call.place), json_string(kept.call.text), draw.end - draw.begin,
                           draw.primitives, draw.fragments, draw.pixels, draw.passed);
    };
    return html_page(
        "run", fmt::format(R"({{{}, "config_name": {}, "first_frame": {}, "slowest_frame": {}, "slowest_cycles": {},
"frame_bins": [{}],
"activity_bins": [{}],
"draw_count": {}, "draws": [{}],
"pictures": [{}], "gl_error_texts": [{}], "time_names": [{}],{}}})",
                           setup_members(setup), json_string(setup.config_name), first, first + slowest_frame_,
                           slowest_cycles_, frames_.json(), activity_.json(), draw_count_, joined(draws_, draw_row),
                           joined(pictures_, picture), joined(gl_error_texts(setup, result), json_string),
                           joined(result.totals.time, [](const auto& part) { return json_string(part.description); }),
                           result_members(setup, result)));
}

}  // namespace ochre::report
