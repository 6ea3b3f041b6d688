#include "model/memory/timed_memory.hpp"

#include "spec/layout.hpp"

namespace ochre::model {

TimedMemory::TimedMemory(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config,
                         MemoryPorts& ports)
    : TimedBlock(name),
      scheduler_(scheduler),
      ports_(ports),
      dram_(scheduler, config),
      grant_run_(config.memory.grant_run),
      cleared_(config.rop.fast_clear ? (std::size_t{config.memory.size_mib} << 20) / hw::kLineBytes : 0),
      grant_probe_(scheduler.waveform(), "memory", "grant", 1),
      port_probe_(scheduler.waveform(), "memory", "grant_port", 3),
      address_probe_(scheduler.waveform(), "memory", "grant_address", 32) {
    scheduler.add(static_cast<Agent&>(*this));
}

void TimedMemory::set_cleared(const std::vector<std::uint32_t>& lines) {
    for (const std::uint32_t line : lines) {
        cleared_[line % cleared_.size()] = true;
    }
}

/// Keeps the flags of fast clears up to date, and tells whether one of them answers this request.
bool TimedMemory::answered_by_flag(std::uint32_t line, bool write) {
    auto flag = cleared_[line % cleared_.size()];
    flag = flag && !write;
    cleared_reads_ += flag ? 1 : 0;
    return flag;
}

[[gnu::flatten]] Cycle TimedMemory::next_cycle() const {
#pragma GCC unroll 8
    for (std::uint32_t port = 0; port < kPorts; ++port) {
        asked_at_[port] = ports_[port].requests.next_ready();
    }
    return next_grant_cycle();
}

inline Cycle TimedMemory::next_grant_cycle() const {
    const auto& at = asked_at_;
    const Cycle first = std::min(std::min(std::min(at[0], at[1]), std::min(at[2], at[3])),
                                 std::min(std::min(at[4], at[5]), std::min(at[6], at[7])));
    return std::max(std::max(first, free_), dram_.accepts_at());
}

/// A port keeps the grant for a few requests, since those are likely to share a row and a direction.
std::uint32_t TimedMemory::choose(Cycle now) {
    std::uint32_t asking = 0;
#pragma GCC unroll 8
    for (std::uint32_t port = 0; port < kPorts; ++port) {
        asking |= static_cast<std::uint32_t>(asked_at_[port] <= now) << port;
    }
    if ((asking >> kDisplayPort & 1) != 0) {
        return kDisplayPort;
    }
    const bool keeps = run_ < grant_run_ && (asking >> last_ & 1) != 0;
    const std::uint32_t next = (last_ + 1 + std::countr_zero((asking | asking << kPorts) >> (last_ + 1))) % kPorts;
    last_ = keeps ? last_ : next;
    run_ = keeps ? run_ : 0;
    ++run_;
    return last_;
}

/// Grants go on for as long as no stage that they wake could yet have asked for anything.
[[gnu::flatten]] void TimedMemory::act(Cycle now) {
    for (Cycle until = scheduler_.alone_until();;) {
        until = std::min(until, grant(now));
        if (free_ >= until || (now = next_grant_cycle()) >= until) {
            return;
        }
    }
}

/// Returns the first cycle in which another part of the chip can act on this grant.
Cycle TimedMemory::grant(Cycle now) {
    const std::uint32_t number = choose(now);
    MemoryPort& port = ports_[number];
    const std::uint32_t line = port.requests.front();
    const Cycle answer = !cleared_.empty() && answered_by_flag(line, port.writes)
                             ? dram_.answer_without_access(now)
                             : dram_.access(now, line, port.writes);
    const Cycle noticed = number == kDisplayPort || port.requests.sender_waits() ? now + 1
                          : !port.writes && port.answers.receiver_waits()        ? answer + 1
                                                                                 : kNever;
    port.requests.pop(now);
    asked_at_[number] = port.requests.next_ready();
    if (!port.writes) {
        port.answers.push(answer);
    }
    free_ = now + 1;
    ++grants_[number];
    grant_probe_.pulse(now);
    port_probe_.set(now, number);
    address_probe_.set(now, line * hw::kLineBytes);
    return noticed;
}

void TimedMemory::report(BlockStats& stats) const {
    dram_.report(stats);
    for (const MemoryPort& port : ports_) {
        stats.queues.push_back(port.requests.stats());
    }
    stats.counters.insert(
        stats.counters.end(),
        {{"display_lines", "lines", "Read for scan-out", grants_[kDisplayPort]},
         {"cleared_lines", "lines", "Reads that the flag of a fast clear answered", cleared_reads_},
         {"cmdproc_lines", "lines", "Read for copies and downloads", grants_[kCmdprocPort]},
         {"texture_lines", "lines", "Read for the texture cache", grants_[kTexturePort]},
         {"palette_lines", "lines", "Read for the palette RAM", grants_[kPalettePort]},
         {"depth_lines", "lines", "Read and written for depth", grants_[kDepthReadPort] + grants_[kDepthWritePort]},
         {"color_lines", "lines", "Read and written for color", grants_[kColorReadPort] + grants_[kColorWritePort]}});
}

}  // namespace ochre::model
