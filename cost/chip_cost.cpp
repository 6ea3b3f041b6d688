#include "cost/chip_cost.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "cost/parts.hpp"
#include "model/common/figures.hpp"
#include "model/common/quad_pipes.hpp"
#include "settings/rtl.hpp"
#include "spec/layout.hpp"

namespace ochre::cost {
namespace {

using model::Stats;

constexpr Process kLibrary{180};

// Intel's SRAM of 2002.
constexpr Process kRamProcess{90};
constexpr double kRamBitMm2 = 2.0e-6;

// Horowitz, ISSCC 2014.
constexpr Process kPublished{45};
constexpr double kRamReadPj = 10;  // 64 bits from 8 KiB
constexpr double kMultiplyAddPj = 3.7 + 0.9;
constexpr double kDramBitPj = 1300.0 / 64;

// Assumed.
constexpr double kToggleRate = 0.15;       // The share of a working part's nets that change in a cycle.
constexpr double kMultiplyAddMm2 = 0.012;  // In the process of its energy.
constexpr double kGeometryOverhead = 3;    // Its registers and control, on top of its arithmetic.
constexpr double kTransformOperations = 36;
constexpr double kLightOperations = 32;
constexpr double kTexgenOperations = 16;
constexpr double kClipOperations = 48;
constexpr double kVertexBits = 1024;
constexpr double kPadMm2 = 0.02;
constexpr double kDramControlPins = 32;
constexpr double kHostPinMegabytesPerSecond = 533.0 / 32;

constexpr std::size_t kDram = model::kBlockNames.size();

std::size_t place_of(std::string_view block) {
    return std::ranges::find(model::kBlockNames, block) - model::kBlockNames.begin();
}

bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

std::string_view block_of(std::string_view path) {
    const std::string_view instance = path.substr(0, path.find('.')).substr(std::string_view("u_").size());
    return instance.starts_with("host_") ? "host_bus" : instance == "memory_port" ? "memory" : instance;
}

bool is_in_quad_pipe(std::string_view block) {
    return place_of(block) >= place_of("rasterizer") && place_of(block) <= place_of("memory");
}

/// How many times as large the part is in one quad pipe of this chip as in the RTL.
double width_of(std::string_view path, const model::Config& pipe) {
    constexpr double kRtlLanes = 4;
    const bool is_in_sampler =
        contains(path, "u_sequencer.g_lane[]") || contains(path, "g_texel[]") || contains(path, "g_filter[]");
    if (is_in_sampler) return pipe.texture.samplers / kRtlLanes;
    if (path.starts_with("u_rasterizer.u_setup")) {
        return std::max(1.0, static_cast<double>(settings::kLeastSetupCycles) / pipe.rasterizer.setup_cycles);
    }
    if (!contains(path, "g_lane[]") || !is_in_quad_pipe(block_of(path))) return 1;
    return std::max(pipe.core.pixel_pipes, path.starts_with("u_rop") ? pipe.core.fill_pipes : 0) / kRtlLanes;
}

/// The cycles in which a part works, in each quad pipe, are those of a stage, or a share of a counter.
struct Work {
    std::string_view path;
    std::string_view block;
    std::string_view stage;
    std::string_view counter;
    double share = 1;
};

/// The first row whose path a part's begins with holds for it. Any other part is as busy as its block.
constexpr auto kWork = std::to_array<Work>({
    {.path = "u_cmdproc.u_fetcher", .block = "cmdproc", .stage = "gather"},
    {.path = "u_color_conv.g_channel[].u_transfer", .block = "color_conv", .counter = "pixels"},
    {.path = "u_color_conv.g_maps", .block = "color_conv", .counter = "pixels"},
    {.path = "u_rasterizer.u_setup", .block = "rasterizer", .stage = "setup"},
    {.path = "u_rasterizer.u_interpolator.g_unit",
     .block = "texture",
     .counter = "samples",
     .share = 1.0 / hw::kTextureUnits},
    {.path = "u_rasterizer", .block = "rasterizer", .stage = "walk"},
    {.path = "u_texture.u_issue", .block = "texture", .stage = "issue"},
    {.path = "u_texture.u_combiner.u_fragments", .block = "texture", .stage = "issue"},
    {.path = "u_texture", .block = "texture", .stage = "tags"},
    {.path = "u_rop.g_early", .block = "rop", .stage = "early_data"},
    {.path = "u_rop.u_depth", .block = "rop", .stage = "depth_data"},
    {.path = "u_rop.u_color", .block = "rop", .stage = "color_data"},
});

Work work_of(std::string_view path) {
    const auto found = std::ranges::find_if(kWork, [&](const Work& work) { return path.starts_with(work.path); });
    return found != kWork.end() ? *found : Work{.path = path.substr(0, path.find('.')), .block = block_of(path)};
}

double cycles_of(const Work& work, const Stats& stats, double pipes) {
    const model::Figures figures(stats);
    if (!work.counter.empty()) return work.share * figures.counter(work.block, work.counter) / pipes;
    return work.stage.empty() ? figures.busy(work.block) : figures.busy(work.block, work.stage);
}

}  // namespace

ChipCost::ChipCost(const model::Config& config) : config_(config), process_{1.0 * config.process.node_nm} {
    for (const std::string_view name : model::kBlockNames) blocks_.push_back({name});
    blocks_.push_back({.name = "dram", .logic_basis = Basis::kEstimated});
    add_rtl();
    add_geometry();
    add_buses();
}

void ChipCost::add_ram(BlockArea& block, double bits) const {
    block.ram_bits += bits;
    block.ram_mm2 += bits * kRamBitMm2 * process_.area_from(kRamProcess);
}

void ChipCost::add_rtl() {
    const model::Config pipe = model::one_quad_pipe_of(config_);
    std::vector<double> clock_pj(blocks_.size());
    std::map<std::string_view, Consumer> by_work;
    for (const auto& [path, figures] : parts_of(pipe)) {
        // A part that the chip lacks may have a stage that it lacks too.
        if (figures.logic_mm2 == 0) continue;
        const std::size_t place = place_of(block_of(path));
        BlockArea& block = blocks_[place];
        const double pipes = is_in_quad_pipe(block.name) ? model::quad_pipes(config_) : 1;
        const double size = pipes * width_of(path, pipe);
        if (size != 1) block.logic_basis = Basis::kEstimated;
        block.logic_mm2 += size * figures.logic_mm2 * process_.area_from(kLibrary);
        add_ram(block, size * figures.ram_bits);
        clock_pj[place] += size * figures.clock_pj * process_.energy_from(kLibrary);

        const Work work = work_of(path);
        const auto times = [work, pipes](const Stats& stats) { return cycles_of(work, stats, pipes); };
        Consumer& consumer = by_work.try_emplace(work.path, Consumer{place, times}).first->second;
        consumer.logic_pj += size * figures.toggle_pj * kToggleRate * process_.energy_from(kLibrary);
        consumer.ram_pj += size * figures.ram_reads * kRamReadPj * process_.energy_from(kPublished);
    }
    for (const auto& entry : by_work) consumers_.push_back(entry.second);
    // The RTL gates no clock.
    const auto every_cycle = [](const Stats& stats) { return static_cast<double>(stats.cycles); };
    for (std::size_t place = 0; place < blocks_.size(); ++place) {
        consumers_.push_back({place, every_cycle, clock_pj[place]});
    }
}

/// It has as many multiply-add units for each kind of work as do that work in its cycles.
void ChipCost::add_geometry() {
    const model::Config::Geometry& rates = config_.geometry;
    const std::size_t place = place_of("geometry");
    BlockArea& block = blocks_[place];
    block.logic_basis = Basis::kEstimated;
    if (rates.on_host) return;
    const auto units = [](double operations, std::uint32_t cycles) { return operations / std::max(cycles, 1U); };
    const double transform_units = units(kTransformOperations, rates.transform_cycles);
    const double light_units = units(kLightOperations, rates.light_cycles);
    const double all_units = transform_units + light_units + units(kTexgenOperations, rates.texgen_cycles) +
                             units(kClipOperations, rates.clip_cycles);
    block.logic_mm2 = all_units * kGeometryOverhead * kMultiplyAddMm2 * process_.area_from(kPublished);
    add_ram(block, (3.0 * rates.queue_depth * model::quad_pipes(config_) + config_.cmdproc.vertex_cache_entries) *
                       kVertexBits);

    const auto operations = [=, transform_cycles = rates.transform_cycles](const Stats& stats) {
        const double busy = model::Figures(stats).busy("geometry");
        const double transforming = std::min(busy, static_cast<double>(stats.vertices) * transform_cycles);
        return transforming * transform_units + (busy - transforming) * light_units;
    };
    consumers_.push_back({place, operations, kGeometryOverhead * kMultiplyAddPj * process_.energy_from(kPublished)});
}

/// Neither pads nor the DRAM change with the process.
void ChipCost::add_buses() {
    const model::Config::Memory& memory = config_.memory;
    blocks_[place_of("memory")].pads_mm2 = memory.channels * (memory.bus_bits + kDramControlPins) * kPadMm2;
    blocks_[place_of("host_bus")].pads_mm2 =
        config_.host_bus.megabytes_per_second / kHostPinMegabytesPerSecond * kPadMm2;
    const auto lines = [](const Stats& stats) {
        const model::Figures figures(stats);
        return figures.counter("memory", "reads") + figures.counter("memory", "writes");
    };
    consumers_.push_back({kDram, lines, 0, 8 * hw::kLineBytes * kDramBitPj});
}

double ChipCost::area_mm2() const {
    double sum = 0;
    for (const BlockArea& block : blocks_) sum += block.total_mm2();
    return sum;
}

std::vector<BlockEnergy> ChipCost::energy(const Stats& stats) const {
    constexpr double kMjInPj = 1e-9;
    std::vector<BlockEnergy> blocks(blocks_.size());
    for (const Consumer& consumer : consumers_) {
        const double times = consumer.times(stats);
        blocks[consumer.block].logic_mj += times * consumer.logic_pj * kMjInPj;
        blocks[consumer.block].ram_mj += times * consumer.ram_pj * kMjInPj;
    }
    return blocks;
}

double ChipCost::most_mhz() const { return 1000 / (measured_delay_ns() * process_.delay_from(kLibrary)); }

std::optional<std::string> ChipCost::clock_warning() const {
    if (config_.core.clock_mhz <= most_mhz()) return std::nullopt;
    return fmt::format(
        "{} MHz is beyond what the RTL has shown: {:.0f} MHz at {} nm, scaled from {:.2f} ns measured at {} nm",
        config_.core.clock_mhz, std::floor(most_mhz()), config_.process.node_nm, measured_delay_ns(), kLibrary.node_nm);
}

double total_mj(const std::vector<BlockEnergy>& blocks) {
    double sum = 0;
    for (const BlockEnergy& block : blocks) sum += block.total_mj();
    return sum;
}

}  // namespace ochre::cost
