// What a chip costs in area, and a run on it in energy. docs/cost.md has the method and its sources.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cost/process.hpp"
#include "model/common/config.hpp"
#include "model/common/observer.hpp"

namespace ochre::cost {

/// Where a figure comes from: the synthesized RTL, or else published figures and assumptions.
enum class Basis : std::uint8_t { kScaled, kEstimated };

constexpr std::string_view name_of(Basis basis) { return basis == Basis::kScaled ? "scaled" : "estimated"; }

/// Areas of RAMs and pads are always estimated.
struct BlockArea {
    std::string_view name;
    double logic_mm2 = 0;
    double ram_mm2 = 0;
    double pads_mm2 = 0;
    double ram_bits = 0;
    Basis logic_basis = Basis::kScaled;

    double total_mm2() const { return logic_mm2 + ram_mm2 + pads_mm2; }
};

/// Always estimated, since how often nets change is assumed.
struct BlockEnergy {
    double logic_mj = 0;
    double ram_mj = 0;

    double total_mj() const { return logic_mj + ram_mj; }
};

class ChipCost {
public:
    explicit ChipCost(const model::Config& config);

    /// Those of model::kBlockNames, and then "dram", which is not on the chip.
    const std::vector<BlockArea>& blocks() const { return blocks_; }
    double area_mm2() const;

    /// For each of blocks(). A block that an extension has replaced is taken to be as busy in all its parts.
    std::vector<BlockEnergy> energy(const model::Stats& stats) const;

    /// The fastest clock that the RTL's measured delay allows in this process.
    double most_mhz() const;

    /// If the chip's clock is faster than that.
    std::optional<std::string> clock_warning() const;

private:
    /// Something that takes energy each time that it happens.
    struct Consumer {
        std::size_t block;
        std::function<double(const model::Stats&)> times;
        double logic_pj;
        double ram_pj;
    };

    void add_rtl();
    void add_geometry();
    void add_buses();
    void add_ram(BlockArea& block, double bits) const;

    model::Config config_;
    Process process_;
    std::vector<BlockArea> blocks_;
    std::vector<Consumer> consumers_;
};

double total_mj(const std::vector<BlockEnergy>& blocks);

}  // namespace ochre::cost
