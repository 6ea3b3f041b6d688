#include "driver/window/cells.hpp"

#include <algorithm>
#include <bit>

namespace ochre::window {

Palette gray_ramp() {
    Palette ramp;
    for (std::size_t entry = 0; entry < ramp.size(); ++entry) ramp[entry].fill(entry);
    return ramp;
}

Cells::Cells(bool all_writable) { writable_.fill(all_writable); }

std::optional<std::size_t> Cells::allocate_color(const Rgb& color) {
    std::optional<std::size_t> chosen;
    for (std::size_t pixel = 0; pixel < colors.size(); ++pixel) {
        if ((sharers_[pixel] != 0 && colors[pixel] == color) || (!chosen && is_free(pixel))) chosen = pixel;
    }
    if (chosen) {
        colors[*chosen] = color;
        ++sharers_[*chosen];
    }
    return chosen;
}

std::vector<std::size_t> Cells::allocate_runs(std::size_t count, unsigned planes) {
    if (planes >= std::bit_width(colors.size())) return {};
    const std::size_t length = std::size_t{1} << planes;
    std::vector<std::size_t> firsts;
    for (std::size_t first = 0; first < colors.size() && firsts.size() < count; first += length) {
        bool all_free = true;
        for (std::size_t pixel = first; pixel < first + length; ++pixel) all_free = all_free && is_free(pixel);
        if (all_free) firsts.push_back(first);
    }
    if (firsts.size() < count) return {};
    for (const std::size_t first : firsts) std::fill_n(writable_.begin() + first, length, true);
    return firsts;
}

void Cells::release(std::size_t pixel) {
    if (pixel >= colors.size()) return;
    writable_[pixel] = false;
    if (sharers_[pixel] != 0) --sharers_[pixel];
}

}  // namespace ochre::window
