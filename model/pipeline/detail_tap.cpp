#include "model/pipeline/detail_tap.hpp"

#include <utility>

namespace ochre::model {
namespace {

constexpr std::size_t kMostPalettes = 8;

}  // namespace

void DetailTap::control(Control token) {
    if (maps_.active()) {
        headers_->push({.image = true});
    }
    next_->control(token);
}

void DetailTap::quads(QuadBatch& batch) {
    if (maps_.active()) {
        headers_->append(std::span(batch.header).first(batch.count));
        maps_.note_palettes(texture_, memory_);
    }
    next_->quads(batch);
}

void FrameMaps::add(QuadHeader quad, Cycle cycles) {
    if (quad.image) {
        return;
    }
    rows_.resize(std::max<std::size_t>(rows_.size(), quad.y / 2 + 1));
    std::vector<Cell>& row = rows_[quad.y / 2];
    row.resize(std::max<std::size_t>(row.size(), quad.x / 2 + 1));
    Cell& cell = row[quad.x / 2];
    cell.cycles += cycles;
    for (std::uint32_t lane = 0; lane < 4; ++lane) {
        cell.fragments[lane] = std::min(cell.fragments[lane] + (quad.mask >> lane & 1), 0xFFFF);
    }
}

void FrameMaps::note_palettes(const TextureUnit& texture, DeviceMemory memory) {
    for (std::uint32_t unit = 0; unit < hw::kTextureUnits && palettes_.size() < kMostPalettes; ++unit) {
        const Sampler& sampler = texture.sampler(unit);
        const std::uint32_t address = sampler.palette.first_page * hw::kBlockBytes;
        if (sampler.control.enable && is_index(sampler.control.format) &&
            std::ranges::find(palettes_, address, &Palette::address) == palettes_.end()) {
            Palette& palette = palettes_.emplace_back(Palette{address});
            for (std::uint32_t i = 0; i < 1U << std::min(sampler.palette.entries_log2, hw::kMaxPaletteEntriesLog2);
                 ++i) {
                palette.entries.push_back(memory.pixel(address + 4 * i, 2));
            }
        }
    }
}

FrameDetail FrameMaps::take(std::uint32_t width, std::uint32_t height) {
    const std::size_t pixels = std::size_t{width} * height;
    FrameDetail detail{width, height, std::vector<std::uint16_t>(pixels), std::vector<std::uint32_t>(pixels),
                       std::exchange(palettes_, {})};
    for (std::uint32_t y = 0; y < height && y / 2 < rows_.size(); ++y) {
        const std::vector<Cell>& row = rows_[y / 2];
        for (std::uint32_t x = 0; x < width && x / 2 < row.size(); ++x) {
            const std::size_t place = std::size_t{height - 1 - y} * width + x;
            detail.overdraw[place] = row[x / 2].fragments[x % 2 + y % 2 * 2];
            detail.cost[place] = row[x / 2].cycles;
        }
    }
    rows_.clear();
    active_ = false;
    return detail;
}

}  // namespace ochre::model
