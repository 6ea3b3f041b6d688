#include "model/palette_ram/lookup.hpp"

#include <bit>

namespace ochre::model {

void plan_lookups(const Config::PaletteRam& config, hw::TexturePalette palette, const Footprint& indices,
                  std::uint32_t needed, WorkQueue<PaletteWork>& work) {
    const std::uint32_t entries = 1U << std::min(palette.entries_log2, hw::kMaxPaletteEntriesLog2);
    const auto lines =
        static_cast<std::uint8_t>(std::clamp(entries * 4, hw::kLineBytes, hw::kBlockBytes) / hw::kLineBytes);
    Footprint entry;
    Footprint page;
    for (std::size_t c = 0; c < 4; ++c) {
        entry[c] = indices[c] & (entries - 1);
        page[c] = entry[c] / hw::kPalettePageEntries;
    }
    if (needed == 0) {
        work.push({});
    }
    while (needed != 0) {
        const int first = std::countr_zero(needed);
        const std::uint32_t this_page = page[first / 4][first % 4];
        std::uint32_t pending = texels_equal(page, this_page) & needed;
        needed &= ~pending;
        const auto lookups = static_cast<std::uint8_t>(std::popcount(pending));
        std::array<std::uint8_t, 16> reads{};
        std::uint32_t most = 0;
        while (pending != 0) {
            const int next = std::countr_zero(pending);
            const std::uint32_t index = entry[next / 4][next % 4];
            pending &= ~texels_equal(entry, index);
            most = std::max<std::uint32_t>(most, ++reads[index & (config.banks - 1)]);
        }
        work.push({palette.first_page + this_page, lines,
                   static_cast<std::uint8_t>((most + config.ports - 1) / config.ports), lookups, needed == 0});
    }
}

}  // namespace ochre::model
