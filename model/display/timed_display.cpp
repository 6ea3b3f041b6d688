#include "model/display/timed_display.hpp"

namespace ochre::model {
namespace {

std::uint64_t divide_up(std::uint64_t a, std::uint64_t b) { return (a + b - 1) / b; }

}  // namespace

TimedDisplay::TimedDisplay(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config,
                           Wiring wiring)
    : TimedBlock(name),
      wiring_(std::move(wiring)),
      vsync_(config.display.vsync),
      period_(config.display.refresh_hz == 0 ? 0 : config.core.clock_mhz * Cycle{1000000} / config.display.refresh_hz),
      active_(period_ - period_ / 16),
      in_flight_(scheduler, "display", "in_flight", structure::kDisplayLinesInFlight),
      occupancy_(scheduler, "display", "fetch"),
      swap_probe_(scheduler.waveform(), "display", "swap", 1),
      fence_probe_(scheduler.waveform(), "display", "fence", 32),
      mark_probe_(scheduler.waveform(), "display", "mark", 32),
      underrun_probe_(scheduler.waveform(), "display", "underrun", 1) {
    in_flight_.set_background();
    wiring_.memory.requests.set_background();
    wiring_.memory.answers.set_background();
    scheduler.add(static_cast<Agent&>(*this));
}

void TimedDisplay::start_refresh(Cycle cycle) {
    refresh_start_ = cycle;
    fetched_ = 0;
    underran_ = false;
    line_due_ = lines_ == 0 ? kNever : cycle;
}

/// A new surface of the same shape is shown from wherever the beam is. Another shape starts a new refresh.
void TimedDisplay::show(const DisplayMode& mode, Cycle now) {
    const bool same_shape = mode.size.pack() == shown_.size.pack() && mode.format == shown_.format;
    registers_ = shown_ = mode;
    if (!same_shape) {
        columns_ = divide_up(mode.size.width, hw::line_width(hw::bytes_log2(mode.format)));
        lines_ =
            period_ == 0 ? 0 : columns_ * divide_up(mode.size.height, hw::line_height(hw::bytes_log2(mode.format)));
        start_refresh(now + 1);
    }
}

Cycle TimedDisplay::next_token_cycle() const {
    const Cycle ready = std::max(wiring_.in.next_ready(), token_free_);
    if (!vsync_ || ready == kNever || lines_ == 0 || wiring_.tokens[0].address != hw::reg::kEventSwap) {
        return ready;
    }
    const auto swap = hw::packet::Swap::unpack(wiring_.tokens[0].value);
    if (swap.immediate) {
        return ready;
    }
    // A blank after the next is only a lower bound, which is worked out again when the next refresh starts.
    const Cycle blank = refresh_start_ + active_;
    return ready <= blank && last_swap_ + swap.skipped_blanks * period_ < blank ? blank : blank + period_;
}

Cycle TimedDisplay::next_fetch_cycle() const {
    if (lines_ == 0) {
        return kNever;
    }
    // The oldest line in flight gives up its place when it has arrived.
    const Cycle place = in_flight_.full() ? std::min(wiring_.memory.answers.next_ready(), kNever - 1) + 1 : 0;
    const Cycle room = wiring_.memory.requests.full() ? kNever : wiring_.memory.requests.room_at();
    return std::min(std::max({line_due_, occupancy_.free_at(), place, room}), refresh_start_ + period_);
}

Cycle TimedDisplay::next_cycle() const { return std::min({next_token_cycle(), next_fetch_cycle(), reset_at_}); }

void TimedDisplay::act(Cycle now) {
    if (next_fetch_cycle() == now) {
        fetch(now);
    } else if (reset_at_ == now) {
        show({}, std::exchange(reset_at_, kNever));
    } else {
        take_token(now);
    }
}

/// Lines are due evenly over the active part of the refresh, top row first.
void TimedDisplay::fetch(Cycle now) {
    while (wiring_.memory.answers.next_ready() < now) {
        in_flight_.pop(wiring_.memory.answers.ready_at());
        wiring_.memory.answers.pop(wiring_.memory.answers.ready_at());
    }
    const bool ends_refresh = now == refresh_start_ + period_;
    // Scan-out buffers one strip of lines, so the beam has run dry once a whole strip is overdue.
    const bool strip_overdue = (now - refresh_start_) * lines_ >= (Cycle{fetched_} + columns_) * active_;
    if (fetched_ != lines_ && (strip_overdue || ends_refresh) && !std::exchange(underran_, true)) {
        ++underruns_;
        underrun_lines_ += lines_;
        underrun_probe_.pulse(now);
    }
    if (ends_refresh) {
        ++refreshes_;
        late_lines_ += lines_ - fetched_;
        return start_refresh(now);
    }
    const std::uint32_t pixel_log2 = hw::bytes_log2(shown_.format);
    const std::uint32_t x = fetched_ % columns_ * hw::line_width(pixel_log2);
    const std::uint32_t y = (lines_ - 1 - fetched_) / columns_ * hw::line_height(pixel_log2);
    const std::uint32_t offset = hw::pixel_offset(x, y, hw::pitch_for(shown_.size.width, pixel_log2), pixel_log2);
    wiring_.memory.requests.push(occupancy_.occupy(line_due_, 1, 0, now), line_of(shown_.base + offset));
    in_flight_.push(now);
    ++fetched_;
    line_due_ = fetched_ == lines_ ? kNever : refresh_start_ + divide_up(fetched_ * active_, lines_);
}

void TimedDisplay::take_token(Cycle now) {
    const Control token = wiring_.tokens.front();
    const Cycle waited = now - std::max(wiring_.in.ready_at(), token_free_);
    wiring_.tokens.pop();
    wiring_.in.pop(now);
    token_free_ = now + (token.address == hw::reg::kReportSamples ? structure::kReportCycles : 1);
    registers_.write(token);
    switch (token.address) {
        case hw::reg::kDisplayPalette:
            return wiring_.write_palette(now, hw::DisplayPalette::unpack(token.value));
        case hw::reg::kEventSync:
            wiring_.released.push(now);
            return wiring_.on_event(token, now);
        case hw::reg::kEventSwap:
            vsync_cycles_ += waited;
            last_swap_ = now;
            show(registers_, now);
            swap_probe_.pulse(now);
            wiring_.released.push(now);
            return wiring_.on_event(token, now);
        case hw::reg::kEventFence:
        case hw::reg::kEventMark:
            (token.address == hw::reg::kEventFence ? fence_probe_ : mark_probe_).set(now, token.value);
            [[fallthrough]];
        default:
            return wiring_.on_event(token, now);
    }
}

void TimedDisplay::report(BlockStats& stats) const {
    stats.stages = {occupancy_.stats()};
    stats.queues = {in_flight_.stats()};
    stats.counters = {{"refreshes", "refreshes", "Whole scans of the shown surface", refreshes_},
                      {"underruns", "refreshes", "In which the beam overtook the reads", underruns_},
                      {"underrun_lines", "lines", "All that those refreshes had to read", underrun_lines_},
                      {"late_lines", "lines", "Not asked for before their refresh ended", late_lines_},
                      {"vsync_cycles", "cycles", "Swaps waiting for the vertical blank", vsync_cycles_}};
}

}  // namespace ochre::model
