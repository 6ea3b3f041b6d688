// The geometry block's timing: each token takes the cycles that its work adds up to, and sends its first output in
// the last of them; further outputs take a cycle each.
#pragma once

#include "model/common/work_queue.hpp"
#include "model/geometry/output.hpp"
#include "model/host_bus/timed_host_bus.hpp"

namespace ochre::model {

class TimedGeometry final : public TimedBlock, public Stage {
public:
    /// With `bus`, the block stands for the host's processor: one-cycle tokens are free, and outputs cross it.
    TimedGeometry(const sc_core::sc_module_name& name, Scheduler& scheduler, TimedHostBus* bus, Link& in, Link& out,
                  WorkQueue<GeometryWork>& work)
        : TimedBlock(name), Stage(scheduler, "geometry", "engine", &in), bus_(bus), in_(in), out_(out), work_(work) {}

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
    WorkQueue<GeometryWork>& work_;
};

}  // namespace ochre::model
