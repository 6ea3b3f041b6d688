#include "cosim/meters.hpp"

#include <algorithm>

#include "cosim/blocks.hpp"

namespace ochre::cosim {
namespace {

enum class Kind : std::uint8_t { kQueue, kCounter, kSignal };

struct Meter {
    Kind kind;
    std::string_view block;  ///< With `name`, as in the model's statistics and waveform.
    std::string_view name;
    std::string_view source = block;  ///< The block whose RTL it is read from.
};

/// In the order of meters.svh.
constexpr std::array<Meter, kReadings> kMeters{{
    {Kind::kQueue, "cmdproc", "ring_fifo"},
    {Kind::kQueue, "cmdproc", "indirect_fifo"},
    {Kind::kQueue, "cmdproc", "out"},
    {Kind::kCounter, "cmdproc", "packets"},
    {Kind::kCounter, "cmdproc", "calls"},
    {Kind::kCounter, "cmdproc", "syncs"},
    {Kind::kCounter, "cmdproc", "sync_cycles"},
    {Kind::kCounter, "palette_ram", "hazards", "cmdproc"},
    {Kind::kCounter, "palette_ram", "hazard_cycles", "cmdproc"},
    {Kind::kQueue, "color_conv", "out"},
    {Kind::kCounter, "color_conv", "attributes"},
    {Kind::kCounter, "color_conv", "pixels"},
    {Kind::kQueue, "rasterizer", "set_up"},
    {Kind::kQueue, "rasterizer", "out"},
    {Kind::kQueue, "texture", "prefetch"},
    {Kind::kQueue, "texture", "misses"},
    {Kind::kQueue, "texture", "out"},
    {Kind::kCounter, "texture", "samples"},
    {Kind::kCounter, "texture", "cache_hits"},
    {Kind::kCounter, "texture", "cache_misses"},
    {Kind::kCounter, "texture", "conflict_cycles"},
    {Kind::kCounter, "texture", "miss_cycles"},
    {Kind::kQueue, "palette_ram", "in"},
    {Kind::kCounter, "palette_ram", "lookups"},
    {Kind::kCounter, "palette_ram", "conflict_cycles"},
    {Kind::kCounter, "palette_ram", "reloads"},
    {Kind::kCounter, "palette_ram", "reload_cycles"},
    {Kind::kQueue, "rop", "depth_prefetch"},
    {Kind::kQueue, "rop", "depth_misses"},
    {Kind::kCounter, "rop", "depth_cache_hits"},
    {Kind::kCounter, "rop", "depth_cache_misses"},
    {Kind::kCounter, "rop", "depth_fills"},
    {Kind::kCounter, "rop", "depth_write_backs"},
    {Kind::kCounter, "rop", "depth_miss_cycles"},
    {Kind::kQueue, "rop", "color_prefetch"},
    {Kind::kQueue, "rop", "color_misses"},
    {Kind::kCounter, "rop", "color_cache_hits"},
    {Kind::kCounter, "rop", "color_cache_misses"},
    {Kind::kCounter, "rop", "color_fills"},
    {Kind::kCounter, "rop", "color_write_backs"},
    {Kind::kCounter, "rop", "color_miss_cycles"},
    {Kind::kQueue, "rop", "survivors"},
    {Kind::kQueue, "rop", "out"},
    {Kind::kQueue, "memory", "display", "display"},
    {Kind::kQueue, "memory", "cmdproc", "cmdproc"},
    {Kind::kQueue, "memory", "texture", "texture"},
    {Kind::kQueue, "memory", "palette", "palette_ram"},
    {Kind::kQueue, "memory", "depth_read", "rop"},
    {Kind::kQueue, "memory", "color_read", "rop"},
    {Kind::kQueue, "memory", "depth_write", "rop"},
    {Kind::kQueue, "memory", "color_write", "rop"},
    {Kind::kCounter, "memory", "display_lines"},
    {Kind::kCounter, "memory", "cmdproc_lines"},
    {Kind::kCounter, "memory", "texture_lines"},
    {Kind::kCounter, "memory", "palette_lines"},
    {Kind::kCounter, "memory", "depth_lines"},
    {Kind::kCounter, "memory", "color_lines"},
    {Kind::kQueue, "display", "in_flight"},
    {Kind::kCounter, "display", "refreshes"},
    {Kind::kCounter, "display", "underruns"},
    {Kind::kCounter, "display", "underrun_lines"},
    {Kind::kCounter, "display", "late_lines"},
    {Kind::kCounter, "display", "vsync_cycles"},
    {Kind::kCounter, "palette_ram", "display_writes", "display"},
    {Kind::kQueue, "cmdproc", "prefetch"},
    {Kind::kQueue, "cmdproc", "misses"},
    {Kind::kCounter, "cmdproc", "draws"},
    {Kind::kCounter, "cmdproc", "fetched_vertices"},
    {Kind::kCounter, "cmdproc", "reused_vertices"},
    {Kind::kCounter, "cmdproc", "fetched_lines"},
    {Kind::kQueue, "memory", "vertex", "cmdproc"},
    {Kind::kCounter, "memory", "vertex_lines"},
    {Kind::kSignal, "memory", "vertex_answers_level", "cmdproc"},
    {Kind::kSignal, "cmdproc", "released_level", "display"},
    {Kind::kSignal, "memory", "display_answers_level", "display"},
    {Kind::kSignal, "memory", "cmdproc_answers_level", "cmdproc"},
    {Kind::kSignal, "memory", "texture_answers_level", "texture"},
    {Kind::kSignal, "memory", "palette_answers_level", "palette_ram"},
    {Kind::kSignal, "memory", "depth_answers_level", "rop"},
    {Kind::kSignal, "memory", "color_answers_level", "rop"},
    {Kind::kSignal, "cmdproc", "packet"},
    {Kind::kSignal, "cmdproc", "opcode"},
    {Kind::kSignal, "cmdproc", "header"},
    {Kind::kSignal, "texture", "miss"},
    {Kind::kSignal, "texture", "miss_address"},
    {Kind::kSignal, "palette_ram", "load"},
    {Kind::kSignal, "palette_ram", "load_slot"},
    {Kind::kSignal, "palette_ram", "load_address"},
    {Kind::kSignal, "palette_ram", "display_write", "display"},
    {Kind::kSignal, "palette_ram", "display_entry", "display"},
    {Kind::kSignal, "palette_ram", "display_color", "display"},
    {Kind::kSignal, "memory", "grant"},
    {Kind::kSignal, "memory", "grant_port"},
    {Kind::kSignal, "memory", "grant_address"},
    {Kind::kSignal, "display", "underrun"},
    {Kind::kSignal, "display", "fetch_state"},
    {Kind::kSignal, "display", "swap"},
    {Kind::kSignal, "display", "fence"},
    {Kind::kSignal, "display", "mark"},
}};

/// Queues and counters come first.
constexpr std::size_t kSummed = std::ranges::find(kMeters, Kind::kSignal, &Meter::kind) - kMeters.begin();

constexpr std::uint32_t kCountBits = 32;

}  // namespace

void Meters::show_in(model::Waveform* waveform) {
    pins_.shows = waveform != nullptr ? 1 : 0;
    for (std::size_t i = 0; i < kMeters.size() && waveform != nullptr; ++i) {
        const Meter& meter = kMeters[i];
        if (!has_block(blocks_, meter.source)) continue;
        const std::string name(meter.name);
        const model::Probe probe =
            meter.kind == Kind::kCounter
                ? model::Probe(waveform, meter.block, name + "_count", kCountBits)
                : model::Probe::take_over(waveform, meter.block, meter.kind == Kind::kQueue ? name + "_level" : name);
        if (probe) shown_.push_back({i, probe});
    }
}

void Meters::read(model::Cycle now) {
    const std::uint32_t* readings = pins_.out.readings;
    for (std::size_t i = 0; i < kSummed; ++i) sums_[i] += readings[i];
    for (Shown& shown : shown_) {
        const bool counts = kMeters[shown.meter].kind == Kind::kCounter;
        const auto value = static_cast<std::uint32_t>(counts ? sums_[shown.meter] : readings[shown.meter]);
        if (value != shown.value) shown.probe.set(now, shown.value = value);
    }
}

const std::uint64_t* Meters::sum_of(bool queue, std::string_view block, std::string_view name) const {
    for (std::size_t i = 0; i < kSummed; ++i) {
        const Meter& meter = kMeters[i];
        if (meter.block == block && meter.name == name && queue == (meter.kind == Kind::kQueue)) {
            return has_block(blocks_, meter.source) ? &sums_[i] : nullptr;
        }
    }
    return nullptr;
}

void Meters::report(model::BlockStats& block) const {
    for (model::QueueStats& queue : block.queues) {
        if (const std::uint64_t* sum = sum_of(true, block.name, queue.name)) queue.entry_cycles = *sum;
    }
    for (model::Statistic& counter : block.counters) {
        if (const std::uint64_t* sum = sum_of(false, block.name, counter.name)) counter.value = *sum;
    }
}

}  // namespace ochre::cosim
