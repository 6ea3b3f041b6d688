#include "report/cost_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cost/parts.hpp"
#include "report/summary.hpp"
#include "report/text.hpp"

namespace ochre::report {
namespace {

/// A run that shows no frame counts as one.
struct RunEnergy {
    RunEnergy(const cost::ChipCost& chip, const RunSetup& setup, const RunResult& result)
        : blocks(chip.energy(result.totals)),
          frames(static_cast<double>(std::max<std::uint64_t>(result.frames, 1))),
          total_mj(cost::total_mj(blocks)),
          watts(1e3 * total_mj * setup.config.core.clock_mhz * share(1, result.totals.cycles)) {}

    std::vector<cost::BlockEnergy> blocks;
    double frames;
    double total_mj;
    double watts;
};

std::string block_member(const cost::BlockArea& area, const cost::BlockEnergy& energy, double frames) {
    return fmt::format(
        R"(
      "{}": {{"area_mm2": {:.4f}, "logic_mm2": {:.4f}, "logic_basis": "{}", "ram_mm2": {:.4f}, "ram_bits": {:.0f}, )"
        R"("pads_mm2": {:.4f}, "energy_mj": {:.6g}, "logic_mj": {:.6g}, "ram_mj": {:.6g}}})",
        area.name, area.total_mm2(), area.logic_mm2, name_of(area.logic_basis), area.ram_mm2, area.ram_bits,
        area.pads_mm2, energy.total_mj() / frames, energy.logic_mj / frames, energy.ram_mj / frames);
}

}  // namespace

std::string cost_json(const RunSetup& setup, const RunResult& result) {
    if (result.totals.blocks.empty()) return "null";
    const cost::ChipCost chip(setup.config);
    const RunEnergy energy(chip, setup, result);
    std::vector<std::string> blocks;
    for (std::size_t i = 0; i < energy.blocks.size(); ++i) {
        blocks.push_back(block_member(chip.blocks()[i], energy.blocks[i], energy.frames));
    }
    const auto warning = chip.clock_warning();
    return fmt::format(
        R"({{"area_mm2": {:.4f}, "energy_mj": {:.6g}, "total_energy_mj": {:.6g}, "power_w": {:.6g},
    "rtl_delay_ns": {}, "most_mhz": {:.1f}, "clock_warning": {},
    "basis": {{"area_mm2": "estimated", "ram_mm2": "estimated", "pads_mm2": "estimated", "ram_bits": "scaled", )"
        R"("energy_mj": "estimated", "power_w": "estimated", "rtl_delay_ns": "measured", "most_mhz": "scaled"}},
    "blocks": {{{}}}}})",
        chip.area_mm2(), energy.total_mj / energy.frames, energy.total_mj, energy.watts, cost::measured_delay_ns(),
        chip.most_mhz(), warning ? json_string(*warning) : "null", joined(blocks, std::identity()));
}

std::string frame_cost_json(const cost::ChipCost& chip, const model::Stats& frame) {
    if (frame.blocks.empty()) return "null";
    const std::vector<cost::BlockEnergy> energy = chip.energy(frame);
    std::vector<std::string> blocks;
    for (std::size_t i = 0; i < energy.size(); ++i) {
        blocks.push_back(fmt::format(R"("{}": {{"energy_mj": {:.6g}}})", chip.blocks()[i].name, energy[i].total_mj()));
    }
    return fmt::format(R"({{"energy_mj": {:.6g}, "blocks": {{{}}}}})", cost::total_mj(energy),
                       joined(blocks, std::identity()));
}

std::string cost_lines(const RunSetup& setup, const RunResult& result) {
    if (result.totals.blocks.empty()) return "";
    const cost::ChipCost chip(setup.config);
    const RunEnergy energy(chip, setup, result);
    double scaled_mm2 = 0;
    for (const cost::BlockArea& block : chip.blocks()) {
        scaled_mm2 += block.logic_basis == cost::Basis::kScaled ? block.logic_mm2 : 0;
    }
    const auto warning = chip.clock_warning();
    return summary_line("area", fmt::format("{:.1f} mm² at {} nm: {:.1f} scaled from the RTL, {:.1f} estimated{}",
                                            chip.area_mm2(), setup.config.process.node_nm, scaled_mm2,
                                            chip.area_mm2() - scaled_mm2,
                                            setup.plugins.empty() ? "" : "; both as if without plugins")) +
           summary_line("energy", fmt::format("{:.3g} mJ a frame and {:.3g} W with the DRAM, estimated",
                                              energy.total_mj / energy.frames, energy.watts)) +
           (warning ? summary_line("clock", *warning) : "");
}

}  // namespace ochre::report
