// The steps of a stage between two links, for the loops that run once for every quad.
#pragma once

#include "model/timing/link.hpp"

namespace ochre::model {

/// The plain form, which is used when anything watches the stage or its links.
class Steps {
public:
    Steps(Stage& stage, Link& in, Link& out) : stage_(stage), in_(in), out_(out) {}

    bool has_token() { return in_.has_token(stage_); }
    bool has_room() { return out_.has_room(stage_); }

    /// How many tokens there are to take, and places to fill.
    std::uint32_t tokens() const { return in_.size(); }
    std::uint32_t places() const { return out_.capacity_ - out_.size(); }

    /// The first cycle that the next step could have.
    Cycle start() const { return std::max(stage_.free_at(), in_.ready_at()); }

    /// As Occupancy::occupy; then the step takes its input, or sends a token, or both.
    Cycle step(std::uint32_t cycles, bool takes, bool sends, Cycle room = 0, Cycle earliest = 0) {
        const Cycle cycle = stage_.occupy(in_.ready_at(), cycles, std::max(room, sends ? out_.room_at() : 0), earliest);
        if (takes) {
            in_.pop(cycle);
        }
        if (sends) {
            out_.push(cycle);
        }
        return cycle;
    }

    /// Calls `loop` with one form or the other. It may not use the stage or the two links in any other way.
    template <typename Loop>
    static auto run(Stage& stage, Link& in, Link& out, Loop loop);

private:
    Stage& stage_;
    Link& in_;
    Link& out_;
};

/// The same on copies of the state, which stay in the processor's registers and are written back at the end.
class FastSteps {
public:
    FastSteps(Stage& stage, Link& in, Link& out)
        : stage_(stage),
          in_(in),
          out_(out),
          in_stamps_(in.stamps_.data()),
          out_stamps_(out.stamps_.data()),
          free_(stage.free_),
          popped_(in.popped_),
          pushed_(out.pushed_) {}
    FastSteps(const FastSteps&) = delete;
    FastSteps& operator=(const FastSteps&) = delete;

    ~FastSteps() {
        stage_.busy_ += busy_;
        stage_.occupied_ += occupied_;
        stage_.free_ = free_;
        if (popped_ != in_.popped_) {
            in_.entry_cycles_ += waited_ + Cycle{popped_ - in_.popped_} * (in_.latency_ - 1);
            in_.popped_ = popped_;
            in_.last_freed_ = in_stamps_[(popped_ - 1) & in_.mask_];
            in_.scheduler_.wake(std::exchange(in_.room_waiters_, 0));
        }
        if (pushed_ != out_.pushed_) {
            out_.pushed_ = pushed_;
            out_.last_ready_ = out_stamps_[(pushed_ - 1) & out_.mask_];
            out_.scheduler_.wake(std::exchange(out_.token_waiters_, 0));
        }
    }

    bool has_token() { return popped_ != in_.pushed_ || Link::wait(in_.token_waiters_, stage_); }
    bool has_room() { return pushed_ - out_.popped_ != out_.capacity_ || Link::wait(out_.room_waiters_, stage_); }
    std::uint32_t tokens() const { return in_.pushed_ - popped_; }
    std::uint32_t places() const { return out_.capacity_ - (pushed_ - out_.popped_); }
    Cycle start() const { return std::max(free_, in_stamps_[popped_ & in_.mask_]); }

    Cycle step(std::uint32_t cycles, bool takes, bool sends, Cycle room = 0, Cycle earliest = 0) {
        Cycle& stamp = in_stamps_[popped_ & in_.mask_];
        const Cycle first = std::max(free_, stamp);
        busy_ += cycles;
        room = sends ? std::max(room, out_stamps_[(pushed_ - out_.capacity_) & out_.mask_]) : room;
        free_ = std::max(std::max(first, earliest) + cycles, room + 1);
        occupied_ += free_ - first;
        if (takes) {
            waited_ += free_ - stamp;
            stamp = free_;
            ++popped_;
        }
        if (sends) {
            out_stamps_[pushed_++ & out_.mask_] = free_ - 1 + out_.latency_;
        }
        return free_ - 1;
    }

private:
    Stage& stage_;
    Link& in_;
    Link& out_;
    Cycle* in_stamps_;
    Cycle* out_stamps_;
    Cycle free_;
    Cycle busy_ = 0;
    Cycle occupied_ = 0;
    Cycle waited_ = 0;
    std::uint32_t popped_;
    std::uint32_t pushed_;
};

/// Takes a token and sends it on in each cycle, as many of `count` as it can. Returns how many are left.
std::uint32_t pass_on(auto& steps, std::uint32_t count) {
    const std::uint32_t possible = std::min({count, steps.tokens(), steps.places()});
    for (std::uint32_t i = 0; i < possible; ++i) {
        steps.step(1, true, true);
    }
    if (possible != count && steps.has_token()) {
        steps.has_room();  // One of the two fails, and has the stage woken.
    }
    return count - possible;
}

template <typename Loop>
auto Steps::run(Stage& stage, Link& in, Link& out, Loop loop) {
    if (in.scheduler_.watched()) [[unlikely]] {
        Steps steps(stage, in, out);
        return loop(steps);
    }
    FastSteps steps(stage, in, out);
    return loop(steps);
}

}  // namespace ochre::model
