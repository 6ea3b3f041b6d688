#include "model/rop/surface_pipe.hpp"

#include "model/timing/steps.hpp"

namespace ochre::model {

using namespace surface_flags;

namespace {

/// The step of the next token, which may have a miss before it.
CacheStep token_at(const CacheStep* step) { return step[step->has(CachePlan::kMiss) ? 1 : 0]; }

/// An output at which a burst stops.
struct NoRoom {
    static bool full() { return true; }
    static Cycle room_at() { return kNever; }
    static void push(Cycle /*cycle*/) {}
};

}  // namespace

SurfacePipe::SurfacePipe(Scheduler& scheduler, const Config::Rop& config, std::uint32_t cache_kib, Names names,
                         Wiring wiring)
    : wiring_(wiring),
      plan_(cache_kib * 1024 / hw::kLineBytes, config.cache_ways),
      prefetch_(scheduler, "rop", names.prefetch, config.prefetch_depth, structure::kAddressLatency),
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
    } else if (!step->has(kMiss | kRare)) {
        pass_on<1>(tags, 1, in, prefetch);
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
bool SurfacePipe::serve(const CacheStep*& step, Data& data, In& prefetch, Out& out) {
    if (prefetch.empty()) {
        return false;
    }
    if (step->has(kMiss | kRare)) {
        if (!step->has(kMiss) || !serve_miss(*step, data, prefetch)) {
            return false;
        }
    } else if (step->has(kFourTimes) && !step->has(kForwards) && prefetch.holds(4)) {
        take<4>(data, step->cycles(), prefetch);
        step += 3;
    } else if (!step->has(kForwards)) {
        take<1>(data, step->cycles(), prefetch);
    } else if (!out.full()) {
        pass_on<1>(data, step->cycles(), prefetch, out);
    } else {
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

/// For the quads that fail the depth test, which concern no other stage.
void SurfacePipe::failing_burst() {
    Occupancy::Burst data(data_stage_);
    Link::Burst prefetch(prefetch_);
    NoRoom out;
    const CacheStep* step = plan_.data;
    while (serve(step, data, prefetch, out)) {
    }
    plan_.data = step;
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
    // Four tokens through both stages with one look at the queues, if they are a whole line to each.
    const auto pass_line = [&] {
        const bool misses = tag_step->has(kMiss);
        if (!data_step->has(kFourTimes) || !data_step->has(kForwards) || !tag_step[misses ? 1 : 0].has(kFourTimes) ||
            !prefetch.holds(4) || !survivors.empty() || !later_prefetch.has_places(5)) {
            return false;
        }
        const std::uint32_t cycles = data_step++->cycles();
        pass_on<1>(data, cycles, prefetch, survivors);
        if (misses && !later.request_miss(tag_step, tags, survivors.ready_at(), later_prefetch)) {
            return true;
        }
        pass_on<1>(tags, 1, survivors, later_prefetch);
#pragma GCC unroll 3
        for (int i = 0; i < 3; ++i) {
            pass_on<1>(data, cycles, prefetch, survivors);
            pass_on<1>(tags, 1, survivors, later_prefetch);
        }
        data_step += 3;
        tag_step += misses ? 5 : 4;
        return true;
    };
    do {
        while (later.look_up(tag_step, tags, survivors, later_prefetch)) {
        }
    } while (pass_line() || serve(data_step, data, prefetch, survivors));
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
    if (!prefetch_.has_room(tag_stage_) || step.has(kMiss)) {
        return false;
    }
    const Cycle cycle = tag_stage_.occupy(in.ready_at(), 1, prefetch_.room_at());
    if (!step.has(kRepeats)) {
        in.pop(cycle);
    }
    prefetch_.push(cycle);
    ++plan_.tags;
    return true;
}

/// Writes back the dirty lines, and sets `written` to the cycle by which memory has them all.
bool SurfacePipe::flush(Cycle& written) {
    Link& writes = wiring_.writes.requests;
    for (WorkQueue<std::uint32_t>& lines = plan_.flushed_lines; lines.front() != CacheTags::kNone; lines.pop()) {
        if (!writes.has_room(data_stage_)) {
            return false;
        }
        write_back(data_stage_.occupy(prefetch_.ready_at(), 1, writes.room_at()), lines.front());
    }
    return writes.when_empty(data_stage_, written);
}

/// As rare_tag_step.
bool SurfacePipe::rare_data_step() {
    if (!prefetch_.has_token(data_stage_) || plan_.data->has(kMiss)) {
        return false;
    }
    const CacheStep& step = *plan_.data;
    Link& out = wiring_.out;
    const bool sends = step.has(kForwards);
    Cycle written = 0;
    if ((step.has(kFlushes) && !flush(written)) ||
        (sends && (later_ != nullptr ? out.full() : !out.has_room(data_stage_)))) {
        return false;
    }
    if (!step.has(kDrains)) {  // Such a token ended at the tags.
        const Cycle cycle = data_stage_.occupy(prefetch_.ready_at(), step.cycles(), sends ? out.room_at() : 0, written);
        prefetch_.pop(cycle);
        if (sends) {
            out.push(cycle);
        }
    }
    plan_.flushed_lines.pop(step.has(kFlushes) ? 1 : 0);
    ++plan_.data;
    return true;
}

[[gnu::flatten]] void SurfacePipe::advance_tags() {
    if (earlier_ != nullptr) {
        return earlier_->advance_jointly();
    }
    do {
        if (plan_.tags == plan_.data && !token_at(plan_.tags).has(kForwards | kRare) && shortcut_) {
            shortcut_();
        }
        wiring_.in.watched() ? tag_burst<true>() : tag_burst<false>();
    } while (rare_tag_step());
}

[[gnu::flatten]] void SurfacePipe::advance_data() {
    if (later_ != nullptr) {
        if (!prefetch_.watched() && !token_at(plan_.data).has(kForwards)) {
            failing_burst();
            if (!prefetch_.has_token(data_stage_) || plan_.data->has(kMiss)) {
                return;
            }
        }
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
