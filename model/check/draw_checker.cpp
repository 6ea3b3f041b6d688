#include "model/check/draw_checker.hpp"

#include <utility>

#include "model/check/value_rules.hpp"

namespace ochre::model {

void DrawChecker::draw_starts(const hw::DrawCommand& draw, std::span<const std::uint32_t> payload) {
    told_of_index_ = told_of_line_ = false;
    for (std::uint32_t i = 0; i < payload.size(); ++i) {
        check_value({hw::reg::kDrawCount + i, payload[i]}, warnings_);
    }
    if (draw.indexed() && draw.indices != draw.first_index_address()) {
        warnings_.say("draw_indices is {:#x}, but must be a multiple of {}; the chip takes it as {:#x}", draw.indices,
                      hw::index_bytes(draw.fields.indices), draw.first_index_address());
    }
    if (draw.count > 1 && draw.arrays().back().format.stride == 0) {
        warnings_.say(
            "the `position` array of a `draw` has a stride of 0, so its vertices are all in one place; "
            "unlike in OpenGL, 0 does not mean tightly packed");
    }
    draw.each_range([this](std::uint32_t address, std::uint64_t bytes, bool in_host) {
        if (!in_host && address + bytes > memory_bytes_) {
            warnings_.say(
                "a `draw` may read {} bytes from {:#x}, but device memory ends at {:#x}; the chip wraps round", bytes,
                address, memory_bytes_);
        }
    });
}

void DrawChecker::index_clamped(std::uint32_t index, std::uint32_t last_index) {
    if (!std::exchange(told_of_index_, true)) {
        warnings_.say("a `draw` has the index {}, but draw_last_index is {}; the chip takes that instead", index,
                      last_index);
    }
}

void DrawChecker::line_refused(std::uint32_t bus_address) {
    if (!std::exchange(told_of_line_, true)) {
        warnings_.say("a `draw` reads bus address {:#x}, where there is no host memory; the chip reads zeros",
                      bus_address);
    }
}

}  // namespace ochre::model
