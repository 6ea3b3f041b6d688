// The memory block: the arbiter between the ports, in front of the DRAM.
#pragma once

#include <memory>

#include "model/memory/dram.hpp"
#include "model/memory/port.hpp"
#include "model/timing/timed_block.hpp"

namespace ochre::model {

/// What the arbiters of all quad pipes lead to.
struct SharedMemory {
    SharedMemory(Scheduler& scheduler, const Config& config);

    Dram dram;
    std::unique_ptr<ClearTable> table;  ///< With rop.fast_clear, a stage between each arbiter and the DRAM.
    bool has_one_arbiter;
};

class TimedMemory final : public TimedBlock, public Agent {
public:
    TimedMemory(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config, MemoryPorts& ports,
                SharedMemory& shared);

    Dram::Queue& dram() { return dram_; }

    Cycle next_cycle() const override;
    void act(Cycle now) override;
    void report(BlockStats& stats) const override;

private:
    Cycle soonest_grant() const { return table_ != nullptr ? free_ : std::max(free_, dram_.accepts_at()); }
    Cycle first_rival() const;
    std::uint32_t next_in_turn(Cycle cycle) const;
    Cycle grant(Cycle now, std::uint32_t number);
    Cycle pass_table(Cycle now, std::uint32_t line, bool write);

    Scheduler& scheduler_;
    MemoryPorts& ports_;
    std::array<MemoryPort*, kPorts> port_at_{};  ///< Saves a multiplication at each use of a port.
    Dram::Queue dram_;
    ClearTable* table_;
    bool is_alone_;
    std::uint32_t grant_run_;
    mutable std::array<Cycle, kPorts> asked_at_{};  ///< As next_cycle, which comes before each act, found them.
    Cycle free_ = 0;
    std::uint32_t last_ = kPorts - 1;  ///< The port, other than the display's, that was granted last,
    std::uint32_t run_ = 0;            ///< and how many times in a row.
    std::uint32_t display_run_ = 0;    ///< Grants to the display since then, while another port waited.
    std::array<std::uint64_t, kPorts> grants_{};
    Cycle last_answer_ = 0;
    std::uint64_t cleared_blocks_ = 0;
    std::uint64_t cleared_reads_ = 0;
    Probe grant_probe_;
    Probe port_probe_;
    Probe address_probe_;
};

}  // namespace ochre::model
