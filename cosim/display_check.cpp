#include "cosim/display_check.hpp"

#include <fmt/core.h>

#include <utility>

#include "cosim/rtl_error.hpp"

namespace ochre::cosim {

/// A surface of one strip is read again while it is being shown, so lines count only once their strip is whole.
void DisplayCheck::start_strip(model::Cycle now) {
    constexpr model::Cycle kLineToPixelCycles = 4;
    for (; !filling_.empty() && filling_.front().returned + kLineToPixelCycles <= now; filling_.pop()) {
        model::store(model::DeviceMemory(returned_).at(filling_.front().offset), filling_.front().bytes);
    }
}

void DisplayCheck::check_pixel(model::Cycle now) {
    const std::uint32_t color = pins_.out.pixel & 0xFFFFFF;
    const std::uint32_t x = pins_.out.pixel >> 24 & 0xFFF;
    const std::uint32_t y = pins_.out.pixel >> 36 & 0xFFF;
    const auto [width, height] = shown_.size;
    if (x >= width || y >= height) {
        throw RtlError("display", now, fmt::format("pixel ({}, {}) is outside the {}x{} surface", x, y, width, height));
    }
    const std::uint32_t size_log2 = hw::bytes_log2(shown_.format);
    if (x == 0 && (y + 1 == height || (y + 1) % hw::line_height(size_log2) == 0)) start_strip(now);
    const std::uint32_t stored = model::DeviceMemory(returned_).pixel(
        hw::pixel_offset(x, y, hw::pitch_for(width, size_log2), size_log2), size_log2);
    const std::uint32_t expected =
        model::kRgbBits &
        (shown_.format == hw::Format::kIndex8 ? palette_[stored]
                                              : model::unpack_pixels(shown_.format, model::splat(stored))[0]);
    if (color != expected) {
        throw RtlError("display", now,
                       fmt::format("pixel ({}, {}) is {:#08x} in the RTL, but the stored {:#x} is {:#08x} in the model",
                                   x, y, color, stored, expected));
    }
    const std::uint64_t place = std::uint64_t{height - 1 - y} * width + x;
    in_order_ = place == 0 ? 1 : in_order_ + (place == in_order_ ? 1 : 0);
    if (in_order_ == std::uint64_t{width} * height) {
        ++whole_refreshes_;
        in_order_ = 0;
    }
    ++pixels_;
}

void DisplayCheck::take(model::Control token) {
    registers_.write(token);
    if (token.address == hw::reg::kEventSwap) {
        shown_ = registers_;
    } else if (token.address == hw::reg::kDisplayPalette) {
        pending_entry_ = hw::DisplayPalette::unpack(token.value);
    }
}

void DisplayCheck::reset() { resetting_ = true; }

void DisplayCheck::step(model::Cycle now, const std::optional<model::Control>& token) {
    if (pins_.out.pixel >> 48 != 0) check_pixel(now);
    if ((pins_.out.answers & 1) != 0 && !asked_.empty()) {
        filling_.push({now, asked_.front(), model::load<decltype(Line::bytes)>(pins_.out.answer)});
        asked_.pop();
    }
    if (pins_.out.display_asks >> 26 != 0) asked_.push(pins_.out.display_asks * hw::kLineBytes - shown_.base);
    if (pending_entry_) {
        palette_[pending_entry_->entry] = pending_entry_->color;
        pending_entry_.reset();
    }
    if (token) take(*token);
    if (std::exchange(resetting_, false)) {
        registers_ = shown_ = {};
        palette_ = {};
    }
}

}  // namespace ochre::cosim
