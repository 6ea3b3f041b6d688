// The bus to host memory: a latency and a rate. Transfers take turns in the order in which they are asked for.
#pragma once

#include "model/common/config.hpp"
#include "model/host_bus/host.hpp"
#include "model/timing/fine_time.hpp"
#include "model/timing/timed_block.hpp"

namespace ochre::model {

class TimedHostBus final : public TimedBlock {
public:
    /// With `platform`, a read's latency is what that takes over it.
    TimedHostBus(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config, Host* platform)
        : TimedBlock(name),
          platform_(platform),
          word_time_(periods(4, config.host_bus.megabytes_per_second, config.core.clock_mhz)),
          latency_cycles_(config.host_bus.latency_cycles),
          commands_stay_(config.geometry.on_host),
          occupancy_(scheduler, "host_bus", "transfer") {
        scheduler.add("host_bus", occupancy_);
    }

    /// Both return the first cycle after the last word has crossed.
    Cycle read(Cycle asked, std::uint32_t address, std::uint32_t words) {
        if (commands_stay_) {
            return asked;
        }
        words_read_ += words;
        return transfer(platform_ != nullptr ? platform_->read_at(asked, address, words) : asked + latency_cycles_,
                        words);
    }

    Cycle write(Cycle asked, std::uint32_t words) {
        words_written_ += words;
        return transfer(asked, words);
    }

    /// A lone word that nothing waits for goes up beside the requests, and takes no turn. It could not take the right
    /// one: by its cycle, the command processor has run ahead and booked later reads.
    void post_word() { ++words_written_; }

    void report(BlockStats& stats) const override {
        stats.stages = {occupancy_.stats()};
        stats.counters = {
            {"words_read", "words", "Commands, indices and vertex arrays fetched", words_read_},
            {"words_written", "words", "Downloads, reports, and the output of geometry on the host", words_written_}};
    }

private:
    Cycle transfer(Cycle earliest, std::uint32_t words) {
        const FineTime begin = std::max(fine(earliest), free_);
        free_ = begin + std::max(words * word_time_, fine(1));
        occupancy_.occupy_between(next_edge(begin), next_edge(free_));
        return next_edge(free_);
    }

    Host* platform_;
    FineTime word_time_;
    std::uint32_t latency_cycles_;
    bool commands_stay_;  ///< On the host, which decodes them itself.
    Occupancy occupancy_;
    FineTime free_ = 0;
    std::uint64_t words_read_ = 0;
    std::uint64_t words_written_ = 0;
};

}  // namespace ochre::model
