// The ROP's timing: its depth half, then its color half, which only the quads that survive reach.
#pragma once

#include "model/rop/surface_pipe.hpp"

namespace ochre::model {

class TimedRop final : public TimedBlock {
public:
    TimedRop(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config::Rop& config, Link& in, Link& out,
             MemoryPorts& ports, RopWork& work)
        : TimedBlock(name),
          survivors_(scheduler, "rop", "survivors", structure::kRopQueueDepth, structure::kRopTagLatency),
          handover_(scheduler, "rop", "handover", 1),
          depth_(scheduler, config, config.depth_cache_kib,
                 {"depth_arrivals", "depth_tags", "depth_data", "depth_prefetch", "depth_misses"},
                 {in, survivors_, ports[kDepthReadPort], ports[kDepthWritePort], work.depth, work.depth_clears,
                  handover_}),
          color_(scheduler, config, config.color_cache_kib,
                 {"", "color_tags", "color_data", "color_prefetch", "color_misses"},
                 {survivors_, out, ports[kColorReadPort], ports[kColorWritePort], work.color, work.color_clears,
                  handover_}) {
        depth_.send_to(color_);
    }

    /// Adds the early test between two links. It and the depth half never use the depth ports at the same time.
    void add_early_depth(Scheduler& scheduler, const Config::Rop& config, Link& in, Link& out, MemoryPorts& ports,
                         RopWork& work) {
        early_.emplace(
            scheduler, config, config.depth_cache_kib,
            SurfacePipe::Names{"early_arrivals", "early_tags", "early_data", "early_prefetch", "early_misses"},
            SurfacePipe::Wiring{in, out, ports[kDepthReadPort], ports[kDepthWritePort], work.early_depth,
                                work.depth_clears, handover_});
    }

    void report(BlockStats& stats) const override {
        depth_.report(stats);
        color_.report(stats);
        SurfacePipe::Counters z = depth_.counters();
        if (early_) {
            early_->report(stats);
            const SurfacePipe::Counters more = early_->counters();
            z = {z.accesses + more.accesses, z.misses + more.misses, z.fills + more.fills,
                 z.write_backs + more.write_backs, z.miss_cycles + more.miss_cycles};
        }
        const SurfacePipe::Counters c = color_.counters();
        stats.counters = {{"depth_cache_hits", "quads", "Found their depth line ready", z.accesses - z.misses},
                          {"depth_cache_misses", "quads", "Had to take or fetch a depth line", z.misses},
                          {"depth_fills", "lines", "Depth lines read from memory", z.fills},
                          {"depth_write_backs", "lines", "Depth lines written to memory", z.write_backs},
                          {"depth_miss_cycles", "cycles", "Depth waiting for memory", z.miss_cycles},
                          {"color_cache_hits", "quads", "Found their color line ready", c.accesses - c.misses},
                          {"color_cache_misses", "quads", "Had to take or fetch a color line", c.misses},
                          {"color_fills", "lines", "Color lines read from memory", c.fills},
                          {"color_write_backs", "lines", "Color lines written to memory", c.write_backs},
                          {"color_miss_cycles", "cycles", "Color waiting for memory", c.miss_cycles}};
    }

private:
    Link survivors_;
    Link handover_;
    std::optional<SurfacePipe> early_;
    SurfacePipe depth_;
    SurfacePipe color_;
};

}  // namespace ochre::model
