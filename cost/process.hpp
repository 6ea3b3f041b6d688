// First-order scaling between processes: lengths, capacitances and delays go with the node, and energy with the
// capacitance and the square of the supply.
#pragma once

#include <array>
#include <cstddef>

namespace ochre::cost {

struct Process {
    double node_nm;

    /// On straight lines between the supplies that were usual at these nodes.
    constexpr double volts() const {
        constexpr std::array<std::array<double, 2>, 8> kSupplies{
            {{45, 0.9}, {65, 1.0}, {90, 1.1}, {130, 1.3}, {180, 1.8}, {250, 2.5}, {350, 3.3}, {500, 3.3}}};
        std::size_t high = 1;
        while (high + 1 < kSupplies.size() && kSupplies[high][0] < node_nm) ++high;
        const auto [low_nm, low_volts] = kSupplies[high - 1];
        const auto [high_nm, high_volts] = kSupplies[high];
        return low_volts + (high_volts - low_volts) * (node_nm - low_nm) / (high_nm - low_nm);
    }

    // What a figure for `source` is multiplied by in this process.
    constexpr double delay_from(Process source) const { return node_nm / source.node_nm; }
    constexpr double area_from(Process source) const { return delay_from(source) * delay_from(source); }
    constexpr double energy_from(Process source) const {
        return delay_from(source) * volts() * volts() / (source.volts() * source.volts());
    }
};

}  // namespace ochre::cost
