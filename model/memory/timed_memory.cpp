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
    std::ranges::transform(ports, port_at_.begin(), [](MemoryPort& port) { return &port; });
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
    Cycle first = kNever;
    std::uint32_t asking = 0;
#pragma GCC unroll 8
    for (std::uint32_t port = 0; port < kPorts; ++port) {
        const Cycle at = asked_at_[port] = ports_[port].requests.next_ready();
        first = std::min(first, at);
        asking |= (at != kNever ? 1U : 0U) << port;
    }
    asking_ = asking & ~(1U << kDisplayPort);
    return std::max(first, soonest_grant());
}

/// The port other than the display's that can be granted first, and of several, the next in turn. Sets `cycle`, which
/// is the soonest possible, to that of the grant.
std::uint32_t TimedMemory::next_in_turn(Cycle& cycle) const {
    Cycle first = kNever;
    std::uint32_t winner = 0;
    for (std::uint32_t left = (asking_ | asking_ << kPorts) >> (last_ + 1) & 0xFF; left != 0; left &= left - 1) {
        const std::uint32_t port = (last_ + 1 + std::countr_zero(left)) % kPorts;
        const Cycle at = std::max(asked_at_[port], cycle);
        winner = at < first ? port : winner;
        first = at < first ? at : first;
    }
    cycle = first;
    return winner;
}

/// Grants go on for as long as no stage that they wake could change the outcome: until one could have asked for
/// something, and after that while a port keeps the grant. The stages then have more to do in one turn.
[[gnu::flatten]] void TimedMemory::act(Cycle now) {
    if (asked_at_[kDisplayPort] <= now) {
        grant(now, kDisplayPort);
        return;
    }
    const Cycle alone_until = std::min(std::max(scheduler_.alone_until(), now + 1), asked_at_[kDisplayPort]);
    for (Cycle known_until = alone_until; now < alone_until; now = soonest_grant()) {
        // A port keeps the grant for a few requests, since those are likely to share a row and a direction.
        const bool may_keep = run_ < grant_run_;
        if (may_keep && asked_at_[last_] <= now && (now < known_until || cleared_.empty())) {
            ++run_;
        } else if (const std::uint32_t next = now < known_until ? next_in_turn(now) : 0; now >= known_until) {
            return;
        } else {
            const bool keeps = may_keep && asked_at_[last_] <= now;
            run_ = keeps ? run_ + 1 : 1;
            last_ = keeps ? last_ : next;
        }
        known_until = std::min(known_until, grant(now, last_));
    }
}

/// Returns the first cycle in which a stage can act on this grant.
Cycle TimedMemory::grant(Cycle now, std::uint32_t number) {
    MemoryPort& port = *port_at_[number];
    const std::uint32_t line = port.requests.front();
    const Cycle answer = !cleared_.empty() && answered_by_flag(line, port.writes)
                             ? dram_.answer_without_access(now)
                             : dram_.access(now, line, port.writes);
    Cycle noticed = kNever;
    if (const std::uint32_t senders = port.requests.waiting_senders(); senders != 0) {
        noticed = std::max(now + 1, scheduler_.first_free(senders));
    }
    port.requests.pop(now);
    asked_at_[number] = port.requests.next_ready();
    if (!port.writes) {
        noticed = std::min(noticed, port.answers.waiting_receivers() != 0 ? answer + 1 : kNever);
        port.answers.push(answer);
    }
    free_ = now + 1;
    ++grants_[number];
    if (grant_probe_) [[unlikely]] {
        grant_probe_.pulse(now);
        port_probe_.set(now, number);
        address_probe_.set(now, line * hw::kLineBytes);
    }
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
