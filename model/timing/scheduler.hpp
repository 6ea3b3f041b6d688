// Decides which part of the timed model runs next.
//
// The model has no clock. A Stage works out the cycle of each of its steps from the stamps on its links, so it may run
// as far ahead as those are known, in any order with the others. Only where the order of events in time decides the
// outcome, as in an arbiter, is an Agent needed. An agent acts when every stage is stuck and no agent is earlier; as
// each link takes at least a cycle, nothing can then turn up that it should have seen.
#pragma once

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>
#include <vector>

#include "model/timing/waveform.hpp"

namespace ochre::model {

inline constexpr Cycle kNever = std::numeric_limits<Cycle>::max();

class Books;
class Stage;
class Link;

/// A bit for each stage.
using StageSet = std::uint64_t;

class Agent {
public:
    virtual ~Agent() = default;

    /// The cycle of its next action, as far as is known; kNever if it has none.
    virtual Cycle next_cycle() const = 0;
    virtual void act(Cycle now) = 0;
};

class Scheduler {
public:
    explicit Scheduler(Waveform* waveform) : waveform_(waveform) {}

    /// Returns the stage's bit, for wake.
    StageSet add(Stage& stage);

    /// Of agents that are due in the same cycle, the one added first acts first.
    void add(Agent& agent) { agents_.push_back(&agent); }
    void add(const Link& link) { links_.push_back(&link); }

    /// All that can be busy, by block: the stages, and the buses, which are added here.
    using Worker = std::pair<std::string_view, const Books*>;
    void add(std::string_view block, const Books& bus) { workers_.emplace_back(block, &bus); }
    const std::vector<Worker>& workers() const { return workers_; }

    /// These never run again. Whatever takes a block's place may keep the books of its stages, which are returned.
    std::vector<Stage*> remove(std::string_view block);
    void remove(const Agent& agent) { std::erase(agents_, &agent); }

    bool runs(const Stage& stage) const;
    bool runs(std::string_view block) const;

    void wake(StageSet stages) { runnable_ |= stages; }

    /// The first cycle in which one of these stages could take another step; kNever if there are none.
    Cycle first_free(StageSet stages) const;

    /// Runs stages until all are stuck.
    void settle();

    /// Runs everything before `limit`, or until an agent calls pause.
    void run_until(Cycle limit);
    void pause() { paused_ = true; }

    /// The cycle in which an agent acted last, or the limit that was reached.
    Cycle now() const { return now_; }

    /// Holds up a block's stages for some cycles from now, or until thaw.
    void stall(std::string_view block, Cycle cycles);
    void freeze(std::string_view block);
    void thaw() { runnable_ |= std::exchange(frozen_, 0); }

    /// A number that changes whenever work moves. An agent that moves work inside itself calls note_progress.
    std::uint64_t progress() const;
    void note_progress() { ++inner_progress_; }

    /// The latest cycle that a stage has booked.
    Cycle booked_until() const;

    /// Names the queue furthest downstream that holds work, and so the one that is not being served.
    std::string stuck_queue() const;

    /// No link holds a token of the chip's work.
    bool drained() const;

    /// No change will be recorded for a cycle before this one.
    Cycle settled_before() const;

    /// While an agent acts: the cycle before which no other will.
    Cycle alone_until() const { return alone_until_; }

    Waveform* waveform() const { return waveform_; }

private:
    Waveform* waveform_;
    Cycle alone_until_ = 0;
    std::vector<Stage*> stages_;
    std::vector<Worker> workers_;
    std::vector<Agent*> agents_;
    std::vector<const Link*> links_;
    StageSet runnable_ = 0;
    StageSet frozen_ = 0;
    StageSet removed_ = 0;
    std::uint64_t inner_progress_ = 0;
    bool paused_ = false;
    Cycle now_ = 0;
};

/// Counts the busy and blocked cycles of something that does one thing at a time.
class Books {
public:
    /// A step of `cycles` on input that is there from `arrival`. It cannot begin before `earliest`, nor end before its
    /// output has `room`. Returns its last cycle, in which it takes the input and sends the output. Cycle 0
    /// cannot have a step of no cycles.
    Cycle occupy(Cycle arrival, std::uint32_t cycles, Cycle room = 0, Cycle earliest = 0) {
        const Cycle start = std::max(free_, arrival);
        const Cycle last = std::max(std::max(start, earliest) + cycles - 1, room);
        busy_ += cycles;
        blocked_ += last + 1 - cycles - start;
        free_ = last + 1;
        return last;
    }

    /// Steps that never lacked input, took `cycles` in all, and ended in cycle `last`.
    void occupy_until(Cycle last, Cycle cycles) {
        busy_ += cycles;
        blocked_ += last + 1 - cycles - free_;
        free_ = last + 1;
    }

    /// A step that takes no time of its own: it is left to the host, or shares the next one's cycle.
    /// Returns its cycle.
    Cycle skip(Cycle arrival, Cycle room) { return free_ = std::max({free_, arrival, room}); }

    /// The first cycle after its last step.
    Cycle free_at() const { return free_; }
    Cycle busy() const { return busy_; }

protected:
    Cycle free_ = 0;
    Cycle busy_ = 0;
    Cycle blocked_ = 0;
};

/// Books that have a name, and show in the waveform.
class Occupancy : public Books {
public:
    enum State : std::uint8_t { kStarved, kBusy, kBlocked };

    Occupancy(Scheduler& scheduler, std::string_view block, std::string_view name)
        : name_(name), state_(scheduler.waveform(), block, std::string(name) + "_state", 2) {}

    Cycle occupy(Cycle arrival, std::uint32_t cycles, Cycle room = 0, Cycle earliest = 0) {
        const Cycle start = std::max(free_, arrival);
        const Cycle last = Books::occupy(arrival, cycles, room, earliest);
        if (state_) [[unlikely]] {
            show(start, std::max(start, earliest), cycles);
        }
        return last;
    }

    /// Busy from `first`, when it is free, until before `end`.
    void occupy_between(Cycle first, Cycle end) {
        busy_ += end - first;
        free_ = end;
        if (state_ && end != first) [[unlikely]] {
            show(first, first, end - first);
        }
    }

    /// Since the start of the run. Starved cycles are the rest, and left for the reader to fill in.
    StageStats stats() const { return {name_, {busy_, 0, blocked_}}; }

    /// The books in registers, for a series of steps that no waveform shows.
    class Burst : public Books {
    public:
        explicit Burst(Occupancy& kept) : Books(kept), kept_(kept) {}
        Burst(const Burst&) = delete;
        Burst& operator=(const Burst&) = delete;
        ~Burst() { kept_ = *this; }

    private:
        Books& kept_;
    };

private:
    void show(Cycle start, Cycle begin, std::uint32_t cycles) const;

    std::string_view name_;
    Probe state_;
};

class Stage : public Occupancy {
public:
    Stage(Scheduler& scheduler, std::string_view block, std::string_view name, const Link* input = nullptr)
        : Occupancy(scheduler, block, name),
          owner_(scheduler),
          input_(input),
          block_(block),
          bit_(scheduler.add(*this)) {}
    virtual ~Stage() = default;
    Stage(const Stage&) = delete;
    Stage& operator=(const Stage&) = delete;

    /// Takes steps until a link lacks a stamp that the next one needs. That link wakes the stage when it has it.
    virtual void advance() = 0;

    StageSet bit() const { return bit_; }
    std::string_view block() const { return block_; }

    /// A step is booked when it ends. If the stage is stuck on one, its wait so far is added here.
    StageStats stats() const;

protected:
    /// The cycle from which it has had input for its next step; kNever if it has none.
    virtual Cycle input_since() const;

private:
    const Scheduler& owner_;
    const Link* input_;
    std::string_view block_;
    StageSet bit_;
};

inline Cycle Scheduler::first_free(StageSet stages) const {
    Cycle first = kNever;
    for (; stages != 0; stages &= stages - 1) {
        first = std::min(first, stages_[std::countr_zero(stages)]->free_at());
    }
    return first;
}

}  // namespace ochre::model
