#include "cost/parts.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "settings/load.hpp"

namespace ochre::cost {
namespace {

/// A part when one setting has a value, and the others are as in the table's base.
struct Measurement {
    std::string_view key;
    std::uint32_t value;
    Figures figures;
};

struct MeasuredPart {
    std::string_view path;
    Figures base;
    std::vector<Measurement> measurements;  ///< By key, and then by value. Only keys that change the part are there.
};

#include "cost/rtl_table.inc"

constexpr std::array kFigures{&Figures::logic_mm2, &Figures::clock_pj, &Figures::toggle_pj, &Figures::ram_bits,
                              &Figures::ram_reads};

/// On the straight line through the two nearest measurements.
double interpolate(std::span<const Measurement> series, double Figures::*figure, double value) {
    std::size_t high = 1;
    while (high + 1 < series.size() && series[high].value < value) ++high;
    const Measurement& a = series[high - 1];
    const Measurement& b = series[high];
    const double slope = (b.figures.*figure - a.figures.*figure) / (b.value - a.value);
    const double on_line = a.figures.*figure + slope * (value - a.value);
    // Synthesis is noisy, so a fall is not followed beyond the table.
    return std::max(on_line, value > b.value ? b.figures.*figure : 0);
}

/// The two options share logic, so the table has them as one setting.
std::uint32_t value_of(std::string_view key, const model::Config& config) {
    if (key == "rop.options") return (config.rop.early_depth ? 1 : 0) + (config.rop.fast_clear ? 2 : 0);
    return settings::find_setting(key)->get(config);
}

/// The effects of several settings on one part multiply, as width and depth do. On nothing, they add.
double predict(const MeasuredPart& part, double Figures::*figure, const model::Config& config) {
    const double base = part.base.*figure;
    double result = base;
    for (auto first = part.measurements.begin(); first != part.measurements.end();) {
        const auto end = std::find_if(first, part.measurements.end(),
                                      [&](const Measurement& other) { return other.key != first->key; });
        const double alone = interpolate({first, end}, figure, value_of(first->key, config));
        result = base == 0 ? result + alone : result * alone / base;
        first = end;
    }
    return result;
}

}  // namespace

double measured_delay_ns() { return kDelayNs; }

std::vector<Part> parts_of(const model::Config& config) {
    std::vector<Part> parts;
    for (const MeasuredPart& measured : measured_parts()) {
        Part& part = parts.emplace_back(Part{measured.path});
        for (const auto figure : kFigures) part.figures.*figure = predict(measured, figure, config);
    }
    return parts;
}

}  // namespace ochre::cost
