// Palette lookups, and how they share the palette RAM's ports.
#pragma once

#include <algorithm>
#include <array>

#include "model/common/config.hpp"
#include "model/memory/device_memory.hpp"
#include "model/tokens/work_queue.hpp"

namespace ochre::model {

/// The sixteen texels of one bilinear sample of a quad: corner c of lane i is number 4c + i.
using Footprint = std::array<Words, 4>;

/// The lookups of one footprint that fall in one page of 256 entries.
struct PaletteWork {
    std::uint32_t page = 0;  ///< Device address / 1024.
    std::uint8_t lines = 0;  ///< To load, if the page is not resident; 0 if nothing is looked up.
    std::uint8_t cycles = 1;
    std::uint8_t lookups = 0;
    bool last = true;  ///< Of the footprint.
};

/// The entries of four indices. The RAM only ever holds copies of memory, so this reads memory itself.
inline Words look_up(DeviceMemory memory, hw::TexturePalette palette, Words indices) {
    const std::uint32_t mask = (1U << std::min(palette.entries_log2, hw::kMaxPaletteEntriesLog2)) - 1;
    return memory.gather(palette.first_page * hw::kBlockBytes + (indices & mask) * 4);
}

/// Pages are served in the order of their first texel. In a cycle each bank reads up to `ports` different entries of
/// that page; texels with the same index share a read. `needed` has a bit for each texel.
void plan_lookups(const Config::PaletteRam& config, hw::TexturePalette palette, const Footprint& indices,
                  std::uint32_t needed, WorkQueue<PaletteWork>& work);

/// A bit for each texel of the footprint that equals `value`.
inline std::uint32_t texels_equal(const Footprint& texels, std::uint32_t value) {
    const auto corner = [&](int c) { return mask_of(Words(texels[c] == value)) << (4 * c); };
    return corner(0) | corner(1) | corner(2) | corner(3);
}

}  // namespace ochre::model
