// The cells of a PseudoColor colormap, and the rules by which X allocates them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "spec/layout.hpp"

namespace ochre::window {

using Rgb = std::array<std::uint8_t, 3>;
using Palette = std::array<Rgb, hw::kPalettePageEntries>;

/// For cells that the program has not set. X leaves them undefined, and with this a picture shows at all.
Palette gray_ramp();

class Cells {
public:
    explicit Cells(bool all_writable);

    bool is_writable(std::size_t pixel) const { return pixel < colors.size() && writable_[pixel]; }

    /// A read-only cell of that color, which may be shared. Nothing if none is free.
    std::optional<std::size_t> allocate_color(const Rgb& color);

    /// The first cells of `count` writable runs, each of 2^`planes` cells and aligned to that. Empty if they do not
    /// fit.
    std::vector<std::size_t> allocate_runs(std::size_t count, unsigned planes);

    void release(std::size_t pixel);

    Palette colors = gray_ramp();

private:
    bool is_free(std::size_t pixel) const { return !writable_[pixel] && sharers_[pixel] == 0; }

    std::array<bool, hw::kPalettePageEntries> writable_{};
    std::array<std::uint32_t, hw::kPalettePageEntries> sharers_{};
};

}  // namespace ochre::window
