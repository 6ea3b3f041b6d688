#include "report/heat_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

#include "report/page.hpp"
#include "report/png.hpp"
#include "report/text.hpp"

namespace ochre::report {
namespace {

using Color = std::array<std::uint8_t, 3>;

// Brightness rises all the way, so the scale also reads in gray and to the color-blind.
constexpr std::array<Color, 5> kScale{{{8, 8, 20}, {70, 30, 120}, {190, 60, 90}, {245, 150, 40}, {255, 250, 200}}};

std::uint32_t scale_top(std::span<const std::uint32_t> values) {
    constexpr std::size_t kStep = 7;  // A sample is enough.
    std::vector<std::uint32_t> used;
    for (std::size_t i = 0; i < values.size(); i += kStep) {
        if (values[i] != 0) used.push_back(values[i]);
    }
    if (used.empty()) return 1;
    const auto top = used.begin() + used.size() * 99 / 100;
    std::ranges::nth_element(used, top);
    return *top;
}

Color color_at(int level) {
    const int stop = level / 64;
    Color color{};
    for (int i = 0; i < 3; ++i)
        color[i] = kScale[stop][i] + (kScale[stop + 1][i] - kScale[stop][i]) * (level % 64) / 63;
    return color;
}

}  // namespace

std::string heat_map_json(std::span<const std::uint32_t> values, std::uint32_t width, std::uint32_t height) {
    const std::uint32_t top = scale_top(values);
    const float scale = 255.0F / static_cast<float>(top);
    std::vector<std::uint8_t> levels(values.size());
    std::ranges::transform(values, levels.begin(), [=](std::uint32_t value) {
        return static_cast<std::uint8_t>(static_cast<float>(std::min(value, top)) * scale + 0.25F);
    });
    std::array<Color, 256> palette{};
    for (int level = 0; level < 256; ++level) palette[level] = color_at(level);
    return fmt::format(R"({{"image": {}, "colors": [{}], "top": {}, "sum": {}}})",
                       png_uri(encode_indexed_png(levels, width, height, palette)),
                       joined(kScale, [](const Color& c) { return fmt::format("\"rgb({})\"", fmt::join(c, " ")); }),
                       top, std::accumulate(values.begin(), values.end(), std::uint64_t{0}));
}

}  // namespace ochre::report
