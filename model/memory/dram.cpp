#include "model/memory/dram.hpp"

namespace ochre::model {
namespace {

constexpr std::array<std::string_view, 8> kChannelNames{"channel0", "channel1", "channel2", "channel3",
                                                        "channel4", "channel5", "channel6", "channel7"};

FineTime clocks(const Config& config, std::uint32_t count) {
    return periods(count, config.memory.clock_mhz, config.core.clock_mhz);
}

}  // namespace

Dram::Dram(Scheduler& scheduler, const Config& config)
    : burst_(clocks(config, 8 * hw::kLineBytes / config.memory.bus_bits)),
      cas_(clocks(config, config.memory.cas_clocks)),
      activate_(clocks(config, config.memory.activate_clocks)),
      precharge_(clocks(config, config.memory.precharge_clocks)),
      turnaround_(clocks(config, config.memory.turnaround_clocks)),
      refresh_interval_(clocks(config, config.memory.refresh_interval_clocks)),
      refresh_(clocks(config, config.memory.refresh_clocks)),
      latency_cycles_(config.memory.latency_cycles),
      channel_mask_(config.memory.channels - 1),
      row_shift_(std::countr_zero(config.memory.channels * config.memory.row_bytes / hw::kLineBytes)),
      bank_bits_(std::countr_zero(config.memory.banks)),
      queue_depth_(config.memory.queue_depth),
      row_miss_probe_(scheduler.waveform(), "memory", "row_miss", 1) {
    channels_.reserve(config.memory.channels);
    for (std::uint32_t i = 0; i < config.memory.channels; ++i) {
        channels_.push_back({std::vector<Bank>(config.memory.banks), Occupancy(scheduler, "memory", kChannelNames[i]),
                             refresh_interval_ == 0 ? kNever : refresh_interval_});
        scheduler.add("memory", channels_.back().occupancy);
    }
}

[[gnu::noinline]] void Dram::refresh(Channel& channel) {
    const FineTime done = std::max(channel.bus_free, channel.next_refresh) + refresh_;
    std::ranges::fill(channel.banks, Bank{kClosed, done, done});
    channel.last_row = kClosed;
    channel.bus_free = done;
    channel.next_refresh += refresh_interval_;
    ++refreshes_;
}

void Dram::report(BlockStats& stats) const {
    for (const Channel& channel : channels_) {
        stats.stages.push_back(channel.occupancy.stats());
    }
    stats.counters.insert(
        stats.counters.end(),
        {{"reads", "lines", "64-byte lines read", reads_},
         {"writes", "lines", "64-byte lines written", writes_},
         {"row_hits", "lines", "Accesses that found their row open", reads_ + writes_ - row_misses_},
         {"row_misses", "lines", "Accesses that had to open a row", row_misses_},
         {"turnarounds", "times", "Changes between reading and writing", turnarounds_},
         {"refreshes", "times", "Refreshes of a channel", refreshes_},
         {"data_cycles", "cycles", "Time that data was on a bus, averaged over channels",
          next_edge((reads_ + writes_) * burst_ / channels_.size())},
         {"turnaround_cycles", "cycles", "Time that a request waited for a bus to turn round, likewise",
          next_edge(turnaround_wait_ / channels_.size())},
         {"row_wait_cycles", "cycles", "Time that a bus waited for a row to open, likewise",
          next_edge(row_wait_ / channels_.size())},
         {"read_latency_cycles", "cycles", "From grant to data, summed over reads", read_latency_cycles_}});
}

}  // namespace ochre::model
