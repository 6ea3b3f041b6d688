// Writes to host memory. The arithmetic makes them early, and they wait here for their cycle.
#pragma once

#include <functional>
#include <map>

#include "model/host_bus/host.hpp"
#include "model/timing/scheduler.hpp"

namespace ochre::model {

class PostedWrites final : private Agent {
public:
    using Listener = std::function<void(const HostWrite&, Host::Written)>;

    PostedWrites(Scheduler& scheduler, Host& host, Listener listener)
        : scheduler_(scheduler), host_(host), listener_(std::move(listener)) {}

    /// Moves the oldest of `writes` here.
    [[gnu::noinline]] void schedule(HostWrites& writes, Cycle cycle, std::uint32_t count = 1) {
        if (due_.empty()) {
            scheduler_.add(*this);  // Only while there are some, as every agent slows each turn of the others.
        }
        for (; count != 0; --count, writes.pop_front()) {
            due_.emplace(cycle, std::move(writes.front()));
        }
    }

    /// For a write that is made in its own cycle, and need not wait.
    void make(const HostWrite& write, Cycle now) {
        listener_(write, dropping_ ? Host::Written{true, now} : host_.write_at(now, write.address, write.words));
    }

    /// While a reset drains the pipeline, writes take their time and never reach the host.
    void set_dropping(bool dropping) { dropping_ = dropping; }

    bool empty() const { return due_.empty(); }

private:
    Cycle next_cycle() const override { return due_.begin()->first; }

    void act(Cycle now) override {
        const HostWrite write = std::move(due_.extract(due_.begin()).mapped());
        if (due_.empty()) {
            scheduler_.remove(*this);
        }
        scheduler_.note_progress();
        make(write, now);
    }

    Scheduler& scheduler_;
    Host& host_;
    Listener listener_;
    std::multimap<Cycle, HostWrite> due_;
    bool dropping_ = false;
};

}  // namespace ochre::model
