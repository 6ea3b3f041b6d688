#include "model/pipeline/timed_pipeline.hpp"

#include "model/tokens/records.hpp"

namespace ochre::model {

TimedPipeline::Boundary::Boundary(Scheduler& scheduler, std::string_view sender, std::uint32_t depth,
                                  std::uint32_t latency, const Change& change)
    : first_(scheduler, sender, "out", depth, change.plain_queue ? 1 : latency) {
    if (!change.inserted_block.empty()) {
        after_inserted_.emplace(scheduler, change.inserted_block, "out", change.inserted_depth).set_follows(sender);
    }
}

TimedPipeline::TimedPipeline(const Config& config, bool platform_delays, const Changes& changes, Wiring wiring)
    : scheduler(wiring.waveform),
      writes(scheduler, wiring.host, std::move(wiring.on_written)),
      raw_(scheduler, "cmdproc", config.cmdproc.queue_depth, 1, changes[kRaw]),
      converted_(scheduler, "color_conv", config.color_conv.queue_depth, structure::kColorConvLatency,
                 changes[kConverted]),
      primitives_(scheduler, "geometry", config.geometry.queue_depth, config.geometry.latency_cycles,
                  changes[kPrimitives]),
      quads_(scheduler, "rasterizer", config.rasterizer.queue_depth, structure::kWalkLatency, changes[kQuads]),
      visible_(config.rop.early_depth
                   ? std::make_unique<Link>(scheduler, "rop", "visible", config.rasterizer.queue_depth)
                   : nullptr),
      lookups_(scheduler, "palette_ram", "in", structure::kLookupQueueDepth, structure::kLookupLatency),
      shaded_(scheduler, "texture", config.texture.queue_depth, structure::kCombineLatency, changes[kShaded]),
      retired_(scheduler, "rop", structure::kRopQueueDepth, 1, changes[kRetired]),
      released_(scheduler, "cmdproc", "released", 1),
      ports_{{{scheduler, "display", "display_answers", structure::kDisplayLinesInFlight},
              {scheduler, "cmdproc", "cmdproc_answers", 1},
              {scheduler, "texture", "texture_answers", config.texture.max_misses},
              {scheduler, "palette", "palette_answers", hw::kBlockBytes / hw::kLineBytes},
              {scheduler, "depth_read", "depth_answers", config.rop.max_misses},
              {scheduler, "depth_write", "", 0},
              {scheduler, "color_read", "color_answers", config.rop.max_misses},
              {scheduler, "color_write", "", 0},
              {scheduler, "vertex", "vertex_answers", structure::kIndexLines + structure::kFetchMisses}}},
      host_bus("host_bus", scheduler, config, platform_delays ? &wiring.host : nullptr),
      cmdproc("cmdproc", scheduler, config,
              {wiring.ring, host_bus, writes, ports_[kCmdprocPort], ports_[kVertexPort], raw_.from_sender(), released_,
               wiring.work.cmdproc, wiring.work.downloads, std::move(wiring.run_front)}),
      color_conv("color_conv", scheduler, config.geometry.on_host, raw_.to_receiver(), converted_.from_sender(),
                 wiring.work.color_conv),
      geometry("geometry", scheduler,
               {converted_.to_receiver(), primitives_.from_sender(), config.geometry.on_host ? &host_bus : nullptr,
                writes, wiring.work.geometry, wiring.work.geometry_writes}),
      rasterizer("rasterizer", scheduler, config,
                 {primitives_.to_receiver(), quads_.from_sender(), wiring.work.rasterizer, std::move(wiring.run_back)}),
      texture("texture", scheduler, config,
              {visible_ ? *visible_ : quads_.to_receiver(), shaded_.from_sender(), lookups_,
               [this](hw::PaletteChanged palette) { palette_ram.invalidate(palette); }, ports_[kTexturePort],
               wiring.work.texture}),
      palette_ram("palette_ram", scheduler, config,
                  {lookups_, shaded_.from_sender(), ports_[kPalettePort], wiring.work.texture.lookups}),
      rop("rop", scheduler, config.rop, shaded_.to_receiver(), retired_.from_sender(), ports_, wiring.work.rop),
      memory("memory", scheduler, config, ports_),
      display("display", scheduler, config,
              {retired_.to_receiver(), released_, ports_[kDisplayPort],
               [this](Cycle cycle, hw::DisplayPalette entry) { palette_ram.write_display_entry(cycle, entry); },
               wiring.work.rop.retired, std::move(wiring.on_event)}) {
    if (visible_) {
        rop.add_early_depth(scheduler, config.rop, quads_.to_receiver(), *visible_, ports_, wiring.work.rop);
    }
}

bool TimedPipeline::idle(Cycle now) const {
    return cmdproc.idle() && writes.empty() && scheduler.drained() && scheduler.booked_until() <= now;
}

std::vector<BlockStats> TimedPipeline::report() const {
    const std::array<const TimedBlock*, kBlockNames.size()> blocks{
        &host_bus, &cmdproc, &color_conv, &geometry, &rasterizer, &texture, &palette_ram, &rop, &memory, &display};
    std::vector<BlockStats> all(blocks.size());
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        all[i].name = kBlockNames[i];
        blocks[i]->report(all[i]);
        if (blocks[i] == &palette_ram) {
            all[i].counters.insert(
                all[i].counters.end(),
                {{"hazards", "times", "Palette changes that later draws waited for", cmdproc.palette_syncs()},
                 {"hazard_cycles", "cycles", "The length of those waits", cmdproc.palette_sync_cycles()}});
        }
    }
    return all;
}

}  // namespace ochre::model
