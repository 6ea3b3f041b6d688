#include "model/memory/timed_memory.hpp"

#include "model/common/quad_pipes.hpp"
#include "spec/layout.hpp"

namespace ochre::model {

SharedMemory::SharedMemory(Scheduler& scheduler, const Config& config)
    : dram(scheduler, config),
      table(config.rop.fast_clear ? std::make_unique<ClearTable>(std::uint64_t{config.memory.size_mib} << 20)
                                  : nullptr),
      has_one_arbiter(quad_pipes(config) == 1) {}

TimedMemory::TimedMemory(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config,
                         MemoryPorts& ports, SharedMemory& shared)
    : TimedBlock(name),
      scheduler_(scheduler),
      ports_(ports),
      dram_(shared.dram),
      table_(shared.table.get()),
      is_alone_(shared.has_one_arbiter),
      grant_run_(config.memory.grant_run),
      grant_probe_(scheduler.waveform(), "memory", "grant", 1),
      port_probe_(scheduler.waveform(), "memory", "grant_port", 4),
      address_probe_(scheduler.waveform(), "memory", "grant_address", 32) {
    std::ranges::transform(ports, port_at_.begin(), [](MemoryPort& port) { return &port; });
    scheduler.add(static_cast<Agent&>(*this));
}

/// A request is looked up in the cycle after its grant, and stays until the DRAM takes it, if it needs that at all. The
/// next one can be granted as it leaves. For a read, returns the cycle of its answer, which overtakes no other.
[[gnu::noinline]] Cycle TimedMemory::pass_table(Cycle now, std::uint32_t line, bool write) {
    if (const auto request = write ? ClearRequest::of(line) : std::nullopt) {
        table_->set(*request);
        ++cleared_blocks_;
        return now;
    }
    Cycle answer = free_ + 1;
    if (table_->access(line, write) == kBothPlanes && !write) {
        ++cleared_reads_;
    } else {
        free_ = std::max(free_, dram_.accepts_at());
        answer = dram_.access(free_, line, write);
    }
    return write ? now : last_answer_ = std::max(answer, last_answer_ + 1);
}

[[gnu::flatten]] Cycle TimedMemory::next_cycle() const {
    Cycle first = kNever;
#pragma GCC unroll 9
    for (std::uint32_t port = 0; port < kPorts; ++port) {
        first = std::min(first, asked_at_[port] = ports_[port].requests.next_ready());
    }
    return std::max(first, soonest_grant());
}

/// The first cycle in which a port asks, other than the display's and the one that has the grant.
Cycle TimedMemory::first_rival() const {
    const Cycle own = std::exchange(asked_at_[last_], kNever);
    Cycle first = kNever;
#pragma GCC unroll 8
    for (std::uint32_t port = kDisplayPort + 1; port < kPorts; ++port) {
        first = std::min(first, asked_at_[port]);
    }
    asked_at_[last_] = own;
    return first;
}

/// For a cycle in which there is a rival, and the display is not granted.
std::uint32_t TimedMemory::next_in_turn(Cycle cycle) const {
    std::uint32_t asking = 0;
#pragma GCC unroll 8
    for (std::uint32_t port = kDisplayPort + 1; port < kPorts; ++port) {
        asking |= (asked_at_[port] <= cycle ? 1U : 0U) << port;
    }
    const std::uint32_t later = asking & ~1U << last_;
    return std::countr_zero(later != 0 ? later : asking);
}

/// Grants go on for as long as no stage that they wake could change the outcome: until one could have asked for
/// something, and after that while a port keeps the grant, unless another arbiter could come between. The stages
/// then have more to do in one turn.
[[gnu::flatten]] void TimedMemory::act(Cycle now) {
    Cycle rival = first_rival();
    if (asked_at_[kDisplayPort] <= now) {
        const bool another_waits = std::min(rival, asked_at_[last_]) <= now;
        if (!another_waits || display_run_ < structure::kDisplayRun) {
            display_run_ += another_waits ? 1 : 0;
            grant(now, kDisplayPort);
            return;
        }
    }
    display_run_ = 0;
    const Cycle alone_until = std::max(std::min(scheduler_.alone_until(), asked_at_[kDisplayPort]), now + 1);
    for (Cycle known_until = alone_until; now < alone_until; now = soonest_grant()) {
        // A port keeps the grant for a few requests, since those are likely to share a row and a direction.
        const bool may_keep = run_ < grant_run_;
        const Cycle own = std::max(asked_at_[last_], now);
        const bool keeps_at_once = is_alone_ && may_keep && own == now;
        now = std::min(own, std::max(rival, now));
        if (now >= known_until && !keeps_at_once) {
            return;
        }
        if (may_keep && own == now) {
            ++run_;
        } else {
            run_ = 1;
            if (rival <= now) {
                last_ = next_in_turn(now);
                rival = first_rival();
            }
        }
        known_until = std::min(known_until, grant(now, last_));
    }
}

/// Returns the first cycle in which a stage can act on this grant.
Cycle TimedMemory::grant(Cycle now, std::uint32_t number) {
    MemoryPort& port = *port_at_[number];
    const std::uint32_t line = port.requests.front();
    free_ = now + 1;
    const Cycle answer = table_ != nullptr ? pass_table(now, line, port.writes) : dram_.access(now, line, port.writes);
    ++grants_[number];
    Cycle noticed = kNever;
    if (const StageSet senders = port.requests.waiting_senders(); senders != 0) {
        noticed = std::max(now + 1, scheduler_.first_free(senders));
    }
    port.requests.pop(now);
    asked_at_[number] = port.requests.next_ready();
    if (!port.writes) {
        noticed = std::min(noticed, port.answers.waiting_receivers() != 0 ? answer + 1 : kNever);
        port.answers.push(answer);
    }
    if (grant_probe_) [[unlikely]] {
        grant_probe_.pulse(now);
        port_probe_.set(now, number);
        address_probe_.set(now, line * hw::kLineBytes);
    }
    return noticed;
}

void TimedMemory::report(BlockStats& stats) const {
    for (const MemoryPort& port : ports_) {
        stats.queues.push_back(port.requests.stats());
    }
    stats.counters.insert(
        stats.counters.end(),
        {{"display_lines", "lines", "Read for scan-out", grants_[kDisplayPort]},
         {"cleared_lines", "lines", "Reads that the flag of a fast clear answered", cleared_reads_},
         {"cleared_blocks", "blocks", "That a fast clear flagged", cleared_blocks_},
         {"cmdproc_lines", "lines", "Read for copies and downloads", grants_[kCmdprocPort]},
         {"vertex_lines", "lines", "Read for indices and vertex arrays", grants_[kVertexPort]},
         {"texture_lines", "lines", "Read for the texture cache", grants_[kTexturePort]},
         {"palette_lines", "lines", "Read for the palette RAM", grants_[kPalettePort]},
         {"depth_lines", "lines", "Read and written for depth", grants_[kDepthReadPort] + grants_[kDepthWritePort]},
         {"color_lines", "lines", "Read and written for color", grants_[kColorReadPort] + grants_[kColorWritePort]}});
}

}  // namespace ochre::model
