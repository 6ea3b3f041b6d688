#include "model/rasterizer/timed_rasterizer.hpp"

namespace ochre::model {

TimedRasterizer::TimedRasterizer(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config,
                                 Wiring wiring)
    : TimedBlock(name),
      wiring_(std::move(wiring)),
      setup_cycles_(config.rasterizer.setup_cycles),
      ready_(scheduler, "rasterizer", "set_up", structure::kSetupQueueDepth),
      setup_(*this, scheduler, "rasterizer", "setup"),
      walk_(*this, scheduler, "rasterizer", "walk") {}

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
            const std::uint32_t cycles = work.front() == SetupWork::kFull ? setup_cycles_ : 1;
            const Cycle cycle = setup_.occupy(in.ready_at(), cycles, ready_.room_at());
            in.pop(cycle);
            ready_.push(cycle);
        }
    }
}

void TimedRasterizer::advance_walk() {
    Link& out = wiring_.out;
    WorkQueue<WalkWork>& work = wiring_.work.walk;
    for (; ready_.has_token(walk_); work.pop()) {
        const WalkWork step = work.front();
        const bool sends = step.send_cycles != 0;
        if (sends && !out.has_room(walk_)) {
            return;
        }
        const Cycle start = std::max(walk_.free_at(), ready_.ready_at());
        const Cycle cycle = walk_.occupy(start, step.idle_cycles + step.send_cycles, sends ? out.room_at() : 0);
        if (sends) {
            out.push(cycle);
            if (cost_listener_) [[unlikely]] {
                cost_listener_(cycle + 1 - start);
            }
        }
        if (step.last != 0) {
            ready_.pop(cycle);
        }
    }
}

void TimedRasterizer::report(BlockStats& stats) const {
    stats.stages = {setup_.stats(), walk_.stats()};
    stats.queues = {ready_.stats(), wiring_.out.stats()};
}

}  // namespace ochre::model
