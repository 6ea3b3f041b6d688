#include "model/palette_ram/timed_palette_ram.hpp"

namespace ochre::model {
namespace {

constexpr std::uint32_t kNoPage = 0xFFFFFFFF;

}  // namespace

TimedPaletteRam::TimedPaletteRam(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config,
                                 Wiring wiring)
    : TimedBlock(name),
      Stage(scheduler, "palette_ram", "lookup", &wiring.in),
      wiring_(wiring),
      pages_(config.palette_ram.slots, kNoPage),
      load_probe_(scheduler.waveform(), "palette_ram", "load", 1),
      load_slot_probe_(scheduler.waveform(), "palette_ram", "load_slot", 8),
      load_address_probe_(scheduler.waveform(), "palette_ram", "load_address", 32),
      write_probe_(scheduler.waveform(), "palette_ram", "display_write", 1),
      write_entry_probe_(scheduler.waveform(), "palette_ram", "display_entry", 8),
      write_color_probe_(scheduler.waveform(), "palette_ram", "display_color", 24) {}

void TimedPaletteRam::invalidate(hw::PaletteChanged palette) {
    std::ranges::replace_if(
        pages_, [&](std::uint32_t page) { return page - palette.first_page < 1U << palette.pages_log2; }, kNoPage);
}

void TimedPaletteRam::write_display_entry(Cycle cycle, hw::DisplayPalette write) {
    ++display_writes_;
    write_probe_.pulse(cycle);
    write_entry_probe_.set(cycle, write.entry);
    write_color_probe_.set(cycle, write.color);
}

/// Asks for a page's lines, one each cycle, and then writes them as they come. The RAM counts as busy throughout.
bool TimedPaletteRam::load(const PaletteWork& lookups) {
    MemoryPort& memory = wiring_.memory;
    const std::uint32_t first_line = line_of(lookups.page * hw::kBlockBytes);
    const auto busy_until = [&](Cycle last) {
        const Cycle start = std::max(free_at(), wiring_.in.ready_at());
        const auto cycles = static_cast<std::uint32_t>(std::max(last, start) + 1 - start);
        reload_cycles_ += cycles;
        return occupy(start, cycles);
    };
    if (lines_asked_ == 0) {
        // A slot that a changed palette left free is used before one in use is taken.
        const auto vacant = std::ranges::find(pages_, kNoPage);
        next_slot_ = vacant == pages_.end() ? next_slot_ : vacant - pages_.begin();
    }
    for (; lines_asked_ < lookups.lines; ++lines_asked_) {
        if (!memory.requests.has_room(*this)) {
            return false;
        }
        memory.requests.push(busy_until(memory.requests.room_at()), first_line + lines_asked_);
    }
    for (; lines_written_ < lookups.lines; ++lines_written_) {
        if (!memory.answers.has_token(*this)) {
            return false;
        }
        const Cycle cycle = busy_until(memory.answers.ready_at());
        memory.answers.pop(cycle);
        load_probe_.pulse(cycle);
        load_slot_probe_.set(cycle, next_slot_);
        load_address_probe_.set(cycle, (first_line + lines_written_) * hw::kLineBytes);
    }
    lines_asked_ = lines_written_ = 0;
    pages_[next_slot_] = lookups.page;
    next_slot_ = (next_slot_ + 1) % pages_.size();
    ++reloads_;
    return true;
}

void TimedPaletteRam::advance() {
    for (; wiring_.in.has_token(*this); wiring_.work.pop()) {
        const PaletteWork& lookups = wiring_.work.front();
        if (lookups.lines != 0 && std::ranges::find(pages_, lookups.page) == pages_.end() && !load(lookups)) {
            return;
        }
        const bool sends = lookups.last && wiring_.in.front() != 0;
        if (sends && !wiring_.out.has_room(*this)) {
            return;
        }
        const Cycle cycle = occupy(wiring_.in.ready_at(), lookups.cycles, sends ? wiring_.out.room_at() : 0);
        if (sends) {
            wiring_.out.push(cycle);
        }
        if (lookups.last) {
            wiring_.in.pop(cycle);
        }
        lookups_ += lookups.lookups;
        conflict_cycles_ += lookups.cycles - (lookups.last ? 1 : 0);
    }
}

void TimedPaletteRam::report(BlockStats& stats) const {
    stats.stages = {Stage::stats()};
    stats.queues = {wiring_.in.stats()};
    stats.counters = {{"lookups", "texels", "Indices looked up", lookups_},
                      {"conflict_cycles", "cycles", "Beyond one for each sample, for want of ports", conflict_cycles_},
                      {"reloads", "pages", "Pages loaded because they were not resident", reloads_},
                      {"reload_cycles", "cycles", "Spent on those loads", reload_cycles_},
                      {"display_writes", "entries", "Writes to the display palette", display_writes_}};
}

}  // namespace ochre::model
