// The timing of one half of the ROP, depth or color: a write-back cache whose tags run ahead of its data.
//
// A miss takes a cycle of its own in both stages. A fetch waits while an older copy of its line is still on the way
// out.
#pragma once

#include "model/memory/port.hpp"
#include "model/rop/cache_plan.hpp"
#include "model/rop/rop_unit.hpp"
#include "model/timing/steps.hpp"
#include "model/timing/timed_block.hpp"

namespace ochre::model {

class SurfacePipe {
public:
    struct Names {
        std::string_view tags;
        std::string_view data;
        std::string_view prefetch;
        std::string_view misses;
    };

    struct Wiring {
        Link& in;
        Link& out;
        MemoryPort& reads;
        MemoryPort& writes;
        WorkQueue<SurfaceWork>& work;
        SurfacePipe* later;  ///< The half that must be empty as well before a register changes.
        Link& handover;      ///< From the ROP's depth half to the early test, which has no `later`.
    };

    struct Counters {
        std::uint64_t accesses = 0;
        std::uint64_t misses = 0;
        std::uint64_t fills = 0;
        std::uint64_t write_backs = 0;
        std::uint64_t miss_cycles = 0;
    };

    SurfacePipe(Scheduler& scheduler, const Config::Rop& config, std::uint32_t cache_kib, Names names, Wiring wiring);

    Counters counters() const;
    void report(BlockStats& stats) const;

private:
    /// How far a stage is into the run that it is at.
    struct Progress {
        bool past_miss = false;
        std::uint32_t lines_flushed = 0;
        std::uint32_t tokens = 0;
    };

    bool drain(const CacheRun& run);
    bool request_miss(Steps& steps, const CacheRun& run);
    const CacheRun* look_up(Steps& steps);
    bool serve_miss(Steps& steps, const CacheRun& run);
    bool flush(Steps& steps, const CacheRun& run, Cycle& written);
    bool serve(Steps& steps, const CacheRun& run);
    void advance_tags();
    void advance_data();

    Wiring wiring_;
    CachePlan plan_;              ///< The data stage is at its first run,
    std::size_t tags_ahead_ = 0;  ///< and the tags so many further.
    Progress tag_progress_;
    Progress data_progress_;
    Link prefetch_;
    LinkOf<std::uint32_t> misses_;  ///< The line that each miss evicts.
    MemberStage<&SurfacePipe::advance_tags> tag_stage_;
    MemberStage<&SurfacePipe::advance_data> data_stage_;
    Counters counters_;
};

}  // namespace ochre::model
