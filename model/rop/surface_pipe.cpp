#include "model/rop/surface_pipe.hpp"

#include "model/timing/steps.hpp"

namespace ochre::model {

using namespace surface_flags;

SurfacePipe::SurfacePipe(Scheduler& scheduler, const Config::Rop& config, std::uint32_t cache_kib, Names names,
                         Wiring wiring)
    : wiring_(wiring),
      plan_(cache_kib * 1024 / hw::kLineBytes, config.cache_ways),
      blend_cycles_(config.blend_cycles),
      to_tags_(names.arrivals.empty() ? wiring_.in
                                      : arrivals_.emplace(scheduler, "rop", names.arrivals, structure::kRopArrivalDepth,
                                                          structure::kRopTagLatency)),
      prefetch_(scheduler, "rop", names.prefetch, config.prefetch_depth, structure::kRopDataLatency),
      misses_(scheduler, "rop", names.misses, config.max_misses),
      evicted_(misses_, misses_.capacity()),
      written_back_(wiring_.writes.requests, MemoryPort::kRememberedLinkfuls * structure::kPortDepth),
      tag_stage_(*this, scheduler, "rop", names.tags, to_tags_),
      data_stage_(*this, scheduler, "rop", names.data, prefetch_) {
    if (arrivals_) {
        arrivals_->allow_bursts_of(wiring_.in.capacity() + arrivals_->capacity());
    }
}

void SurfacePipe::send_to(SurfacePipe& later) {
    later_ = &later;
    later.earlier_ = this;
    later.fill_cycles_ = later.blend_cycles_ < structure::kRopBlendHazardCycles ? structure::kRopBlendHazardCycles : 1;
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

void SurfacePipe::write(Cycle cycle, std::uint32_t line) {
    wiring_.writes.requests.push(cycle, line);
    written_back_.add(line);
}

void SurfacePipe::write_back(Cycle cycle, std::uint32_t line) {
    write(cycle, line);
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
        if (fill_cycles_ > 1) {
            data.occupy(cycle + 1, fill_cycles_ - 1);
        }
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
    Held<kWatched, Link> arrivals(to_tags_);
    Held<kWatched, Link> prefetch(prefetch_);
    Books intake = intake_;
    const CacheStep* step = plan_.tags;
    do {
        pass_on_each(intake, std::min(in.size(), arrivals.places()), in, arrivals);
    } while (look_up(step, tags, arrivals, prefetch));
    intake_ = intake;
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
    const bool awaits = step.has(kHandsOver);
    Cycle drained = 0;
    if (!prefetch_.when_empty(tag_stage_, drained) || (awaits && !handover.has_token(tag_stage_))) {
        return false;
    }
    const Cycle cycle =
        tag_stage_.occupy(to_tags_.ready_at(), 1, 0, std::max(drained, awaits ? handover.ready_at() : 0));
    to_tags_.pop(cycle);
    if (awaits) {
        handover.pop(cycle);
    }
    plan_.data = &step + 1;
    return true;
}

/// Deals with what ended a burst. Returns false if the stage is stuck; it will then be woken.
bool SurfacePipe::rare_tag_step() {
    if (arrivals_ && !arrivals_->full()) {
        wiring_.in.has_token(tag_stage_);  // It has none, so the stage is woken.
    }
    if (to_tags_.empty()) {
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

/// Those before the next kEnd.
bool SurfacePipe::take_steps(WorkQueue<FlushStep>& steps) {
    using Kind = FlushStep::Kind;
    Link& writes = wiring_.writes.requests;
    for (; steps.front().kind != Kind::kEnd; steps.pop()) {
        if (!writes.has_room(data_stage_)) {
            return false;
        }
        const FlushStep step = steps.front();
        const Cycle cycle = data_stage_.occupy(prefetch_.ready_at(), 1, writes.room_at());
        if (step.kind == Kind::kWriteBack) {
            write_back(cycle, step.line);
        } else if (step.kind == Kind::kClear) {
            wiring_.writes.clear_value = step.value;
            write(cycle, step.line);
        }
    }
    return true;
}

/// Writes back the dirty lines, makes the requests of a fast clear, and waits until memory has them all.
bool SurfacePipe::flush(bool clears) {
    if (!take_steps(plan_.flush_steps) || (clears && !take_steps(wiring_.clears))) {
        return false;
    }
    Link& writes = wiring_.writes.requests;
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
    const bool flushes = plan_.data->has(kFlushes);
    const bool hands_over = plan_.data->has(kHandsOver);
    const bool clears = plan_.data->has(kClears);
    if (flushes && !flush(clears)) {
        return false;
    }
    if (!serve_token(plan_.data, data_stage_, prefetch_, wiring_.out)) {
        return later_ == nullptr && wiring_.out.has_room(data_stage_);  // It has none, so the stage is woken.
    }
    plan_.flush_steps.pop(flushes ? 1 : 0);
    wiring_.clears.pop(clears ? 1 : 0);
    if (hands_over) {
        wiring_.handover.push(data_stage_.free_at() - 1);
    }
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
    if (arrivals_) {
        stats.queues.push_back(arrivals_->stats());
    }
    stats.queues.insert(stats.queues.end(), {prefetch_.stats(), misses_.stats(), wiring_.out.stats()});
}

}  // namespace ochre::model
