// Decodes single texels of S3TC blocks. Values between two endpoints are rounded to nearest.
#pragma once

#include "model/memory/device_memory.hpp"

namespace ochre::model {

/// `endpoints` is two RGB565 colors, red highest. Only DXT1 has a mode with three colors and transparent black.
inline Words s3tc_color(hw::Format format, Words endpoints, Words code) {
    const auto widened = [](Words color) {
        const Words red_highest = (color >> 11) | (color & 0x7E0) | (color & 0x1F) << 11;
        return Channels::of(unpack_pixels(hw::Format::kRgb565, red_highest));
    };
    const Words first = endpoints & 0xFFFF;
    const Words second = endpoints >> 16;
    const Words three_colors = format <= hw::Format::kDxt1Rgba ? Words(first <= second) : Words{};
    const Words black = three_colors & Words(code == 3);
    const Halves sixths =
        Channels::each(merge(three_colors, pick(Words{0, 6, 3, 0}, code), pick(Words{0, 6, 2, 4}, code))).red_blue;
    const auto between = [sixths](Halves a, Halves b) { return (a * (6 - sixths) + b * sixths + 3) / 6; };
    const Channels a = widened(first);
    const Channels b = widened(second);
    const Words color = Channels{between(a.red_blue, b.red_blue), between(a.green_alpha, b.green_alpha)}.rgba();
    return color & ~(black & (format == hw::Format::kDxt1Rgba ? ~0U : kRgbBits));
}

/// Six values between the endpoints if the first is greater; otherwise four, then 0 and 255.
inline Words dxt5_alpha(Words first, Words second, Words code) {
    const auto between = [&](std::uint32_t parts) {
        const Words share = code == 0 ? Words{} : code == 1 ? splat(parts) : code - 1;
        return first * (parts - share) + second * share + parts / 2;
    };
    const Words of_six = code == 6 ? Words{} : code == 7 ? splat(255) : between(5) / 5;
    return first > second ? between(7) / 7 : of_six;
}

/// For each lane, texel number `index`, which is 4 * row + column, of the block at `address`, as RGBA8888.
inline Words decode_s3tc(DeviceMemory memory, hw::Format format, Words address, Words index) {
    const Words colors = address + (hw::s3tc_rows(format) - 1) * 8;
    const Words color = s3tc_color(format, memory.gather(colors), memory.gather(colors + 4) >> (2 * index) & 3);
    if (format <= hw::Format::kDxt1Rgba) {
        return color;
    }
    const auto field = [&](Words lowest_bit) { return memory.gather(address + lowest_bit / 8) >> (lowest_bit % 8); };
    if (format == hw::Format::kDxt3) {
        return (color & kRgbBits) | (field(4 * index) & 15) * 17 << 24;
    }
    const Words endpoints = memory.gather(address);
    return (color & kRgbBits) | dxt5_alpha(endpoints & 0xFF, endpoints >> 8 & 0xFF, field(16 + 3 * index) & 7) << 24;
}

}  // namespace ochre::model
