// The timing of one half of the ROP, depth or color: a write-back cache whose tags run ahead of its data.
//
// A line is fetched only when a quad needs its old pixels; otherwise it is taken empty and written back with byte
// enables. A fetch waits while an older copy of its line is still on the way out.
#pragma once

#include "model/memory/cache_tags.hpp"
#include "model/memory/port.hpp"
#include "model/rop/rop_unit.hpp"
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

    const Counters& counters() const { return counters_; }
    void report(BlockStats& stats) const;

private:
    struct Line {
        std::uint32_t number = 0;
        bool dirty = false;
    };

    bool drain(SurfaceWork work);
    bool miss(auto& steps, SurfaceWork work, std::uint32_t& slot);
    bool look_up(auto& steps);
    bool serve_miss(auto& steps, SurfaceWork access);
    bool flush(auto& steps, Cycle& written);
    void advance_tags();
    void advance_data();

    Wiring wiring_;
    CacheTags tags_;
    std::vector<std::uint16_t> filled_;  ///< As the tags see each slot,
    std::vector<Line> lines_;            ///< and as the data does.
    std::uint32_t flushed_slots_ = 0;
    LinkOf<SurfaceWork> prefetch_;
    LinkOf<std::uint32_t> misses_;  ///< The line that each miss evicts.
    MemberStage<&SurfacePipe::advance_tags> tag_stage_;
    MemberStage<&SurfacePipe::advance_data> data_stage_;
    Counters counters_;
};

}  // namespace ochre::model
