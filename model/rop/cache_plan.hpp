// What a write-back cache of the ROP will do. That follows from the order of its accesses alone, so it is worked out
// ahead, in long runs, and the timed stages only give it cycles.
//
// A line is fetched only when a quad needs its old pixels; otherwise it is taken empty and written back with byte
// enables.
#pragma once

#include "model/common/work_queue.hpp"
#include "model/memory/cache_tags.hpp"
#include "model/rop/pass.hpp"
#include "model/timing/structure.hpp"

namespace ochre::model {

/// Perhaps a miss, and then a run of tokens that are alike.
struct CacheRun {
    static constexpr std::uint32_t kMostTokens = 32;

    std::uint32_t fetched = CacheTags::kNone;  ///< The line that the miss reads, if any,
    std::uint32_t evicted = CacheTags::kNone;  ///< and the one whose slot it takes.
    std::uint32_t forwards = 0;                ///< A bit for each token that goes on, the first lowest.
    std::uint32_t flushed = 0;                 ///< Lines that a flush writes back before its token.
    std::uint16_t flags = 0;                   ///< Those of SurfaceWork that make a token a run of its own.
    std::uint8_t tokens = 0;
    std::uint8_t cycles_each = 1;
    bool misses = false;
    bool writes_back = false;
    bool may_race = false;  ///< The fetched line may have been evicted so lately that it is still on its way out.
};

class CachePlan {
public:
    CachePlan(std::uint32_t lines, std::uint32_t ways, std::uint32_t max_misses)
        : tags_(lines, ways), slots_(lines), max_misses_(max_misses) {}

    /// Turns some of the work into runs.
    void extend(WorkQueue<SurfaceWork>& work);

    WorkQueue<CacheRun> runs;
    WorkQueue<std::uint32_t> flushed_lines;  ///< Of each flush, lowest slot first.
    std::uint64_t accesses = 0;

private:
    struct Slot {
        bool filled = false;
        bool dirty = false;
    };

    /// The numbers of misses and of write-backs so far.
    struct Clock {
        std::uint64_t misses = 0;
        std::uint64_t write_backs = 0;
    };

    Clock& safe_from(std::uint32_t line) { return safe_from_[line % safe_from_.size()]; }
    std::uint32_t take_slot(SurfaceWork access, std::uint32_t slot, CacheRun& run);
    void flush(CacheRun& run);

    CacheTags tags_;
    std::vector<Slot> slots_;
    std::uint32_t max_misses_;
    Clock clock_;
    std::array<Clock, 256> safe_from_{};  ///< When the lines with each hash have surely left both queues.
};

}  // namespace ochre::model
