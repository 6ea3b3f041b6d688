// The timing of the vertex fetcher's second half: the lines that are on their way, and the stage that waits for them.
#pragma once

#include "model/cmdproc/decode_work.hpp"
#include "model/host_bus/timed_host_bus.hpp"
#include "model/memory/port.hpp"
#include "model/tokens/work_queue.hpp"

namespace ochre::model {

/// The decoder looks tags up a whole prefetch queue ahead of this stage, which hides the latency of memory and the bus.
/// The stage takes an entry each cycle, and sends its token in the next, after the cache's RAM has been read.
class TimedGather final : public Stage {
public:
    TimedGather(Scheduler& scheduler, const Config& config, TimedHostBus& bus, MemoryPort& port, Link& out);

    // The decoder's side. As with a link, false means that the answer is not known yet, and `cycle` is raised.

    /// The first cycle in which a step has room for its entry and its request.
    bool when_room(const DecodeWork& step, const Stage& decoder, Cycle& cycle);
    void accept(const DecodeWork& step, Cycle cycle);

    /// Takes the oldest line of indices.
    bool when_indices(const Stage& decoder, Cycle& cycle) { return when_arrived(kIndices, decoder, cycle); }

    void advance() override;

    /// Adds the stage, its queues and its counters.
    void report(BlockStats& stats) const;

private:
    /// Each has a FIFO of lines, as the bus and memory answer in their own time.
    enum Source : std::uint8_t { kIndices, kHostArrays, kDeviceArrays, kSources };

    struct Entry {
        bool misses;
        bool sends;
        Source source;
    };

    void ask(const DecodeWork& step, Source source, Cycle cycle);
    bool when_arrived(Source source, const Stage& stage, Cycle& cycle);

    TimedHostBus& bus_;
    MemoryPort& port_;
    Link& out_;
    bool on_host_;
    LinkOf<Entry> prefetch_;
    Link misses_;
    std::array<WorkQueue<Cycle>, kSources> arrivals_;
    WorkQueue<Source> port_readers_;  ///< Of the requests whose answers are not among the arrivals yet.
    bool holds_token_ = false;
    Cycle sent_at_ = 0;  ///< Of the last token.

    std::uint64_t vertices_ = 0;
    std::uint64_t reused_ = 0;
    std::uint64_t lines_ = 0;
};

}  // namespace ochre::model
