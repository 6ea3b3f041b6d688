// A valid/ready stream between two stages: an elastic pipeline that ends in a FIFO.
#pragma once

#include <bit>
#include <functional>
#include <utility>

#include "model/timing/scheduler.hpp"

namespace ochre::model {

/// A token sent in cycle t can be taken in cycle t + latency, and a place freed in cycle t can be filled in t + 1. With
/// a latency of 1 it is a plain FIFO; each further cycle is a pipeline register, which holds one more token.
///
/// Between blocks only stamps travel: what a token is, the receiver learns from its own arithmetic.
/// The methods that take a stage return false when the answer is not known yet, and wake it when it may be.
class Link {
public:
    Link(Scheduler& scheduler, std::string_view block, std::string_view name, std::uint32_t depth,
         std::uint32_t latency = 1)
        : capacity_(depth + latency - 1),
          mask_(std::bit_ceil(capacity_ + 1) - 1),
          depth_(depth),
          latency_(latency),
          stamps_(mask_ + 1),
          scheduler_(scheduler),
          block_(block),
          name_(name),
          level_(scheduler.waveform(), block, std::string(name) + "_level", std::bit_width(capacity_)) {
        scheduler.add(*this);
    }
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;

    bool empty() const { return pushed_ == popped_; }
    bool full() const { return pushed_ - popped_ == capacity_; }
    std::uint32_t capacity() const { return capacity_; }
    std::uint32_t places() const { return capacity_ - size(); }
    std::uint32_t size() const { return pushed_ - popped_; }

    bool has_token(const Stage& stage) { return !empty() || wait(token_waiters_, stage); }
    Cycle ready_at() const { return stamps_[popped_ & mask_]; }
    Cycle next_ready() const { return empty() ? kNever : ready_at(); }

    bool sender_waits() const { return room_waiters_ != 0; }
    bool receiver_waits() const { return token_waiters_ != 0; }

    bool has_room(const Stage& stage) { return !full() || wait(room_waiters_, stage); }
    Cycle room_at() const { return stamps_[(pushed_ - capacity_) & mask_]; }

    void push(Cycle cycle) {
        stamps_[pushed_++ & mask_] = last_ready_ = cycle + latency_;
        wake(token_waiters_);
        level_.add(cycle + 1, 1);
    }

    /// For a sender that has its own pipeline and FIFO, and shows only the token at their head.
    void push_ready(Cycle cycle) {
        stamps_[pushed_++ & mask_] = last_ready_ = cycle;
        wake(token_waiters_);
        level_.add(cycle, 1);
    }

    /// `listener` hears when each token reached the head and when it is taken, just before it goes.
    void watch(std::function<void(Cycle offered, Cycle taken)> listener) { listener_ = std::move(listener); }

    void pop(Cycle cycle) {
        if (listener_) [[unlikely]] {
            listener_(std::max(ready_at(), last_freed_), cycle);
        }
        Cycle& stamp = stamps_[popped_++ & mask_];
        entry_cycles_ += cycle + latency_ - stamp;
        stamp = last_freed_ = cycle + 1;
        if (room_waiters_ != 0 && (!sender_dozes_ || empty())) {
            wake(room_waiters_);
        }
        level_.add(cycle + 1, -1);
    }

    /// For a sender that lacks room, and whose next linkful of steps affects nothing but this link: it is woken only
    /// once the link is empty. Its stamps come out the same, in fewer and longer turns.
    void let_sender_doze(bool dozes) { sender_dozes_ = dozes; }

    /// How many more tokens the sender is sure to send before it affects anything else. It sets this when it is stuck.
    std::uint32_t quiet_tokens = 0;

    /// Raises `cycle` to the first in which the link is empty.
    bool when_empty(const Stage& stage, Cycle& cycle) {
        if (!empty()) {
            return wait(room_waiters_, stage);
        }
        cycle = std::max(cycle, last_freed_);
        return true;
    }

    /// Raises `cycle` to the first in which all its tokens have left the pipeline registers for the FIFO.
    bool when_pipeline_empty(const Stage& stage, Cycle& cycle) {
        if (size() > depth_) {
            return wait(room_waiters_, stage);
        }
        cycle = std::max({cycle, last_ready_, stamps_[(pushed_ - 1 - depth_) & mask_] + 1});
        return true;
    }

    /// Marks a link that holds tokens even when the chip has nothing to do.
    void set_background() { background_ = true; }
    std::uint32_t work_taken() const { return background_ ? 0 : popped_; }
    std::string_view block() const { return block_; }
    bool holds_work() const { return !empty() && !background_; }

    /// Its receiver will record nothing in the waveform for a cycle before this one.
    Cycle settled_before() const { return empty() ? kNever : std::max(ready_at(), last_freed_); }

    QueueStats stats() const { return {name_, capacity_, entry_cycles_}; }

protected:
    static bool wait(std::uint32_t& waiters, const Stage& stage) {
        waiters |= stage.bit();
        return false;
    }

    std::uint32_t pushed_ = 0;
    std::uint32_t popped_ = 0;
    std::uint32_t token_waiters_ = 0;
    std::uint32_t room_waiters_ = 0;
    const std::uint32_t capacity_;
    const std::uint32_t mask_;
    const std::uint32_t depth_;
    const std::uint32_t latency_;
    std::vector<Cycle> stamps_;  ///< When a token is ready; once it is taken, when its place is free.

private:
    void wake(std::uint32_t& waiters) {
        if (waiters != 0) {
            scheduler_.wake(std::exchange(waiters, 0));
        }
    }

    Cycle last_ready_ = 0;
    Cycle last_freed_ = 0;
    bool background_ = false;
    bool sender_dozes_ = false;
    std::uint64_t entry_cycles_ = 0;
    Scheduler& scheduler_;
    std::string_view block_;
    std::string_view name_;
    Probe level_;
    std::function<void(Cycle, Cycle)> listener_;
};

/// A link whose tokens carry something.
template <typename Payload>
class LinkOf final : public Link {
public:
    using Link::Link;

    const Payload& front() const { return payloads_[popped_ & mask_]; }

    void push(Cycle cycle, const Payload& payload) {
        payloads_[pushed_ & mask_] = payload;
        Link::push(cycle);
    }

    /// Raises `cycle` to the first in which the link holds no token equal to `payload`.
    bool when_free_of(const Payload& payload, const Stage& stage, Cycle& cycle) {
        // One more than it holds: the sender may have filled the freed place before the waiting stage looks again.
        for (std::uint32_t age = 1; age <= capacity_ + 1; ++age) {
            if (payloads_[(pushed_ - age) & mask_] == payload) {
                if (age <= size()) {
                    return wait(room_waiters_, stage);
                }
                cycle = std::max(cycle, stamps_[(pushed_ - age) & mask_]);
                break;
            }
        }
        return true;
    }

private:
    std::vector<Payload> payloads_ = std::vector<Payload>(mask_ + 1);
};

}  // namespace ochre::model
