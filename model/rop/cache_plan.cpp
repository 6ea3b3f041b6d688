#include "model/rop/cache_plan.hpp"

#include <cstring>
#include <utility>

namespace ochre::model {
namespace {

using namespace surface_flags;

constexpr std::size_t kRecordsAtOnce = 128;

/// Writes the steps of a record's tokens, and returns their end. It may write three more.
CacheStep* put(SurfaceWork record, CacheStep* step) {
    *step = record;
    std::fill_n(step + 1, 3, record.flipped(kFourTimes));
    return step + (record.has(kFourTimes) ? 4 : 1);
}

}  // namespace

CachePlan::CachePlan(std::uint32_t lines, std::uint32_t ways) : tags_(lines, ways), slots_(lines) {
    tags = data = steps_.data();
}

/// Each line is read in the cycle before it is written back.
[[gnu::noinline]] void CachePlan::flush() {
    flush_steps.push({FlushStep::Kind::kNothing});
    for (std::uint32_t slot = 0; slot < slots_.size(); ++slot) {
        if ((std::exchange(slots_[slot], 0) & kWrites) != 0) {
            flush_steps.push({FlushStep::Kind::kWriteBack, tags_.line_in(slot)});
        }
    }
    flush_steps.push({FlushStep::Kind::kEnd});
    tags_.clear();
}

/// Keeps the steps that the data stage has yet to take, and returns the place after them.
[[gnu::noinline]] CacheStep* CachePlan::make_room(std::size_t records) {
    const std::size_t kept = tags - data;
    std::memmove(steps_.data(), data, kept * sizeof(CacheStep));
    steps_.resize(std::max(steps_.size(), kept + 5 * records + 1));
    data = steps_.data();
    tags = data + kept;
    return &steps_[kept];
}

OCHRE_KERNEL void CachePlan::extend(WorkQueue<SurfaceWork>& work) {
    const std::span<const SurfaceWork> records = work.first(kRecordsAtOnce);
    CacheStep* step = make_room(records.size());
    const CacheTags::View cache = tags_.view();
    std::uint16_t* const slots = slots_.data();
    std::size_t touches = records.size();
    for (auto record = records.begin(); record != records.end();) {
        const SurfaceWork first = *record++;
        if (!first.has(kTouches)) {
            step = put(first, step);
            --touches;
            if (first.has(kFlushes)) {
                flush();
            }
            continue;
        }
        const std::uint32_t set = cache.set_of(first.line());
        const std::uint32_t reads = first.flags() & kReads;
        std::uint32_t slot = cache.find(set, first.line());
        std::uint32_t state = 0;
        if (slot == CacheTags::kNone) {
            slot = cache.take_slot(set);
            *step++ = CacheStep(kMiss | reads | (slots[slot] & kWrites), std::exchange(cache.tags[slot], first.line()));
        } else if (state = slots[slot]; (reads & ~state) != 0) {
            *step++ = CacheStep(kMiss | kReads, CacheTags::kNone);
        }
        // Records that differ only in whether they write and whether they go on need no other look at the tags.
        CacheStep* const start = step;
        step = put(first, step);
        state |= first.flags();
        if (first.has(kFourTimes)) {
            touches += 3;
        } else {
            std::uint32_t differences = 0;
            for (; record != records.end() && record->equals_but_for(first, kWrites | kForwards); ++record) {
                state |= record->flags();
                differences |= record->flags() ^ first.flags();
                *step++ = *record;
            }
            const bool alike = step - start >= 4 && (differences & kForwards) == 0 && !first.has(kRepeats);
            *start = first.flipped(flag_if(alike, kFourTimes));
        }
        slots[slot] = state;
    }
    *step = CacheStep(kEnd);
    accesses += touches;
    work.pop(records.size());
}

}  // namespace ochre::model
