// The stages, counters and signals that extensions add.
#pragma once

#include <deque>
#include <optional>

#include "model/extension.hpp"
#include "model/timing/scheduler.hpp"

namespace ochre::model {

/// Statistics outlive the chip, so this keeps a name for good. Throws std::invalid_argument unless it is made of small
/// letters, digits and underscores, as every output can then hold it.
std::string_view lasting_name(std::string_view name);

class Instruments {
public:
    extension::Stage& add_stage(std::string_view block, std::string_view name);
    extension::Signal& add_signal(std::string_view block, std::string_view name, std::uint32_t bits);
    std::uint64_t& add_counter(std::string_view block, const Statistic& counter);

    /// Nothing is booked or shown before this.
    void connect(Scheduler& scheduler);

    /// Throws std::invalid_argument if a block gets two stages, or two counters, of one name.
    void report(std::vector<BlockStats>& blocks) const;

private:
    struct Stage final : extension::Stage {
        Stage(std::string_view its_block, std::string_view its_name) : block(its_block), name(its_name) {}
        void busy(Cycle from, Cycle cycles) override;
        void blocked(Cycle from, Cycle cycles) override;

        std::string_view block;
        std::string_view name;
        std::unique_ptr<Occupancy> books;
    };

    struct Signal final : extension::Signal {
        Signal(std::string_view its_block, std::string_view its_name, std::uint32_t its_bits)
            : block(its_block), name(its_name), bits(its_bits) {}
        void set(Cycle from, std::uint64_t value) override { probe.set(from, value & (~0ULL >> (64 - bits))); }

        std::string_view block;
        std::string_view name;
        std::uint32_t bits;
        Probe probe;
    };

    struct Counter {
        std::string_view block;
        Statistic statistic;
    };

    std::deque<Stage> stages_;
    std::deque<Signal> signals_;
    std::deque<Counter> counters_;
};

/// The figures of a block, which is added if it is not among them.
BlockStats& block_named(std::vector<BlockStats>& blocks, std::string_view name);

}  // namespace ochre::model
