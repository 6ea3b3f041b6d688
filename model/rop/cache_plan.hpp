// What a write-back cache of the ROP will do. That follows from the order of its accesses alone, so it is worked out
// ahead, and the timed stages only give it cycles.
//
// A line is fetched only when a quad needs its old pixels; otherwise it is taken empty and written back with byte
// enables.
#pragma once

#include "model/memory/cache_tags.hpp"
#include "model/rop/pass.hpp"
#include "model/tokens/work_queue.hpp"

namespace ochre::model {

/// What the tag stage, and later the data stage, does in one step: a token's record, or a miss. A miss names the line
/// that it evicts, or kNone, with kWrites if that is dirty, and has kReads if it fetches the line of the next step.
/// A token with kFourTimes is the first of four steps that are alike.
using CacheStep = SurfaceWork;

/// What the data stage does in one cycle of a flush, or of the fast clear after it.
struct FlushStep {
    enum class Kind : std::uint8_t { kNothing, kWriteBack, kClear, kEnd };

    Kind kind = Kind::kEnd;
    std::uint32_t line = 0;
    std::uint32_t value = 0;  ///< Of a clear.
};

class CachePlan {
public:
    static constexpr std::uint32_t kMiss = 1 << 10;
    static constexpr std::uint32_t kEnd = 1 << 11;  ///< No step is planned from here on.

    CachePlan(std::uint32_t lines, std::uint32_t ways);

    /// Turns some of the work into steps, once `tags` has come to the end of them.
    void extend(WorkQueue<SurfaceWork>& work);

    /// The next step of each stage.
    const CacheStep* tags = nullptr;
    const CacheStep* data = nullptr;

    WorkQueue<FlushStep> flush_steps;  ///< Those of each flush, and then kEnd.
    std::uint64_t accesses = 0;

private:
    void flush();
    CacheStep* make_room(std::size_t records);

    CacheTags tags_;
    std::vector<std::uint16_t> slots_;  ///< Each has kReads if its line was fetched, and kWrites if it is dirty.
    std::vector<CacheStep> steps_{CacheStep(kEnd)};
};

}  // namespace ochre::model
