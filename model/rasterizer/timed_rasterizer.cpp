#include "model/rasterizer/timed_rasterizer.hpp"

#include "model/timing/steps.hpp"

namespace ochre::model {

TimedRasterizer::TimedRasterizer(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config,
                                 Wiring wiring)
    : TimedBlock(name),
      wiring_(std::move(wiring)),
      setup_cycles_{config.rasterizer.setup_cycles,
                    config.rasterizer.setup_cycles + config.rasterizer.texture_setup_cycles, 1},
      ready_(scheduler, "rasterizer", "set_up", structure::kSetupQueueDepth, structure::kSetupLatency),
      setup_(*this, scheduler, "rasterizer", "setup", wiring_.in),
      walk_(*this, scheduler, "rasterizer", "walk", ready_) {}

template <bool kWatched>
void TimedRasterizer::set_up() {
    Held<kWatched, Occupancy> setup(setup_);
    Held<kWatched, Link> in(wiring_.in);
    Held<kWatched, Link> ready(ready_);
    const std::span<const SetupWork> tokens = wiring_.work.setup.first(std::min(in.size(), ready.places()));
    for (const SetupWork token : tokens) {
        pass_on<1>(setup, setup_cycles_[static_cast<std::size_t>(token)], in, ready);
    }
    wiring_.work.setup.pop(tokens.size());
}

[[gnu::flatten]] void TimedRasterizer::advance_setup() {
    while (wiring_.in.has_token(setup_)) {
        if (wiring_.work.setup.empty()) {
            wiring_.rasterize();
        }
        if (!ready_.has_room(setup_)) {
            return;
        }
        wiring_.in.watched() ? set_up<true>() : set_up<false>();
    }
}

template <bool kWatched>
void TimedRasterizer::walk() {
    Held<kWatched, Occupancy> walker(walk_);
    Held<kWatched, Link> ready(ready_);
    Held<kWatched, Link> out(wiring_.out);
    for (WorkQueue<WalkWork>& work = wiring_.work.walk; !ready.empty(); work.pop()) {
        const WalkWork run = work.front();
        const std::uint32_t count = std::min(run.tokens, out.places());
        if (run.tokens == 0) {
            walker.occupy(ready.ready_at(), run.idle_cycles);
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
            send(ready.ready_at(), run.idle_cycles + run.cycles_each);
        }
        for (std::uint32_t i = 1; i < count; ++i) {
            send(0, run.cycles_each);
        }
        if (count != run.tokens) {
            work.front() = {0, run.tokens - count, run.cycles_each, run.last};
            return;
        }
        if (run.last || run.tokens == 0) {
            ready.pop(walker.free_at() - 1);
        }
    }
}

[[gnu::flatten]] void TimedRasterizer::advance_walk() {
    wiring_.out.watched() || cost_listener_ ? walk<true>() : walk<false>();
    if (ready_.has_token(walk_)) {
        wiring_.out.has_room(walk_);  // It has none, so the stage is woken.
    }
}

void TimedRasterizer::report(BlockStats& stats) const {
    stats.stages = {setup_.stats(), walk_.stats()};
    stats.queues = {ready_.stats(), wiring_.out.stats()};
}

}  // namespace ochre::model
