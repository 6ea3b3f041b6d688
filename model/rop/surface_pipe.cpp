#include "model/rop/surface_pipe.hpp"

namespace ochre::model {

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

bool SurfacePipe::drain(const SurfaceWork& work) {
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
    if (work.hands_over) {
        handover.push(cycle);
    }
    return true;
}

/// Takes a slot for the line, or fetches it, or both, in a cycle of its own.
bool SurfacePipe::miss(const SurfaceWork& work, std::uint32_t& slot) {
    LinkOf<std::uint32_t>& requests = wiring_.reads.requests;
    if (!prefetch_.has_room(tag_stage_) || !misses_.has_room(tag_stage_)) {
        return false;
    }
    Cycle room = std::max(prefetch_.room_at(), misses_.room_at());
    if (work.reads) {
        if (!requests.has_room(tag_stage_) || !misses_.when_free_of(work.line, tag_stage_, room) ||
            !wiring_.writes.requests.when_free_of(work.line, tag_stage_, room)) {
            return false;
        }
        room = std::max(room, requests.room_at());
    }
    const Cycle cycle = tag_stage_.occupy(wiring_.in.ready_at(), 1, room);
    const bool evicts = slot == CacheTags::kNone;
    slot = evicts ? tags_.victim(work.line) : slot;
    misses_.push(cycle, evicts ? tags_.line_in(slot) : CacheTags::kNone);
    prefetch_.push(cycle, {work, slot, evicts, work.reads});
    if (evicts) {
        tags_.insert(work.line);
    }
    if (work.reads) {
        requests.push(cycle, work.line);
        ++counters_.fills;
    }
    filled_[slot] = work.reads ? 1 : 0;
    ++counters_.misses;
    return true;
}

void SurfacePipe::advance_tags() {
    for (; wiring_.in.has_token(tag_stage_); wiring_.work.pop()) {
        const SurfaceWork work = wiring_.work.front();
        if (work.drains) {
            if (!drain(work)) {
                return;
            }
            continue;
        }
        std::uint32_t slot = work.touches ? tags_.find(work.line) : 0;
        if (work.touches && (slot == CacheTags::kNone || (work.reads && filled_[slot] == 0)) && !miss(work, slot)) {
            return;
        }
        if (!prefetch_.has_room(tag_stage_)) {
            return;
        }
        const Cycle cycle = tag_stage_.occupy(wiring_.in.ready_at(), 1, prefetch_.room_at());
        prefetch_.push(cycle, {work, slot});
        if (!work.repeats) {
            wiring_.in.pop(cycle);
        }
        if (work.flushes) {
            tags_.clear();
        }
        counters_.accesses += work.touches ? 1 : 0;
    }
}

/// The old line leaves in the cycle in which the new one is written.
bool SurfacePipe::serve_miss(const Access& access) {
    Line& line = lines_[access.slot];
    Link& answers = wiring_.reads.answers;
    LinkOf<std::uint32_t>& writes = wiring_.writes.requests;
    const bool writes_back = access.evicts && line.dirty;
    if ((access.fills && !answers.has_token(data_stage_)) || (writes_back && !writes.has_room(data_stage_))) {
        return false;
    }
    const Cycle start = std::max(data_stage_.free_at(), prefetch_.ready_at());
    const Cycle cycle = data_stage_.occupy(
        start, 1, 0, std::max(access.fills ? answers.ready_at() : 0, writes_back ? writes.room_at() : 0));
    counters_.miss_cycles += cycle - start;
    if (access.fills) {
        answers.pop(cycle);
    }
    if (writes_back) {
        writes.push(cycle, line.number);
        ++counters_.write_backs;
    }
    if (access.evicts) {
        line = {access.work.line, false};
    }
    misses_.pop(cycle);
    prefetch_.pop(cycle);
    return true;
}

/// Writes back each dirty line, lowest slot first, and sets `written` to the cycle by which memory has them all.
bool SurfacePipe::flush(Cycle& written) {
    LinkOf<std::uint32_t>& writes = wiring_.writes.requests;
    for (; flushed_slots_ < lines_.size(); ++flushed_slots_) {
        Line& line = lines_[flushed_slots_];
        if (line.dirty) {
            if (!writes.has_room(data_stage_)) {
                return false;
            }
            writes.push(data_stage_.occupy(prefetch_.ready_at(), 1, writes.room_at()), line.number);
            line.dirty = false;
            ++counters_.write_backs;
        }
    }
    return writes.when_empty(data_stage_, written);
}

void SurfacePipe::advance_data() {
    while (prefetch_.has_token(data_stage_)) {
        const Access& access = prefetch_.front();
        if (access.evicts || access.fills) {
            if (!serve_miss(access)) {
                return;
            }
            continue;
        }
        const SurfaceWork work = access.work;
        Cycle earliest = 0;
        if ((work.flushes && !flush(earliest)) || (work.forwards && !wiring_.out.has_room(data_stage_))) {
            return;
        }
        flushed_slots_ = 0;
        const Cycle cycle =
            data_stage_.occupy(prefetch_.ready_at(), work.cycles, work.forwards ? wiring_.out.room_at() : 0, earliest);
        lines_[access.slot].dirty |= work.writes;
        if (work.forwards) {
            wiring_.out.push(cycle);
        }
        prefetch_.pop(cycle);
    }
}

void SurfacePipe::report(BlockStats& stats) const {
    stats.stages.insert(stats.stages.end(), {tag_stage_.stats(), data_stage_.stats()});
    stats.queues.insert(stats.queues.end(), {prefetch_.stats(), misses_.stats(), wiring_.out.stats()});
}

}  // namespace ochre::model
