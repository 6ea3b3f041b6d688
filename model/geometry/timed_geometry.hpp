// The geometry block's timing: each token takes the cycles that its work adds up to, and sends its first output in
// the last of them; further outputs take a cycle each.
#pragma once

#include "model/geometry/output.hpp"
#include "model/host_bus/posted_writes.hpp"
#include "model/host_bus/timed_host_bus.hpp"
#include "model/timing/steps.hpp"
#include "model/tokens/work_queue.hpp"

namespace ochre::model {

class TimedGeometry final : public TimedBlock, public Stage {
public:
    struct Wiring {
        Link& in;
        Link& out;
        /// With one, the block stands for the host's processor: one-cycle tokens are free, and outputs cross it.
        TimedHostBus* bus;
        PostedWrites& writes;
        WorkQueue<GeometryWork>& work;
        HostWrites& written;
    };

    TimedGeometry(const sc_core::sc_module_name& name, Scheduler& scheduler, Wiring wiring)
        : TimedBlock(name),
          Stage(scheduler, "geometry", "engine", &wiring.in),
          bus_(wiring.bus),
          in_(wiring.in),
          out_(wiring.out),
          writes_(wiring.writes),
          work_(wiring.work),
          written_(wiring.written) {}

    [[gnu::flatten]] void advance() override {
        in_.watched() || out_.watched() ? work<true>() : work<false>();
        if (in_.has_token(*this)) {
            out_.has_room(*this);  // It has none, so the stage is woken.
        }
    }

    void report(BlockStats& stats) const override {
        stats.stages = {Stage::stats()};
        stats.queues = {out_.stats()};
    }

private:
    template <bool kWatched>
    void work() {
        Held<kWatched, Occupancy> engine(*this);
        Held<kWatched, Link> in(in_);
        Held<kWatched, Link> out(out_);
        TimedHostBus* const bus = bus_;
        while (!in.empty()) {
            GeometryWork& token = work_.front();
            const bool sends = token.outputs != 0;
            if (sends && out.full()) {
                return;
            }
            const Cycle room = sends ? out.room_at() : 0;
            const Cycle cycle = bus != nullptr && token.cycles == 1 ? engine.skip(in.ready_at(), room)
                                                                    : engine.occupy(in.ready_at(), token.cycles, room);
            if (sends) {
                out.push(bus != nullptr ? bus->write(cycle, token.words_each) : cycle);
            }
            if (token.host_writes != 0) [[unlikely]] {
                writes_.schedule(written_, cycle + 1, token.host_writes);
            }
            if (token.outputs > 1) {
                token = {1, token.outputs - 1, token.words_each};
            } else {
                in.pop(cycle);
                work_.pop();
            }
        }
    }

    TimedHostBus* bus_;
    Link& in_;
    Link& out_;
    PostedWrites& writes_;
    WorkQueue<GeometryWork>& work_;
    HostWrites& written_;
};

}  // namespace ochre::model
