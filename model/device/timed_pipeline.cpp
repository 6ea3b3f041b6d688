#include "model/device/timed_pipeline.hpp"

namespace ochre::model {

TimedPipeline::TimedPipeline(const Config& config, Waveform* waveform, Work& work, std::function<bool()> run_front,
                             std::function<void()> run_back, std::function<void(Control, Cycle)> on_event)
    : scheduler(waveform),
      raw_(scheduler, "cmdproc", "out", config.cmdproc.queue_depth),
      converted_(scheduler, "color_conv", "out", config.color_conv.queue_depth, structure::kColorConvLatency),
      primitives_(scheduler, "geometry", "out", config.geometry.queue_depth, config.geometry.latency_cycles),
      quads_(scheduler, "rasterizer", "out", config.rasterizer.queue_depth, structure::kWalkLatency),
      visible_(config.rop.early_depth
                   ? std::make_unique<Link>(scheduler, "rop", "visible", config.rasterizer.queue_depth)
                   : nullptr),
      lookups_(scheduler, "palette_ram", "in", structure::kLookupQueueDepth),
      shaded_(scheduler, "texture", "out", config.texture.queue_depth, structure::kCombineLatency),
      retired_(scheduler, "rop", "out", structure::kRopQueueDepth),
      released_(scheduler, "cmdproc", "released", 1),
      ports_{{{scheduler, "display", "display_answers", structure::kDisplayLinesInFlight},
              {scheduler, "cmdproc", "cmdproc_answers", 1},
              {scheduler, "texture", "texture_answers", config.texture.max_misses},
              {scheduler, "palette", "palette_answers", hw::kBlockBytes / hw::kLineBytes},
              {scheduler, "depth_read", "depth_answers", config.rop.max_misses},
              {scheduler, "depth_write", "", 0},
              {scheduler, "color_read", "color_answers", config.rop.max_misses},
              {scheduler, "color_write", "", 0}}},
      host_bus("host_bus", scheduler, config),
      cmdproc("cmdproc", scheduler, config,
              {host_bus, ports_[kCmdprocPort], raw_, released_, work.cmdproc, std::move(run_front)}),
      color_conv("color_conv", scheduler, config.geometry.on_host, raw_, converted_, work.color_conv),
      geometry("geometry", scheduler, config.geometry.on_host ? &host_bus : nullptr, converted_, primitives_,
               work.geometry),
      rasterizer("rasterizer", scheduler, config, {primitives_, quads_, work.rasterizer, std::move(run_back)}),
      texture("texture", scheduler, config,
              {visible_ ? *visible_ : quads_, shaded_, lookups_, palette_ram, ports_[kTexturePort], work.texture}),
      palette_ram("palette_ram", scheduler, config, {lookups_, shaded_, ports_[kPalettePort], work.texture.lookups}),
      rop("rop", scheduler, config.rop, shaded_, retired_, ports_, work.rop),
      memory("memory", scheduler, config, ports_),
      display("display", scheduler, config,
              {retired_, released_, ports_[kDisplayPort], palette_ram, work.rop.retired, std::move(on_event)}) {
    if (visible_) {
        rop.add_early_depth(scheduler, config.rop, quads_, *visible_, ports_, work.rop);
    }
}

bool TimedPipeline::idle() const { return cmdproc.idle() && scheduler.drained(); }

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
