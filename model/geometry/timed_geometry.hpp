// The geometry block's timing: each token takes the cycles that its work adds up to, and sends its first output in
// the last of them; further outputs take a cycle each.
#pragma once

#include "model/geometry/output.hpp"
#include "model/host_bus/posted_writes.hpp"
#include "model/host_bus/timed_host_bus.hpp"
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
        while (in_.has_token(*this)) {
            GeometryWork& token = work_.front();
            const bool sends = token.outputs != 0;
            if (sends && !out_.has_room(*this)) {
                return;
            }
            const Cycle room = sends ? out_.room_at() : 0;
            const Cycle cycle = bus_ != nullptr && token.cycles == 1 ? skip(in_.ready_at(), room)
                                                                     : occupy(in_.ready_at(), token.cycles, room);
            if (sends) {
                out_.push(bus_ != nullptr ? bus_->write(cycle, token.words_each) : cycle);
            }
            if (token.host_writes != 0) [[unlikely]] {
                writes_.schedule(written_, cycle + 1, token.host_writes);
            }
            if (token.outputs > 1) {
                token = {1, token.outputs - 1, token.words_each};
            } else {
                in_.pop(cycle);
                work_.pop();
            }
        }
    }

    void report(BlockStats& stats) const override {
        stats.stages = {Stage::stats()};
        stats.queues = {out_.stats()};
    }

private:
    TimedHostBus* bus_;
    Link& in_;
    Link& out_;
    PostedWrites& writes_;
    WorkQueue<GeometryWork>& work_;
    HostWrites& written_;
};

}  // namespace ochre::model
