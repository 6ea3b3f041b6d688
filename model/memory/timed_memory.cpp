#include "model/memory/timed_memory.hpp"

#include "spec/layout.hpp"

namespace ochre::model {

TimedMemory::TimedMemory(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config,
                         MemoryPorts& ports)
    : TimedBlock(name),
      ports_(ports),
      dram_(scheduler, config),
      grant_run_(config.memory.grant_run),
      grant_probe_(scheduler.waveform(), "memory", "grant", 1),
      port_probe_(scheduler.waveform(), "memory", "grant_port", 3),
      address_probe_(scheduler.waveform(), "memory", "grant_address", 32) {
    scheduler.add(static_cast<Agent&>(*this));
}

Cycle TimedMemory::next_cycle() const {
    Cycle first = kNever;
    for (const MemoryPort& port : ports_) {
        first = std::min(first, port.requests.next_ready());
    }
    return std::max({first, free_, dram_.accepts_at()});
}

/// A port keeps the grant for a few requests, since those are likely to share a row and a direction.
std::uint32_t TimedMemory::choose(Cycle now) {
    const auto asks = [&](std::uint32_t port) { return ports_[port].requests.next_ready() <= now; };
    if (asks(kDisplayPort)) {
        return kDisplayPort;
    }
    if (run_ >= grant_run_ || !asks(last_)) {
        do {
            last_ = (last_ + 1) % kPorts;
        } while (!asks(last_));
        run_ = 0;
    }
    ++run_;
    return last_;
}

void TimedMemory::act(Cycle now) {
    const std::uint32_t number = choose(now);
    MemoryPort& port = ports_[number];
    const std::uint32_t line = port.requests.front();
    const Cycle answer = dram_.access(now, line, port.writes);
    port.requests.pop(now);
    if (!port.writes) {
        port.answers.push(answer);
    }
    free_ = now + 1;
    ++grants_[number];
    grant_probe_.pulse(now);
    port_probe_.set(now, number);
    address_probe_.set(now, line * hw::kLineBytes);
}

void TimedMemory::report(BlockStats& stats) const {
    dram_.report(stats);
    for (const MemoryPort& port : ports_) {
        stats.queues.push_back(port.requests.stats());
    }
    stats.counters.insert(
        stats.counters.end(),
        {{"display_lines", "lines", "Read for scan-out", grants_[kDisplayPort]},
         {"cmdproc_lines", "lines", "Read for copies and downloads", grants_[kCmdprocPort]},
         {"texture_lines", "lines", "Read for the texture cache", grants_[kTexturePort]},
         {"palette_lines", "lines", "Read for the palette RAM", grants_[kPalettePort]},
         {"depth_lines", "lines", "Read and written for depth", grants_[kDepthReadPort] + grants_[kDepthWritePort]},
         {"color_lines", "lines", "Read and written for color", grants_[kColorReadPort] + grants_[kColorWritePort]}});
}

}  // namespace ochre::model
