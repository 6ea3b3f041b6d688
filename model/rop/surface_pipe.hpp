// The timing of one half of the ROP, depth or color: a write-back cache whose tags run ahead of its data.
//
// A miss takes a cycle of its own in both stages. A fetch waits while an older copy of its line is still on the way
// out, and a token that flushes keeps the tag stage until it has left the data stage.
#pragma once

#include "model/memory/port.hpp"
#include "model/rop/cache_plan.hpp"
#include "model/rop/recent_lines.hpp"
#include "model/rop/rop_unit.hpp"
#include "model/timing/timed_block.hpp"

namespace ochre::model {

class SurfacePipe {
public:
    struct Names {
        std::string_view arrivals;  ///< The queue that it has before its tags; none if its input is that queue.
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
        WorkQueue<FlushStep>& clears;
        Link& handover;  ///< From the ROP's depth half to the early test, which has no later half.
    };

    struct Counters {
        std::uint64_t accesses = 0;
        std::uint64_t misses = 0;
        std::uint64_t fills = 0;
        std::uint64_t write_backs = 0;
        std::uint64_t miss_cycles = 0;
    };

    SurfacePipe(Scheduler& scheduler, const Config::Rop& config, std::uint32_t cache_kib, Names names, Wiring wiring);

    /// Makes `later` the half that this one sends to.
    void send_to(SurfacePipe& later);

    Counters counters() const;
    void report(BlockStats& stats) const;

private:
    static constexpr std::uint32_t kMiss = CachePlan::kMiss;

    // Steps with these need more than a burst holds.
    static constexpr std::uint32_t kEndsTagBurst = surface_flags::kDrains | CachePlan::kEnd;
    static constexpr std::uint32_t kEndsDataBurst = kEndsTagBurst | surface_flags::kFlushes;

    // Steps return false if they cannot be taken yet. Their arguments are the parts that a burst holds.
    template <typename Tags, typename Out>
    bool request_miss(const CacheStep* step, Tags& tags, Cycle arrival, Out& prefetch);
    template <typename Tags, typename In, typename Out>
    bool look_up(const CacheStep*& step, Tags& tags, In& in, Out& prefetch);
    template <typename Data, typename In>
    bool serve_miss(CacheStep step, Data& data, In& prefetch);
    template <typename Data, typename In, typename Out>
    bool serve_token(const CacheStep*& step, Data& data, In& prefetch, Out& out);
    template <typename Data, typename In, typename Out>
    bool serve(const CacheStep*& step, Data& data, In& prefetch, Out& out);

    template <bool kWatched>
    void tag_burst();
    template <bool kWatched>
    void data_burst();
    template <bool kWatched>
    void joint_burst();

    void write(Cycle cycle, std::uint32_t line);
    void write_back(Cycle cycle, std::uint32_t line);
    bool drain(const CacheStep& step);
    bool take_steps(WorkQueue<FlushStep>& steps);
    bool flush(bool clears);
    bool rare_tag_step();
    bool rare_data_step();
    void advance_tags();
    void advance_data();
    void advance_jointly();

    Wiring wiring_;
    SurfacePipe* later_ = nullptr;
    SurfacePipe* earlier_ = nullptr;
    CachePlan plan_;
    std::uint32_t fill_cycles_ = 1;
    std::uint32_t blend_cycles_;
    std::optional<Link> arrivals_;
    Books intake_;  ///< Moves a token each cycle from the input to `arrivals_`.
    Link& to_tags_;
    Link prefetch_;
    Link misses_;
    RecentLines evicted_;  ///< By the misses.
    RecentLines written_back_;
    MemberStage<&SurfacePipe::advance_tags> tag_stage_;
    MemberStage<&SurfacePipe::advance_data> data_stage_;
    Counters counters_;
};

}  // namespace ochre::model
