#include "model/rop/surface_pipe.hpp"

#include "model/timing/steps.hpp"

namespace ochre::model {

using enum SurfaceWork::Flag;

SurfacePipe::SurfacePipe(Scheduler& scheduler, const Config::Rop& config, std::uint32_t cache_kib, Names names,
                         Wiring wiring)
    : wiring_(wiring),
      tags_(cache_kib * 1024 / hw::kLineBytes, config.cache_ways),
      filled_(tags_.slots()),
      lines_(tags_.slots()),
      prefetch_(scheduler, "rop", names.prefetch, config.prefetch_depth, structure::kAddressLatency),
      misses_(scheduler, "rop", names.misses, config.max_misses),
      tag_stage_(*this, scheduler, "rop", names.tags),
      data_stage_(*this, scheduler, "rop", names.data) {}

bool SurfacePipe::drain(SurfaceWork work) {
    Link& handover = wiring_.handover;
    if (wiring_.later == nullptr) {
        if (!handover.has_token(tag_stage_)) {
            return false;
        }
        const Cycle cycle = tag_stage_.occupy(wiring_.in.ready_at(), 1, 0, handover.ready_at());
        handover.pop(cycle);
        wiring_.in.pop(cycle);
        return true;
    }
    Cycle drained = 0;
    if (!prefetch_.when_empty(tag_stage_, drained) || !wiring_.out.when_empty(tag_stage_, drained) ||
        !wiring_.later->prefetch_.when_empty(tag_stage_, drained)) {
        return false;
    }
    const Cycle cycle = tag_stage_.occupy(wiring_.in.ready_at(), 1, 0, drained);
    wiring_.in.pop(cycle);
    if (work.has(kHandsOver)) {
        handover.push(cycle);
    }
    return true;
}

/// Takes a slot for the line, or fetches it, or both, in a cycle of its own.
bool SurfacePipe::miss(auto& steps, SurfaceWork work, std::uint32_t& slot) {
    LinkOf<std::uint32_t>& requests = wiring_.reads.requests;
    const std::uint32_t line = work.line();
    const bool fills = work.has(kReads);
    if (!misses_.has_room(tag_stage_)) {
        return false;
    }
    Cycle room = misses_.room_at();
    if (fills) {
        if (!requests.has_room(tag_stage_) || !misses_.when_free_of(line, tag_stage_, room) ||
            !wiring_.writes.requests.when_free_of(line, tag_stage_, room)) {
            return false;
        }
        room = std::max(room, requests.room_at());
    }
    const bool evicts = slot == CacheTags::kNone;
    slot = evicts ? tags_.victim(line) : slot;
    prefetch_.payloads()[steps.out_place()] = work.in_slot(slot, flag_if(evicts, kEvicts) | flag_if(fills, kFills));
    const Cycle cycle = steps.step(1, false, true, room);
    misses_.push(cycle, evicts ? tags_.line_in(slot) : CacheTags::kNone);
    if (evicts) {
        tags_.insert(line);
    }
    if (fills) {
        requests.push(cycle, line);
        ++counters_.fills;
    }
    filled_[slot] = fills ? 1 : 0;
    ++counters_.misses;
    return true;
}

/// Returns true if it has come to a token that drains the pipeline.
bool SurfacePipe::look_up(auto& steps) {
    SurfaceWork* const sent = prefetch_.payloads();
    for (WorkQueue<SurfaceWork>& queue = wiring_.work; steps.has_token(); queue.pop()) {
        const SurfaceWork work = queue.front();
        if (work.has(kDrains) || !steps.has_room()) {
            return work.has(kDrains);
        }
        std::uint32_t slot = 0;
        if (work.has(kTouches)) {
            slot = tags_.find(work.line());
            const bool ready = slot != CacheTags::kNone && (!work.has(kReads) || filled_[slot] != 0);
            if (!ready && (!miss(steps, work, slot) || !steps.has_room())) {
                return false;
            }
            ++counters_.accesses;
        } else if (work.has(kFlushes)) {
            tags_.clear();
        }
        sent[steps.out_place()] = work.in_slot(slot);
        steps.step(1, !work.has(kRepeats), true);
    }
    return false;
}

[[gnu::flatten]] void SurfacePipe::advance_tags() {
    while (Steps::run(tag_stage_, wiring_.in, prefetch_, [this](auto& steps) { return look_up(steps); }) &&
           drain(wiring_.work.front())) {
        wiring_.work.pop();
    }
}

/// The old line leaves in the cycle in which the new one is written.
bool SurfacePipe::serve_miss(auto& steps, SurfaceWork access) {
    Line& line = lines_[access.slot()];
    Link& answers = wiring_.reads.answers;
    LinkOf<std::uint32_t>& writes = wiring_.writes.requests;
    const bool fills = access.has(kFills);
    const bool writes_back = access.has(kEvicts) && line.dirty;
    if ((fills && !answers.has_token(data_stage_)) || (writes_back && !writes.has_room(data_stage_))) {
        return false;
    }
    const Cycle start = steps.start();
    const Cycle cycle =
        steps.step(1, true, false, 0, std::max(fills ? answers.ready_at() : 0, writes_back ? writes.room_at() : 0));
    counters_.miss_cycles += cycle - start;
    if (fills) {
        answers.pop(cycle);
    }
    if (writes_back) {
        writes.push(cycle, line.number);
        ++counters_.write_backs;
    }
    if (access.has(kEvicts)) {
        line = {access.line(), false};
    }
    misses_.pop(cycle);
    return true;
}

/// Writes back each dirty line, lowest slot first, and sets `written` to the cycle by which memory has them all.
bool SurfacePipe::flush(auto& steps, Cycle& written) {
    LinkOf<std::uint32_t>& writes = wiring_.writes.requests;
    for (; flushed_slots_ < lines_.size(); ++flushed_slots_) {
        Line& line = lines_[flushed_slots_];
        if (line.dirty) {
            if (!writes.has_room(data_stage_)) {
                return false;
            }
            writes.push(steps.step(1, false, false, writes.room_at()), line.number);
            line.dirty = false;
            ++counters_.write_backs;
        }
    }
    if (!writes.when_empty(data_stage_, written)) {
        return false;
    }
    flushed_slots_ = 0;
    return true;
}

[[gnu::flatten]] void SurfacePipe::advance_data() {
    Steps::run(data_stage_, prefetch_, wiring_.out, [this](auto& steps) {
        const SurfaceWork* const taken = prefetch_.payloads();
        while (steps.has_token()) {
            const SurfaceWork access = taken[steps.in_place()];
            if (access.has(kEvicts | kFills)) {
                if (!serve_miss(steps, access)) {
                    return;
                }
                continue;
            }
            Cycle earliest = 0;
            if ((access.has(kFlushes) && !flush(steps, earliest)) || (access.has(kForwards) && !steps.has_room())) {
                return;
            }
            lines_[access.slot()].dirty |= access.has(kWrites);
            steps.step(access.cycles(), true, access.has(kForwards), 0, earliest);
        }
    });
}

void SurfacePipe::report(BlockStats& stats) const {
    stats.stages.insert(stats.stages.end(), {tag_stage_.stats(), data_stage_.stats()});
    stats.queues.insert(stats.queues.end(), {prefetch_.stats(), misses_.stats(), wiring_.out.stats()});
}

}  // namespace ochre::model
