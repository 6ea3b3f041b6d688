// The palette RAM's timing: resident pages, reloads and port conflicts.
#pragma once

#include "model/memory/port.hpp"
#include "model/palette_ram/lookup.hpp"
#include "model/timing/timed_block.hpp"

namespace ochre::model {

class TimedPaletteRam final : public TimedBlock, public Stage {
public:
    struct Wiring {
        LinkOf<std::uint8_t>& in;  ///< A footprint of texels; 1 if it is its quad's last.
        Link& out;
        MemoryPort& memory;
        WorkQueue<PaletteWork>& work;
    };

    TimedPaletteRam(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config, Wiring wiring);

    /// Drops the resident pages of a palette. No lookup is under way.
    void invalidate(hw::PaletteChanged palette);

    /// The display's 256 entries are a RAM of their own, which scan-out reads without conflict.
    void write_display_entry(Cycle cycle, hw::DisplayPalette write);

    void advance() override;
    void report(BlockStats& stats) const override;

private:
    bool load(const PaletteWork& lookups);

    Wiring wiring_;
    std::vector<std::uint32_t> pages_;
    std::uint32_t next_slot_ = 0;
    std::uint32_t lines_asked_ = 0;
    std::uint32_t lines_written_ = 0;

    std::uint64_t lookups_ = 0;
    std::uint64_t conflict_cycles_ = 0;
    std::uint64_t reloads_ = 0;
    std::uint64_t reload_cycles_ = 0;
    std::uint64_t display_writes_ = 0;
    Probe load_probe_;
    Probe load_slot_probe_;
    Probe load_address_probe_;
    Probe write_probe_;
    Probe write_entry_probe_;
    Probe write_color_probe_;
};

}  // namespace ochre::model
