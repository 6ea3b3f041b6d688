#include "model/cmdproc/timed_cmdproc.hpp"

#include "model/timing/steps.hpp"

namespace ochre::model {

using Kind = DecodeWork::Kind;

TimedCmdproc::TimedCmdproc(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config,
                           Wiring wiring)
    : TimedBlock(name),
      Stage(scheduler, "cmdproc", "decode"),
      scheduler_(scheduler),
      wiring_(std::move(wiring)),
      ring_(scheduler, "ring_fifo", config.cmdproc.fifo_words, wiring_.bus, &wiring_.ring),
      indirect_(scheduler, "indirect_fifo", config.cmdproc.fifo_words, wiring_.bus),
      gather_(scheduler, config, wiring_.bus, wiring_.vertex_memory, wiring_.out),
      on_host_(config.geometry.on_host),
      packet_probe_(scheduler.waveform(), "cmdproc", "packet", 1),
      opcode_probe_(scheduler.waveform(), "cmdproc", "opcode", 8),
      header_probe_(scheduler.waveform(), "cmdproc", "header", 32) {}

void TimedCmdproc::restart(std::uint32_t position, Cycle now) {
    ring_.restart(position, now);
    ring_position_ = position;
    passed_.clear();
    behind_draw_ = false;
    start_indirect(0, 0, now);
}

void TimedCmdproc::doorbell(std::uint32_t new_words, Cycle now) {
    ring_.extend(new_words, now + 1);
    if (idle_) {
        skip(now + 1, 0);  // The first words of a packet may have arrived long before the host wrote its last.
    }
    idle_ = idle_ && new_words == 0 && indirect_left_ == 0;
    scheduler_.wake(bit());
}

void TimedCmdproc::start_indirect(std::uint32_t address, std::uint32_t words, Cycle now) {
    indirect_left_ = words;
    indirect_.restart(address / 4, now);
    indirect_.extend(words, now + 1);
}

void TimedCmdproc::set_horizon(Cycle cycle) {
    horizon_ = cycle;
    scheduler_.wake(bit());
}

void TimedCmdproc::finish_write(Cycle done) {
    if (done >= free_at()) {
        occupy(0, 0, 0, done + 1);
    }
    writing_ = false;
    scheduler_.wake(bit());
}

/// Of those in `passed_`.
std::size_t TimedCmdproc::steps_before(Cycle now) const {
    std::size_t steps = passed_.size();
    while (steps != 0 && passed_[steps - 1].last_cycle >= now) {
        --steps;
    }
    return steps;
}

std::uint32_t TimedCmdproc::ring_position(Cycle now) const {
    const std::size_t steps = steps_before(now);
    return steps == passed_.size() ? ring_position_ : passed_[steps].position;
}

void TimedCmdproc::forget_before(Cycle now) { passed_.pop(steps_before(now)); }

/// Takes a step's words, and returns the cycle in which it ends.
template <typename Steps>
Cycle TimedCmdproc::consume(Steps& stage, const DecodeWork& step, Cycle room) {
    if (step.words == 0) {
        return on_host_ ? stage.skip(0, room) : stage.occupy(0, 1, room);
    }
    const bool indirect = indirect_left_ != 0;
    CommandFifo& fifo = indirect ? indirect_ : ring_;
    if (step.starts_packet) {
        ++packets_;
        if (packet_probe_) [[unlikely]] {
            const Cycle cycle = std::max(stage.free_at(), fifo.ready_at());
            packet_probe_.pulse(cycle);
            opcode_probe_.set(cycle, step.header >> 24);
            header_probe_.set(cycle, step.header);
        }
    }
    Cycle end = 0;
    for (std::uint32_t left = step.words; left != 0;) {
        const std::uint32_t words = std::min(left, fifo.words_in_burst());
        left -= words;
        end = on_host_ ? stage.skip(fifo.ready_at(), room) : stage.occupy(fifo.ready_at(), words, left == 0 ? room : 0);
        fifo.take(words, end);
    }
    if (indirect) {
        indirect_left_ -= step.words;
    } else {
        passed_.push({end, ring_position_});
        ring_position_ += step.words;
    }
    return end;
}

bool TimedCmdproc::send(const DecodeWork& step) {
    if (behind_draw_) {
        Cycle room = 0;
        if (!gather_.when_room(step, *this, room)) {
            return false;
        }
        gather_.accept(step, consume(*this, step, room));
    } else if (wiring_.out.has_room(*this)) {
        wiring_.out.push(consume(*this, step, wiring_.out.room_at()));
    } else {
        return false;
    }
    return true;
}

/// A step of the vertex fetcher, in the cycle in which it leaves the last stage of the pipeline from index to tags.
bool TimedCmdproc::fetch(const DecodeWork& step) {
    Cycle room = 0;
    if (!gather_.when_room(step, *this, room)) {
        return false;
    }
    gather_.accept(
        step, on_host_ ? skip(indices_ready_, room) : occupy(0, 1, room, indices_ready_ + structure::kFetchLatency));
    return true;
}

bool TimedCmdproc::start(const DecodeWork& step) {
    switch (step.kind) {
        case Kind::kQuiet:
            consume(*this, step, 0);
            return true;
        case Kind::kCall:
            ++calls_;
            start_indirect(step.address, step.value, consume(*this, step, 0));
            return true;
        case Kind::kReadLine:
        case Kind::kDownloadLine:
            wiring_.memory.requests.push(consume(*this, step, 0), step.value);
            return true;
        case Kind::kDraw:
            ++draws_;
            indices_ready_ = consume(*this, step, 0) + (on_host_ ? 0 : 1);
            behind_draw_ = true;
            return true;
        case Kind::kAwaitIndices:
            return gather_.when_indices(*this, indices_ready_);
        case Kind::kAskIndices:
        case Kind::kReuse:
        case Kind::kGather:
            return fetch(step);
        default:
            return send(step);
    }
}

/// Waits for the answer to a step that has one.
bool TimedCmdproc::complete(const DecodeWork& step) {
    const bool sync = step.syncs();
    if (!sync && step.kind != Kind::kReadLine && step.kind != Kind::kDownloadLine) {
        return true;
    }
    Link& answers = sync ? wiring_.released : wiring_.memory.answers;
    if (!answers.has_token(*this)) {
        return false;
    }
    const Cycle from = free_at();
    const Cycle answered = occupy(0, 1, 0, answers.ready_at());
    answers.pop(answered);
    if (step.kind == Kind::kDownloadLine) {
        const Cycle crossed = occupy(0, 1, 0, wiring_.bus.write(answered + 1, structure::kBurstWords));
        wiring_.writes.schedule(wiring_.downloads, crossed);
        writing_ = true;
    } else if (sync) {
        behind_draw_ = false;
        const bool palette = step.kind == Kind::kPaletteSync;
        ++(palette ? palette_syncs_ : syncs_);
        (palette ? palette_sync_cycles_ : sync_cycles_) += answered - from;
    }
    return true;
}

/// Most steps do nothing but send a token straight on. This takes those that come next, while there is room.
template <bool kWatched>
void TimedCmdproc::send_burst() {
    Held<kWatched, Occupancy> stage(*this);
    Held<kWatched, Link> out(wiring_.out);
    std::size_t count = 0;
    for (const DecodeWork& step : wiring_.work.first(out.places())) {
        if (step.kind != Kind::kToken || stage.free_at() >= horizon_) {
            break;
        }
        out.push(consume(stage, step, out.room_at()));
        ++count;
    }
    wiring_.work.pop(count);
}

[[gnu::flatten]] void TimedCmdproc::advance() {
    while (!writing_ && (started_ || free_at() < horizon_)) {
        idle_ = wiring_.work.empty() && !wiring_.decode();
        if (idle_) {
            return;
        }
        const DecodeWork& step = wiring_.work.front();
        if (step.kind == Kind::kToken && !behind_draw_) {
            if (!wiring_.out.has_room(*this)) {
                return;
            }
            wiring_.out.watched() ? send_burst<true>() : send_burst<false>();
            continue;
        }
        if (!started_ && !start(step)) {
            return;
        }
        started_ = !complete(step);
        if (started_) {
            return;
        }
        wiring_.work.pop();
    }
}

void TimedCmdproc::report(BlockStats& stats) const {
    stats.stages = {Stage::stats()};
    stats.queues = {ring_.stats(), indirect_.stats(), wiring_.out.stats()};
    stats.counters = {{"packets", "packets", "Packets decoded", packets_},
                      {"calls", "packets", "Indirect buffers run", calls_},
                      {"syncs", "packets", "Syncs and swaps, other than for a palette", syncs_},
                      {"sync_cycles", "cycles", "Waiting for the pipeline to empty for those", sync_cycles_},
                      {"draws", "packets", "Runs of the vertex fetcher", draws_}};
    gather_.report(stats);
}

}  // namespace ochre::model
