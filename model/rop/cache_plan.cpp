#include "model/rop/cache_plan.hpp"

#include <utility>

namespace ochre::model {
namespace {

using namespace surface_flags;

constexpr std::size_t kRecordsAtOnce = 512;
constexpr std::uint32_t kAlone = kRepeats | kDrains | kFlushes | kHandsOver;

}  // namespace

/// `slot` holds the line without its contents, or is kNone.
std::uint32_t CachePlan::take_slot(SurfaceWork access, std::uint32_t slot, CacheRun& run) {
    run.misses = true;
    run.fetched = access.has(kReads) ? access.line() : CacheTags::kNone;
    if (access.has(kReads)) {
        const Clock& safe = safe_from(access.line());
        run.may_race = clock_.misses < safe.misses || clock_.write_backs < safe.write_backs;
    }
    ++clock_.misses;
    if (slot == CacheTags::kNone) {
        slot = tags_.victim(access.line());
        run.evicted = tags_.line_in(slot);
        run.writes_back = std::exchange(slots_[slot].dirty, false);
        tags_.insert(access.line());
        // A write-back can be in the port while as many later ones as fit there, or among the misses, are planned.
        clock_.write_backs += run.writes_back ? 1 : 0;
        Clock& victim = safe_from(run.evicted);
        victim.misses = clock_.misses + max_misses_;
        victim.write_backs =
            run.writes_back ? clock_.write_backs + max_misses_ + structure::kPortDepth : victim.write_backs;
    }
    slots_[slot].filled = access.has(kReads);
    return slot;
}

void CachePlan::flush(CacheRun& run) {
    for (std::uint32_t slot = 0; slot < slots_.size(); ++slot) {
        if (std::exchange(slots_[slot].dirty, false)) {
            flushed_lines.push(tags_.line_in(slot));
            ++run.flushed;
        }
    }
    tags_.clear();
}

OCHRE_KERNEL void CachePlan::extend(WorkQueue<SurfaceWork>& work) {
    const std::size_t count = std::min(work.size(), kRecordsAtOnce);
    CacheRun* run = nullptr;
    for (std::size_t i = 0; i < count;) {
        // A group is records that differ only in whether they write and whether they go on.
        const SurfaceWork first = work[i];
        const std::size_t most = first.has(kAlone) ? 1 : std::min<std::size_t>(count - i, CacheRun::kMostTokens);
        std::uint32_t tokens = 0;
        std::uint32_t forwards = 0;
        bool writes = false;
        for (SurfaceWork next = first; next.equals_but_for(first, kWrites | kForwards); next = work[i + tokens]) {
            forwards |= static_cast<std::uint32_t>(next.has(kForwards)) << tokens;
            writes |= next.has(kWrites);
            if (++tokens == most) {
                break;
            }
        }
        i += tokens;

        std::uint32_t slot = first.has(kTouches) ? tags_.find(first.line()) : 0;
        const bool misses = slot == CacheTags::kNone || (first.has(kReads) && !slots_[slot].filled);
        if (run == nullptr || misses || first.has(kAlone) || run->flags != 0 || run->cycles_each != first.cycles() ||
            run->tokens + tokens > CacheRun::kMostTokens) {
            runs.push({});
            run = &runs.back();
            run->flags = first.flags() & kAlone;
            run->cycles_each = first.cycles();
        }
        if (misses) {
            slot = take_slot(first, slot, *run);
        } else if (first.has(kFlushes)) {
            flush(*run);
        }
        slots_[slot].dirty |= writes;
        run->forwards |= forwards << run->tokens;
        run->tokens += tokens;
        accesses += first.has(kTouches) ? tokens : 0;
    }
    work.pop(count);
}

}  // namespace ochre::model
