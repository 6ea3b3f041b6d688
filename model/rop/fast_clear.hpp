// Fast clear: a fill that only overwrites whole lines sets a flag for each, in a table beside the memory arbiter.
#pragma once

#include <optional>

#include "model/rasterizer/setup.hpp"
#include "model/rop/pass.hpp"

namespace ochre::model {

/// The lines that a fill of `box` clears; nothing if it must be drawn pixel by pixel.
inline std::optional<std::vector<std::uint32_t>> lines_cleared(const RopState& state, DeviceMemory memory, Box box) {
    const RopPass pass(state, memory);
    std::vector<std::uint32_t> lines;
    bool whole = pass.only_overwrites();
    const auto add = [&](std::uint32_t base, std::uint32_t pitch, std::uint32_t pixel_log2) {
        const auto width = static_cast<std::int32_t>(hw::line_width(pixel_log2));
        const auto height = static_cast<std::int32_t>(hw::line_height(pixel_log2));
        whole = whole && (box.x0 | box.x1) % width == 0 && (box.y0 | box.y1) % height == 0;
        for (std::int32_t y = box.y0; y < box.y1 && whole; y += height) {
            for (std::int32_t x = box.x0; x < box.x1; x += width) {
                lines.push_back(line_of(base + hw::pixel_offset(x, y, pitch, pixel_log2)));
            }
        }
    };
    if (state.depth.enable && state.depth.write) {
        add(state.depth_base, state.depth_pitch, hw::bytes_log2(state.depth.format));
    } else if (pass.touches_depth()) {
        return std::nullopt;
    }
    for (std::uint32_t target = 0; target < pass.targets(); ++target) {
        add(state.color_base[target], state.color_pitch, hw::bytes_log2(state.color.format));
    }
    return whole ? std::optional(std::move(lines)) : std::nullopt;
}

}  // namespace ochre::model
