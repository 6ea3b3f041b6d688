#include "model/rop/surface_pipe.hpp"

#include "model/timing/steps.hpp"

namespace ochre::model {

using namespace surface_flags;

SurfacePipe::SurfacePipe(Scheduler& scheduler, const Config::Rop& config, std::uint32_t cache_kib, Names names,
                         Wiring wiring)
    : wiring_(wiring),
      plan_(cache_kib * 1024 / hw::kLineBytes, config.cache_ways),
      prefetch_(scheduler, "rop", names.prefetch, config.prefetch_depth, structure::kRopAddressLatency),
      misses_(scheduler, "rop", names.misses, config.max_misses),
      evicted_(misses_, misses_.capacity()),
      written_back_(wiring_.writes.requests, MemoryPort::kRememberedLinkfuls * structure::kPortDepth),
      tag_stage_(*this, scheduler, "rop", names.tags, wiring_.in),
      data_stage_(*this, scheduler, "rop", names.data, prefetch_) {}

void SurfacePipe::send_to(SurfacePipe& later) {
    later_ = &later;
    later.earlier_ = this;
    wiring_.out.allow_bursts_of(prefetch_.capacity());
}

template <typename Tags, typename Out>
bool SurfacePipe::request_miss(const CacheStep* step, Tags& tags, Cycle arrival, Out& prefetch) {
    LinkOf<std::uint32_t>& requests = wiring_.reads.requests;
    const bool fetches = step->has(kReads);
    const std::uint32_t fetched = step[1].line();
    if ((fetches && !requests.has_room(tag_stage_)) || !misses_.has_room(tag_stage_)) {
        return false;
    }
    Cycle room = std::max(misses_.room_at(), prefetch.room_at());
    if (fetches) {
        if (!evicted_.when_free_of(fetched, tag_stage_, room) ||
            !written_back_.when_free_of(fetched, tag_stage_, room)) {
            return false;
        }
        room = std::max(room, requests.room_at());
    }
    const Cycle cycle = tags.occupy(arrival, 1, room);
    prefetch.push(cycle);
    misses_.push(cycle);
    evicted_.add(step->line());
    if (fetches) {
        requests.push(cycle, fetched);
        ++counters_.fills;
    }
    ++counters_.misses;
    return true;
}

template <typename Tags, typename In, typename Out>
bool SurfacePipe::look_up(const CacheStep*& step, Tags& tags, In& in, Out& prefetch) {
    if (in.empty() || prefetch.full()) {
        return false;
    }
    if (step->has(kFourTimes) && in.holds(4) && prefetch.has_places(4)) {
        pass_on<4>(tags, 1, in, prefetch);
        step += 3;
    } else if (!step->has(kMiss | kRepeats | kEndsTagBurst)) {
        pass_on<1>(tags, 1, in, prefetch);
    } else if (step->has(kRepeats)) {
        prefetch.push(tags.occupy(in.ready_at(), 1, prefetch.room_at()));  // The quad stays for its second target.
    } else if (!step->has(kMiss) || !request_miss(step, tags, in.ready_at(), prefetch)) {
        return false;
    }
    ++step;
    return true;
}

void SurfacePipe::write_back(Cycle cycle, std::uint32_t line) {
    wiring_.writes.requests.push(cycle, line);
    written_back_.add(line);
    ++counters_.write_backs;
}

/// The old line leaves in the cycle in which the new one is written.
template <typename Data, typename In>
bool SurfacePipe::serve_miss(CacheStep step, Data& data, In& prefetch) {
    Link& answers = wiring_.reads.answers;
    Link& writes = wiring_.writes.requests;
    const bool fetches = step.has(kReads);
    const bool writes_back = step.has(kWrites);
    if ((fetches && !answers.has_token(data_stage_)) || (writes_back && !writes.has_room(data_stage_))) {
        return false;
    }
    const Cycle start = std::max(data.free_at(), prefetch.ready_at());
    const Cycle cycle =
        data.occupy(start, 1, 0, std::max(fetches ? answers.ready_at() : 0, writes_back ? writes.room_at() : 0));
    counters_.miss_cycles += cycle - start;
    prefetch.pop(cycle);
    if (fetches) {
        answers.pop(cycle);
    }
    if (writes_back) {
        write_back(cycle, step.line());
    }
    misses_.pop(cycle);
    return true;
}

template <typename Data, typename In, typename Out>
bool SurfacePipe::serve_token(const CacheStep*& step, Data& data, In& prefetch, Out& out) {
    if (step->has(kForwards)) {
        if (out.full()) {
            return false;
        }
        pass_on<1>(data, step->cycles(), prefetch, out);
    } else if (step->has(kFourTimes) && prefetch.holds(4)) {
        take<4>(data, step->cycles(), prefetch);
        step += 3;
    } else {
        take<1>(data, step->cycles(), prefetch);
    }
    ++step;
    return true;
}

template <typename Data, typename In, typename Out>
bool SurfacePipe::serve(const CacheStep*& step, Data& data, In& prefetch, Out& out) {
    if (prefetch.empty()) {
        return false;
    }
    if (!step->has(kMiss | kEndsDataBurst)) {
        return serve_token(step, data, prefetch, out);
    }
    if (!step->has(kMiss) || !serve_miss(*step, data, prefetch)) {
        return false;
    }
    ++step;
    return true;
}

template <bool kWatched>
void SurfacePipe::tag_burst() {
    Held<kWatched, Occupancy> tags(tag_stage_);
    Held<kWatched, Link> in(wiring_.in);
    Held<kWatched, Link> prefetch(prefetch_);
    const CacheStep* step = plan_.tags;
    while (look_up(step, tags, in, prefetch)) {
    }
    plan_.tags = step;
}

template <bool kWatched>
void SurfacePipe::data_burst() {
    Held<kWatched, Occupancy> data(data_stage_);
    Held<kWatched, Link> prefetch(prefetch_);
    Held<kWatched, Link> out(wiring_.out);
    const CacheStep* step = plan_.data;
    while (serve(step, data, prefetch, out)) {
    }
    plan_.data = step;
}

/// The queue from this half's data to the later half's tags is so short that the two can only go in step.
template <bool kWatched>
void SurfacePipe::joint_burst() {
    SurfacePipe& later = *later_;
    Held<kWatched, Occupancy> data(data_stage_);
    Held<kWatched, Occupancy> tags(later.tag_stage_);
    Held<kWatched, Link> prefetch(prefetch_);
    Held<kWatched, Link> survivors(wiring_.out);
    Held<kWatched, Link> later_prefetch(later.prefetch_);
    const CacheStep* data_step = plan_.data;
    const CacheStep* tag_step = later.plan_.tags;
    do {
        while (later.look_up(tag_step, tags, survivors, later_prefetch)) {
        }
    } while (serve(data_step, data, prefetch, survivors));
    plan_.data = data_step;
    later.plan_.tags = tag_step;
}

bool SurfacePipe::drain(const CacheStep& step) {
    Link& handover = wiring_.handover;
    if (later_ == nullptr) {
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
        !later_->prefetch_.when_empty(tag_stage_, drained)) {
        return false;
    }
    const Cycle cycle = tag_stage_.occupy(wiring_.in.ready_at(), 1, 0, drained);
    wiring_.in.pop(cycle);
    if (step.has(kHandsOver)) {
        handover.push(cycle);
    }
    plan_.data = &step + 1;
    return true;
}

/// Deals with what ended a burst. Returns false if the stage is stuck; it will then be woken.
bool SurfacePipe::rare_tag_step() {
    Link& in = wiring_.in;
    if (earlier_ != nullptr ? in.empty() : !in.has_token(tag_stage_)) {
        return false;
    }
    const CacheStep& step = *plan_.tags;
    if (step.has(CachePlan::kEnd)) {
        plan_.extend(wiring_.work);
        return true;
    }
    if (step.has(kDrains)) {
        const bool drained = drain(step);
        plan_.tags += drained ? 1 : 0;
        return drained;
    }
    prefetch_.has_room(tag_stage_);  // Either it has none, and wakes the stage, or a miss waits.
    return false;
}

/// Writes back the dirty lines, and waits until memory has them all.
bool SurfacePipe::flush() {
    Link& writes = wiring_.writes.requests;
    for (WorkQueue<std::uint32_t>& lines = plan_.flushed_lines; lines.front() != CacheTags::kNone; lines.pop()) {
        if (!writes.has_room(data_stage_)) {
            return false;
        }
        write_back(data_stage_.occupy(prefetch_.ready_at(), 1, writes.room_at()), lines.front());
    }
    Cycle written = 0;
    if (!writes.when_empty(data_stage_, written)) {
        return false;
    }
    data_stage_.occupy(prefetch_.ready_at(), 0, 0, written);
    return true;
}

/// As rare_tag_step.
bool SurfacePipe::rare_data_step() {
    if (!prefetch_.has_token(data_stage_) || plan_.data->has(kMiss)) {
        return false;
    }
    if (plan_.data->has(kDrains)) {  // Such a token ended at the tags.
        ++plan_.data;
        return true;
    }
    const bool flushes = plan_.data->has(kFlushes);
    if (flushes && !flush()) {
        return false;
    }
    if (!serve_token(plan_.data, data_stage_, prefetch_, wiring_.out)) {
        return later_ == nullptr && wiring_.out.has_room(data_stage_);  // It has none, so the stage is woken.
    }
    plan_.flushed_lines.pop(flushes ? 1 : 0);
    return true;
}

[[gnu::flatten]] void SurfacePipe::advance_tags() {
    if (earlier_ != nullptr) {
        return earlier_->advance_jointly();
    }
    do {
        wiring_.in.watched() ? tag_burst<true>() : tag_burst<false>();
    } while (rare_tag_step());
}

[[gnu::flatten]] void SurfacePipe::advance_data() {
    if (later_ != nullptr) {
        return advance_jointly();
    }
    do {
        wiring_.out.watched() ? data_burst<true>() : data_burst<false>();
    } while (rare_data_step());
}

/// Neither stage waits on the queue between them, as each runs whenever the other does.
[[gnu::flatten, gnu::noinline]] void SurfacePipe::advance_jointly() {
    do {
        wiring_.out.watched() ? joint_burst<true>() : joint_burst<false>();
    } while (later_->rare_tag_step() || rare_data_step());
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
