#include "model/rasterizer/timed_rasterizer.hpp"

#include "model/timing/steps.hpp"

namespace ochre::model {
namespace {

/// Of the primitive that the walker is at, as far as its next few records tell.
std::uint32_t tokens_before_last(const WorkQueue<WalkWork>& work) {
    constexpr std::size_t kRecords = 4;
    std::uint32_t tokens = work[0].tokens;
    for (std::size_t i = 1; i < kRecords && work[i - 1].last == 0; ++i) {
        tokens += work[i].tokens;
    }
    return tokens - 1;
}

}  // namespace

TimedRasterizer::TimedRasterizer(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config,
                                 Wiring wiring)
    : TimedBlock(name),
      wiring_(std::move(wiring)),
      setup_cycles_(config.rasterizer.setup_cycles),
      textured_setup_cycles_(setup_cycles_ + config.rasterizer.texture_setup_cycles),
      ready_(scheduler, "rasterizer", "set_up", structure::kSetupQueueDepth),
      setup_(*this, scheduler, "rasterizer", "setup", wiring_.in),
      walk_(*this, scheduler, "rasterizer", "walk", ready_) {}

void TimedRasterizer::advance_setup() {
    Link& in = wiring_.in;
    WorkQueue<SetupWork>& work = wiring_.work.setup;
    for (; in.has_token(setup_); work.pop()) {
        if (work.empty()) {
            wiring_.rasterize();
        }
        if (work.front() == SetupWork::kOwnRegister) {
            Cycle drained = 0;
            if (!ready_.when_empty(setup_, drained) || !wiring_.out.when_pipeline_empty(setup_, drained)) {
                return;
            }
            in.pop(setup_.occupy(in.ready_at(), 1, 0, drained));
        } else {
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
}

[[gnu::flatten]] void TimedRasterizer::advance_walk() {
    wiring_.out.quiet_tokens = 0;
    Steps steps(walk_, ready_, wiring_.out);
    for (WorkQueue<WalkWork>& work = wiring_.work.walk; steps.has_token(); work.pop()) {
        const WalkWork run = work.front();
        if (run.tokens == 0) {
            steps.step(run.idle_cycles, true, false);
        }
        for (std::uint32_t left = run.tokens, idle = run.idle_cycles; left != 0; --left, idle = 0) {
            if (!steps.has_room()) {
                work.front() = {idle, left, run.cycles_each, run.last};
                wiring_.out.quiet_tokens = tokens_before_last(work);
                return;
            }
            const Cycle start = steps.start();
            const Cycle cycle = steps.step(idle + run.cycles_each, left == 1 && run.last != 0, true);
            if (cost_listener_) [[unlikely]] {
                cost_listener_(cycle + 1 - start);
            }
        }
    }
}

void TimedRasterizer::report(BlockStats& stats) const {
    stats.stages = {setup_.stats(), walk_.stats()};
    stats.queues = {ready_.stats(), wiring_.out.stats()};
}

}  // namespace ochre::model
