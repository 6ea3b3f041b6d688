#include "model/rop/surface_pipe.hpp"

namespace ochre::model {

using namespace surface_flags;

SurfacePipe::SurfacePipe(Scheduler& scheduler, const Config::Rop& config, std::uint32_t cache_kib, Names names,
                         Wiring wiring)
    : wiring_(wiring),
      plan_(cache_kib * 1024 / hw::kLineBytes, config.cache_ways, config.max_misses),
      prefetch_(scheduler, "rop", names.prefetch, config.prefetch_depth, structure::kAddressLatency),
      misses_(scheduler, "rop", names.misses, config.max_misses),
      tag_stage_(*this, scheduler, "rop", names.tags, wiring_.in),
      data_stage_(*this, scheduler, "rop", names.data, prefetch_) {}

bool SurfacePipe::drain(const CacheRun& run) {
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
    if ((run.flags & kHandsOver) != 0) {
        handover.push(cycle);
    }
    return true;
}

bool SurfacePipe::request_miss(Steps& steps, const CacheRun& run) {
    LinkOf<std::uint32_t>& requests = wiring_.reads.requests;
    const bool fetches = run.fetched != CacheTags::kNone;
    if (!steps.has_room() || !misses_.has_room(tag_stage_)) {
        return false;
    }
    Cycle room = misses_.room_at();
    if (fetches) {
        if (!requests.has_room(tag_stage_) ||
            (run.may_race && (!misses_.when_free_of(run.fetched, tag_stage_, room) ||
                              !wiring_.writes.requests.when_free_of(run.fetched, tag_stage_, room)))) {
            return false;
        }
        room = std::max(room, requests.room_at());
    }
    const Cycle cycle = steps.step(1, false, true, room);
    misses_.push(cycle, run.evicted);
    if (fetches) {
        requests.push(cycle, run.fetched);
        ++counters_.fills;
    }
    ++counters_.misses;
    return true;
}

/// Returns the run that it has come to if that drains the pipeline, and null if it is stuck.
const CacheRun* SurfacePipe::look_up(Steps& steps) {
    for (Progress& progress = tag_progress_; steps.has_token(); progress = {}, ++tags_ahead_) {
        if (tags_ahead_ == plan_.runs.size()) [[unlikely]] {
            plan_.extend(wiring_.work);
        }
        const CacheRun& run = plan_.runs[tags_ahead_];
        if (run.misses && !progress.past_miss && !request_miss(steps, run)) {
            return nullptr;
        }
        progress.past_miss = true;
        if ((run.flags & (kDrains | kRepeats)) == 0) [[likely]] {
            progress.tokens = run.tokens - steps.pass_on(run.tokens - progress.tokens);
            if (progress.tokens != run.tokens) {
                return nullptr;
            }
        } else if ((run.flags & kDrains) != 0) {
            return &run;
        } else if (steps.has_room()) {
            steps.step(1, false, true);
        } else {
            return nullptr;
        }
    }
    return nullptr;
}

[[gnu::flatten]] void SurfacePipe::advance_tags() {
    Steps steps(tag_stage_, wiring_.in, prefetch_);
    while (const CacheRun* run = look_up(steps)) {
        if (!drain(*run)) {
            return;
        }
        tag_progress_ = {};
        ++tags_ahead_;
    }
}

/// The old line leaves in the cycle in which the new one is written.
bool SurfacePipe::serve_miss(Steps& steps, const CacheRun& run) {
    Link& answers = wiring_.reads.answers;
    LinkOf<std::uint32_t>& writes = wiring_.writes.requests;
    const bool fetches = run.fetched != CacheTags::kNone;
    if ((fetches && !answers.has_token(data_stage_)) || (run.writes_back && !writes.has_room(data_stage_))) {
        return false;
    }
    const Cycle start = steps.start();
    const Cycle cycle = steps.step(1, true, false, 0,
                                   std::max(fetches ? answers.ready_at() : 0, run.writes_back ? writes.room_at() : 0));
    counters_.miss_cycles += cycle - start;
    if (fetches) {
        answers.pop(cycle);
    }
    if (run.writes_back) {
        writes.push(cycle, run.evicted);
        ++counters_.write_backs;
    }
    misses_.pop(cycle);
    return true;
}

/// Writes back the dirty lines, and sets `written` to the cycle by which memory has them all.
bool SurfacePipe::flush(Steps& steps, const CacheRun& run, Cycle& written) {
    LinkOf<std::uint32_t>& writes = wiring_.writes.requests;
    for (; data_progress_.lines_flushed < run.flushed; ++data_progress_.lines_flushed) {
        if (!writes.has_room(data_stage_)) {
            return false;
        }
        writes.push(steps.step(1, false, false, writes.room_at()), plan_.flushed_lines.front());
        plan_.flushed_lines.pop();
        ++counters_.write_backs;
    }
    return writes.when_empty(data_stage_, written);
}

/// Returns true if the run is done.
bool SurfacePipe::serve(Steps& steps, const CacheRun& run) {
    Progress& progress = data_progress_;
    if (run.misses && !progress.past_miss && !serve_miss(steps, run)) {
        return false;
    }
    progress.past_miss = true;
    Cycle earliest = 0;
    if ((run.flags & (kDrains | kFlushes)) != 0) [[unlikely]] {
        if ((run.flags & kDrains) != 0) {
            return true;  // That token ended at the tags.
        }
        if (!flush(steps, run, earliest)) {
            return false;
        }
    }
    const std::uint32_t cycles = run.cycles_each;
    const std::uint32_t end = std::min<std::uint32_t>(run.tokens, progress.tokens + steps.tokens());
    std::uint32_t token = progress.tokens;
    for (const std::uint32_t forwards = run.forwards; token < end; ++token) {
        const bool sends = (forwards >> token & 1) != 0;
        if (sends && !steps.has_room()) {
            break;
        }
        steps.step(cycles, true, sends, 0, earliest);
    }
    progress.tokens = token;
    if (token != run.tokens) {
        steps.has_token();  // If that is what it lacks, the stage is woken.
    }
    return token == run.tokens;
}

[[gnu::flatten]] void SurfacePipe::advance_data() {
    Steps steps(data_stage_, prefetch_, wiring_.out);
    while (steps.has_token() && serve(steps, plan_.runs.front())) {
        plan_.runs.pop();
        --tags_ahead_;
        data_progress_ = {};
    }
}

SurfacePipe::Counters SurfacePipe::counters() const {
    Counters all = counters_;
    all.accesses = plan_.accesses;
    return all;
}

void SurfacePipe::report(BlockStats& stats) const {
    stats.stages.insert(stats.stages.end(), {tag_stage_.stats(), data_stage_.stats()});
    stats.queues.insert(stats.queues.end(), {prefetch_.stats(), misses_.stats(), wiring_.out.stats()});
}

}  // namespace ochre::model
