#include "model/rasterizer/timed_rasterizer.hpp"

#include "model/timing/steps.hpp"

namespace ochre::model {

TimedRasterizer::TimedRasterizer(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config,
                                 Wiring wiring)
    : TimedBlock(name),
      wiring_(std::move(wiring)),
      setup_cycles_(config.rasterizer.setup_cycles),
      textured_setup_cycles_(setup_cycles_ + config.rasterizer.texture_setup_cycles),
      ready_(scheduler, "rasterizer", "set_up", structure::kSetupQueueDepth, structure::kSetupLatency),
      setup_(*this, scheduler, "rasterizer", "setup", wiring_.in),
      walk_(*this, scheduler, "rasterizer", "walk", ready_) {}

[[gnu::flatten]] void TimedRasterizer::advance_setup() {
    Link& in = wiring_.in;
    WorkQueue<SetupWork>& work = wiring_.work.setup;
    for (; in.has_token(setup_); work.pop()) {
        if (work.empty()) {
            wiring_.rasterize();
        }
        if (!ready_.has_room(setup_)) {
            return;
        }
        const std::uint32_t cycles = work.front() == SetupWork::kFull       ? setup_cycles_
                                     : work.front() == SetupWork::kTextured ? textured_setup_cycles_
                                                                            : 1;
        const Cycle cycle = setup_.occupy(in.ready_at(), cycles, ready_.room_at());
        in.pop(cycle);
        ready_.push(cycle);
    }
}

template <bool kWatched>
void TimedRasterizer::walk() {
    Held<kWatched, Occupancy> walker(walk_);
    Held<kWatched, Link> out(wiring_.out);
    for (WorkQueue<WalkWork>& work = wiring_.work.walk; ready_.has_token(walk_); work.pop()) {
        const WalkWork run = work.front();
        const std::uint32_t count = std::min(run.tokens, out.places());
        if (run.tokens == 0) {
            walker.occupy(ready_.ready_at(), run.idle_cycles);
        } else if (count == 0) {
            return;
        }
        const auto send = [&](Cycle arrival, std::uint32_t cycles) {
            const Cycle start = std::max(walker.free_at(), arrival);
            out.push(walker.occupy(start, cycles, out.room_at()));
            if (kWatched && cost_listener_) {
                cost_listener_(walker.free_at() - start);
            }
        };
        if (count != 0) {
            send(ready_.ready_at(), run.idle_cycles + run.cycles_each);
        }
        for (std::uint32_t i = 1; i < count; ++i) {
            send(0, run.cycles_each);
        }
        if (count != run.tokens) {
            work.front() = {0, run.tokens - count, run.cycles_each, run.last};
            return;
        }
        if (run.last || run.tokens == 0) {
            ready_.pop(walker.free_at() - 1);
        }
    }
}

[[gnu::flatten]] void TimedRasterizer::advance_walk() {
    wiring_.out.watched() || cost_listener_ ? walk<true>() : walk<false>();
    if (!ready_.empty()) {
        wiring_.out.has_room(walk_);  // It has none, so the stage is woken.
    }
}

void TimedRasterizer::report(BlockStats& stats) const {
    stats.stages = {setup_.stats(), walk_.stats()};
    stats.queues = {ready_.stats(), wiring_.out.stats()};
}

}  // namespace ochre::model
