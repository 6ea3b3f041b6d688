// The command processor's timing: two command FIFOs, and a decoder that takes a word each cycle. During a `draw` it
// takes none, and its stage stands for the vertex fetcher's first half, which looks one line up each cycle.
#pragma once

#include <functional>

#include "model/cmdproc/command_fifo.hpp"
#include "model/cmdproc/ring_reader.hpp"
#include "model/cmdproc/timed_gather.hpp"
#include "model/host_bus/posted_writes.hpp"
#include "model/memory/port.hpp"

namespace ochre::model {

class TimedCmdproc final : public TimedBlock, public Stage, public RingReader {
public:
    struct Wiring {
        const RingRegisters& ring;
        TimedHostBus& bus;
        PostedWrites& writes;
        MemoryPort& memory;
        MemoryPort& vertex_memory;
        Link& out;
        Link& released;  ///< A token for each sync or swap that has left the pipeline.
        WorkQueue<DecodeWork>& work;
        HostWrites& downloads;
        std::function<bool()> decode;  ///< Makes more work, if there is any.
    };

    TimedCmdproc(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config, Wiring wiring);

    /// Forgets the commands it has fetched. The next one is at word `position` of the ring.
    void restart(std::uint32_t position, Cycle now);
    void rewind(Cycle now) override { restart(0, now); }
    void doorbell(std::uint32_t new_words, Cycle now) override;
    void start_indirect(std::uint32_t address, std::uint32_t words, Cycle now);

    /// It starts no step from this cycle on, so that it cannot run far ahead of the rest.
    void set_horizon(Cycle cycle);

    /// The host has taken a download's line, by cycle `done`.
    void finish_write(Cycle done);

    /// It has run ahead, and remembers where it was in each cycle since that of the last `forget_before`.
    std::uint32_t ring_position(Cycle now) const override;
    void forget_before(Cycle now);

    bool idle() const { return idle_; }

    /// The palette RAM reports these, though it is the command processor that waits.
    std::uint64_t palette_syncs() const { return palette_syncs_; }
    std::uint64_t palette_sync_cycles() const { return palette_sync_cycles_; }

    void advance() override;
    void report(BlockStats& stats) const override;

private:
    /// The ring's position until a step, which ends in that cycle, moved it on.
    struct Passed {
        Cycle last_cycle;
        std::uint32_t position;
    };

    Cycle input_since() const override { return idle_ ? kNever : started_ ? 0 : next_word_at(); }
    Cycle next_word_at() const { return (indirect_left_ != 0 ? indirect_ : ring_).next_ready(); }
    std::size_t steps_before(Cycle now) const;
    template <typename Steps>
    Cycle consume(Steps& stage, const DecodeWork& step, Cycle room);
    template <bool kWatched>
    void send_burst();
    bool send(const DecodeWork& step);
    bool fetch(const DecodeWork& step);
    bool start(const DecodeWork& step);
    bool complete(const DecodeWork& step);

    Scheduler& scheduler_;
    Wiring wiring_;
    CommandFifo ring_;
    CommandFifo indirect_;
    TimedGather gather_;
    std::uint32_t ring_position_ = 0;
    WorkQueue<Passed> passed_;
    std::uint32_t indirect_left_ = 0;
    bool on_host_;
    bool started_ = false;  ///< The first step in the queue waits for an answer.
    bool writing_ = false;  ///< The last step waits for finish_write.
    bool idle_ = true;
    Cycle horizon_ = 0;
    bool behind_draw_ = false;  ///< From a draw to the next sync, tokens keep their order by way of the prefetch queue.
    Cycle indices_ready_ = 0;   ///< When the vertex fetcher's pipeline had what the next steps come from.

    std::uint64_t packets_ = 0;
    std::uint64_t calls_ = 0;
    std::uint64_t draws_ = 0;
    std::uint64_t syncs_ = 0;
    std::uint64_t sync_cycles_ = 0;
    std::uint64_t palette_syncs_ = 0;
    std::uint64_t palette_sync_cycles_ = 0;
    Probe packet_probe_;
    Probe opcode_probe_;
    Probe header_probe_;
};

}  // namespace ochre::model
