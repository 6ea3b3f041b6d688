// A valid/ready stream between two stages: an elastic pipeline that ends in a FIFO.
#pragma once

#include <bit>
#include <functional>
#include <utility>

#include "model/arithmetic/lanes.hpp"
#include "model/timing/scheduler.hpp"

namespace ochre::model {

/// A token sent in cycle t can be taken in cycle t + latency, and a place freed in cycle t can be filled in t + 1. With
/// a latency of 1 it is a plain FIFO; each further cycle is a pipeline register, which holds one more token.
///
/// Between blocks only stamps travel: what a token is, the receiver learns from its own arithmetic.
class Stamps {
public:
    bool empty() const { return head_ == tail_; }
    bool full() const { return head_ + capacity_ == tail_; }
    std::uint32_t capacity() const { return capacity_; }
    std::uint32_t size() const { return tail_ - head_; }
    std::uint32_t places() const { return head_ + capacity_ - tail_; }
    bool holds(std::ptrdiff_t tokens) const { return head_ + tokens <= tail_; }
    bool has_places(std::ptrdiff_t tokens) const { return tail_ + tokens <= head_ + capacity_; }

    Cycle ready_at(std::ptrdiff_t place = 0) const { return head_[place].ready; }
    Cycle next_ready() const { return ready_at() | (kNever * empty()); }  // No branch could be foreseen.
    Cycle room_at() const { return tail_[-capacity_].freed; }

protected:
    struct alignas(16) Token {
        Cycle ready = 0;
        Cycle freed = 0;  ///< Until it is taken, a LinkOf keeps its payload here.
    };

    Stamps(std::uint32_t capacity, std::uint32_t latency) : capacity_(capacity), latency_(latency) {}

    void stamp_push(Cycle cycle) { tail_++->ready = cycle + latency_; }
    void stamp_pop(Cycle cycle) { head_++->freed = cycle + 1; }

    template <typename Payload>
    void put_payload(Payload payload) {
        static_assert(sizeof payload <= sizeof tail_->freed);
        store(&tail_->freed, payload);
    }

    // Tokens lie in a row in the order in which they were sent, and those before the head are history.
    Token* head_ = nullptr;
    Token* tail_ = nullptr;
    std::ptrdiff_t capacity_;
    Cycle latency_;
};

/// The methods that take a stage return false when the answer is not known yet, and wake it when it may be.
class Link : public Stamps {
public:
    /// It remembers the stamps of so many `linkfuls` of tokens.
    Link(Scheduler& scheduler, std::string_view block, std::string_view name, std::uint32_t depth,
         std::uint32_t latency = 1, std::uint32_t linkfuls = 1);
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;

    bool has_token(const Stage& stage) { return !empty() || wait(token_waiters_, stage); }
    bool has_room(const Stage& stage) { return !full() || wait(room_waiters_, stage); }

    /// The stages that the next pop, or push, will wake.
    StageSet waiting_senders() const { return room_waiters_; }
    StageSet waiting_receivers() const { return token_waiters_; }

    void push(Cycle cycle) {
        level_.add(cycle + 1, 1);
        stamp_push(cycle);
        pushed();
    }

    /// For a sender that has its own pipeline and FIFO, and shows only the token at their head.
    void push_ready(Cycle cycle) {
        level_.add(cycle, 1);
        tail_++->ready = cycle;
        pushed();
    }

    void pop(Cycle cycle) {
        if (watched_) [[unlikely]] {
            show_pop(cycle);
        }
        stamp_pop(cycle);
        wake(room_waiters_);
    }

    /// `listener` hears when each token reached the head and when it is taken, just before it goes.
    void watch(std::function<void(Cycle offered, Cycle taken)> listener);

    /// Whether it has a listener, or there is a waveform.
    bool watched() const { return watched_; }

    /// The first cycle from which it is empty; kNever if that is not known yet.
    Cycle empty_from() const { return empty() ? head_[-1].freed : kNever; }

    /// Raises `cycle` to the first in which the link is empty.
    bool when_empty(const Stage& stage, Cycle& cycle) {
        if (!empty()) {
            return wait(room_waiters_, stage);
        }
        cycle = std::max(cycle, head_[-1].freed);
        return true;
    }

    /// Raises `cycle` to the first in which all its tokens have left the pipeline registers for the FIFO.
    bool when_pipeline_empty(const Stage& stage, Cycle& cycle) {
        if (size() > depth_) {
            return wait(room_waiters_, stage);
        }
        cycle = std::max({cycle, tail_[-1].ready, tail_[-1 - depth_].freed + 1});
        return true;
    }

    /// Raises `cycle` to the first in which a token is gone: of `age` 1 the last one sent, and so on.
    bool when_gone(std::uint32_t age, const Stage& stage, Cycle& cycle) {
        if (age <= size()) {
            return wait(room_waiters_, stage);
        }
        cycle = std::max(cycle, (tail_ - age)->freed);
        return true;
    }

    /// Marks a link that holds tokens even when the chip has nothing to do.
    void set_background() { background_ = true; }
    std::uint64_t work_taken() const { return background_ ? 0 : taken_ + (head_ - counted_); }
    std::string_view block() const { return block_; }

    /// For the output of a block that is inserted behind one of kBlockNames.
    void set_follows(std::string_view block) { follows_ = block; }
    std::string_view follows() const { return follows_; }

    bool holds_work() const { return !empty() && !background_; }

    /// Its receiver will record nothing in the waveform for a cycle before this one.
    Cycle settled_before() const { return empty() ? kNever : offered_at(); }

    QueueStats stats() const { return {name_, capacity(), entry_cycles_ + uncounted_entry_cycles()}; }

    /// Lets one Burst push so many tokens, which is more than the link holds if it pops them too.
    void allow_bursts_of(std::uint32_t tokens);

    /// The stamps of a link that is not watched, taken out into registers for a series of steps. The link learns of
    /// them, and wakes whoever need wait no longer, when the burst ends, and must not be used until then.
    class Burst : public Stamps {
    public:
        explicit Burst(Link& link) : Stamps(link), link_(link) {}
        Burst(const Burst&) = delete;
        Burst& operator=(const Burst&) = delete;
        ~Burst() {
            if (head_ != link_.head_) {
                link_.head_ = head_;
                if (!full()) {
                    link_.wake(link_.room_waiters_);
                }
            }
            if (tail_ != link_.tail_) {
                link_.tail_ = tail_;
                if (!empty()) {
                    link_.wake(link_.token_waiters_);
                }
                link_.keep_in_row();
            }
        }

        void push(Cycle cycle) { stamp_push(cycle); }
        void pop(Cycle cycle) { stamp_pop(cycle); }

    private:
        Link& link_;
    };

private:
    static bool wait(StageSet& waiters, const Stage& stage) {
        waiters |= stage.bit();
        return false;
    }

    void wake(StageSet& waiters) {
        if (waiters != 0) {
            scheduler_.wake(std::exchange(waiters, 0));
        }
    }

    void pushed() {
        wake(token_waiters_);
        keep_in_row();
    }

    void keep_in_row() {
        if (tail_ >= row_end_) [[unlikely]] {
            start_row();
        }
    }

    Cycle offered_at() const { return std::max(ready_at(), head_[-1].freed); }
    void start_row();
    void show_pop(Cycle cycle);
    std::uint64_t uncounted_entry_cycles() const;

    StageSet token_waiters_ = 0;
    StageSet room_waiters_ = 0;
    std::ptrdiff_t history_;    ///< So many of the last tokens are remembered.
    Token* row_end_ = nullptr;  ///< A burst may go past it.
    Scheduler& scheduler_;
    bool watched_;
    bool background_ = false;
    Probe level_;
    std::ptrdiff_t depth_;
    std::vector<Token> row_;
    const Token* counted_ = nullptr;  ///< The sums below are of the tokens before this one.
    std::uint64_t taken_ = 0;
    std::uint64_t entry_cycles_ = 0;
    std::string_view block_;
    std::string_view follows_;
    std::string_view name_;
    std::function<void(Cycle, Cycle)> listener_;
};

/// A link whose tokens carry something.
template <typename Payload>
class LinkOf final : public Link {
public:
    using Link::Link;

    Payload front() const { return load<Payload>(&head_->freed); }

    void push(Cycle cycle, Payload payload) {
        put_payload(payload);
        Link::push(cycle);
    }

    class Burst : public Link::Burst {
    public:
        using Link::Burst::Burst;

        Payload front() const { return load<Payload>(&head_->freed); }

        void push(Cycle cycle, Payload payload) {
            put_payload(payload);
            Link::Burst::push(cycle);
        }
    };
};

}  // namespace ochre::model
