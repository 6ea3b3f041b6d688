#include "model/cmdproc/timed_gather.hpp"

#include "spec/layout.hpp"

namespace ochre::model {

using Kind = DecodeWork::Kind;

TimedGather::TimedGather(Scheduler& scheduler, const Config& config, TimedHostBus& bus, MemoryPort& port, Link& out)
    : Stage(scheduler, "cmdproc", "gather", &prefetch_),
      bus_(bus),
      port_(port),
      out_(out),
      on_host_(config.geometry.on_host),
      prefetch_(scheduler, "cmdproc", "prefetch", config.cmdproc.prefetch_depth),
      misses_(scheduler, "cmdproc", "misses", structure::kFetchMisses) {}

bool TimedGather::when_room(const DecodeWork& step, const Stage& decoder, Cycle& cycle) {
    const auto room_in = [&](Link& link) {
        if (!link.has_room(decoder)) {
            return false;
        }
        cycle = std::max(cycle, link.room_at());
        return true;
    };
    if (step.kind == Kind::kAskIndices) {
        return step.in_host || room_in(port_.requests);
    }
    return room_in(prefetch_) && (!step.misses || (room_in(misses_) && (step.in_host || room_in(port_.requests))));
}

void TimedGather::accept(const DecodeWork& step, Cycle cycle) {
    if (step.kind == Kind::kAskIndices) {
        return ask(step, kIndices, cycle);
    }
    const Source source = step.in_host ? kHostArrays : kDeviceArrays;
    prefetch_.push(cycle, {step.misses, !step.straddles, source});
    if (step.misses) {
        misses_.push(cycle);
        ask(step, source, cycle);
    }
    vertices_ += step.ends_vertex ? 1 : 0;
    reused_ += step.kind == Kind::kReuse ? 1 : 0;
}

/// A request passes a register on its way to the bus, and a line can be taken in the cycle after it has arrived.
void TimedGather::ask(const DecodeWork& step, Source source, Cycle cycle) {
    ++lines_;
    if (step.in_host) {
        const Cycle arrives = bus_.read(cycle + 1, step.value * hw::kLineBytes, structure::kBurstWords);
        arrivals_[source].push(on_host_ ? cycle : arrives + 1);
    } else {
        port_.requests.push(cycle, step.value);
        port_readers_.push(source);
    }
}

bool TimedGather::when_arrived(Source source, const Stage& stage, Cycle& cycle) {
    while (arrivals_[source].empty()) {
        if (!port_.answers.has_token(stage)) {
            return false;
        }
        const Cycle answered = port_.answers.ready_at();
        port_.answers.pop(answered);
        arrivals_[port_readers_.front()].push(answered);
        port_readers_.pop();
    }
    cycle = std::max(cycle, arrivals_[source].front());
    arrivals_[source].pop();
    return true;
}

[[gnu::flatten]] void TimedGather::advance() {
    for (;;) {
        if (holds_token_) {
            if (!out_.has_room(*this)) {
                return;
            }
            sent_at_ = std::max(free_at(), out_.room_at());
            out_.push(sent_at_);
            holds_token_ = false;
        }
        if (!prefetch_.has_token(*this)) {
            return;
        }
        const Entry entry = prefetch_.front();
        Cycle arrived = 0;
        if (entry.misses && !when_arrived(entry.source, *this, arrived)) {
            return;
        }
        const Cycle cycle = on_host_ ? skip(prefetch_.ready_at(), std::max(sent_at_, arrived))
                                     : occupy(prefetch_.ready_at(), 1, sent_at_, arrived);
        prefetch_.pop(cycle);
        if (entry.misses) {
            misses_.pop(cycle);
        }
        holds_token_ = entry.sends;
    }
}

void TimedGather::report(BlockStats& stats) const {
    stats.stages.push_back(Stage::stats());
    stats.queues.insert(stats.queues.end(), {prefetch_.stats(), misses_.stats()});
    stats.counters.insert(stats.counters.end(),
                          {{"fetched_vertices", "vertices", "Read from arrays, and sent to be transformed", vertices_},
                           {"reused_vertices", "vertices", "Indices that hit in the post-transform cache", reused_},
                           {"fetched_lines", "lines", "Of indices and arrays, from device and host memory", lines_}});
}

}  // namespace ochre::model
