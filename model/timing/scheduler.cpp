#include "model/timing/scheduler.hpp"

#include <fmt/core.h>

#include <bit>
#include <stdexcept>

#include "model/timing/link.hpp"

namespace ochre::model {

StageSet Scheduler::add(Stage& stage) {
    if (stages_.size() == std::numeric_limits<StageSet>::digits) {
        throw std::logic_error("the scheduler has no bit left for another stage");
    }
    const StageSet bit = StageSet{1} << stages_.size();
    stages_.push_back(&stage);
    add(stage.block(), stage);
    runnable_ |= bit;
    return bit;
}

std::vector<Stage*> Scheduler::remove(std::string_view block) {
    std::vector<Stage*> removed;
    for (Stage* stage : stages_) {
        if (stage->block() == block) {
            removed_ |= stage->bit();
            removed.push_back(stage);
        }
    }
    return removed;
}

bool Scheduler::runs(const Stage& stage) const { return (stage.bit() & removed_) == 0; }

bool Scheduler::runs(std::string_view block) const {
    return std::ranges::any_of(stages_, [&](const Stage* stage) { return stage->block() == block && runs(*stage); });
}

void Scheduler::settle() {
    // Each round goes upstream, so that a stage finds as much room as there will be.
    const StageSet running = ~(frozen_ | removed_);
    Stage* const* const stages = stages_.data();
    StageSet round = running;
    while (const StageSet runnable = runnable_ & running) {
        const StageSet in_round = runnable & round;
        const int next = std::countl_zero(in_round != 0 ? in_round : runnable) ^ 63;
        round = (StageSet{1} << next) - 1;
        runnable_ = runnable & ~(StageSet{1} << next);
        stages[next]->advance();
    }
}

void Scheduler::run_until(Cycle limit) {
    for (paused_ = false; !paused_;) {
        settle();
        Agent* first = nullptr;
        now_ = alone_until_ = limit;
        for (Agent* agent : agents_) {
            const Cycle cycle = agent->next_cycle();
            alone_until_ = std::min(alone_until_, std::max(cycle, now_));
            if (cycle < now_) {
                now_ = cycle;
                first = agent;
            }
        }
        if (first == nullptr) {
            break;
        }
        first->act(now_);
    }
}

void Scheduler::stall(std::string_view block, Cycle cycles) {
    for (Stage* stage : stages_) {
        if (stage->block() == block && runs(*stage)) {
            const Cycle until = std::max(now_, stage->free_at()) + cycles;
            stage->occupy(now_, 0, 0, std::max<Cycle>(until, 1));
        }
    }
}

void Scheduler::freeze(std::string_view block) {
    for (const Stage* stage : stages_) {
        frozen_ |= stage->block() == block ? stage->bit() : 0;
    }
    stall(block, 0);
}

std::uint64_t Scheduler::progress() const {
    std::uint64_t sum = inner_progress_;
    for (const Link* link : links_) {
        sum += link->work_taken();
    }
    return sum;
}

Cycle Scheduler::booked_until() const {
    Cycle last = 0;
    for (const Stage* stage : stages_) {
        last = std::max(last, runs(*stage) ? stage->free_at() : 0);
    }
    return last;
}

std::string Scheduler::stuck_queue() const {
    const auto place = [](const Link* link) {
        // A block's own queues lie upstream of its output.
        const bool inserted = !link->follows().empty();
        const auto block =
            std::ranges::find(kBlockNames, inserted ? link->follows() : link->block()) - kBlockNames.begin();
        return link->holds_work() ? 3 * block + (inserted ? 2 : link->stats().name == "out" ? 1 : 0) : -1;
    };
    const Link* link = *std::ranges::max_element(links_, {}, place);
    return link->holds_work() ? fmt::format("{}.{} ({} of {} places taken)", link->block(), link->stats().name,
                                            link->size(), link->stats().capacity)
                              : "the command FIFO";
}

bool Scheduler::drained() const { return std::ranges::none_of(links_, &Link::holds_work); }

Cycle Scheduler::settled_before() const {
    // A stage that is stuck may yet record that it has been blocked ever since its input arrived.
    Cycle cycle = now_;
    for (const Link* link : links_) {
        cycle = std::min(cycle, link->settled_before());
    }
    return cycle;
}

Cycle Stage::input_since() const { return input_ != nullptr ? input_->next_ready() : kNever; }

StageStats Stage::stats() const {
    StageStats booked = Occupancy::stats();
    const Cycle stuck_from = owner_.runs(*this) ? std::max(free_at(), input_since()) : kNever;
    booked.activity.blocked += owner_.now() - std::min(stuck_from, owner_.now());
    return booked;
}

void Occupancy::show(Cycle start, Cycle begin, std::uint32_t cycles) const {
    state_.set(start, kBlocked);
    state_.set(begin, kBusy);
    state_.set(begin + cycles, kBlocked);
    state_.set(free_, kStarved);
}

}  // namespace ochre::model
