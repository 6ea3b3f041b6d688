#include "model/pipeline/timed_pipeline.hpp"

#include "model/tokens/records.hpp"

namespace ochre::model {
namespace {

MemoryPorts make_ports(Scheduler& scheduler, const Config& config) {
    return {{{scheduler, "display", "display_answers", structure::kDisplayLinesInFlight},
             {scheduler, "cmdproc", "cmdproc_answers", 1},
             {scheduler, "texture", "texture_answers", config.texture.max_misses},
             {scheduler, "palette", "palette_answers", hw::kBlockBytes / hw::kLineBytes},
             {scheduler, "depth_read", "depth_answers", config.rop.max_misses},
             {scheduler, "depth_write", "", 0},
             {scheduler, "color_read", "color_answers", config.rop.max_misses},
             {scheduler, "color_write", "", 0},
             {scheduler, "vertex", "vertex_answers", structure::kIndexLines + structure::kFetchMisses}}};
}

BlockStats report_of(const TimedBlock& block) {
    BlockStats stats;
    block.report(stats);
    return stats;
}

/// Stages have the mean of the pipes' cycles, and queues and counters their sum.
template <typename Block>
BlockStats report_of(const std::deque<TimedQuadPipe>& pipes, Block TimedQuadPipe::*member) {
    BlockStats all = report_of(pipes.front().*member);
    for (std::size_t pipe = 1; pipe < pipes.size(); ++pipe) {
        all += report_of(pipes[pipe].*member);
    }
    for (StageStats& stage : all.stages) {
        stage.activity.busy /= pipes.size();
        stage.activity.blocked /= pipes.size();
    }
    for (QueueStats& queue : all.queues) {
        queue.capacity *= pipes.size();
    }
    return all;
}

}  // namespace

TimedPipeline::TimedPipeline(const Config& config, bool platform_delays, const Changes& changes, Wiring wiring)
    : scheduler(wiring.waveform),
      writes(scheduler, wiring.host, std::move(wiring.on_written)),
      raw_(scheduler, "cmdproc", config.cmdproc.queue_depth, 1, changes[kRaw]),
      converted_(scheduler, "color_conv", config.color_conv.queue_depth, structure::kColorConvLatency,
                 changes[kConverted]),
      primitives_(scheduler, "geometry", config.geometry.queue_depth, config.geometry.latency_cycles,
                  changes[kPrimitives]),
      retired_(scheduler, "rop", structure::kRopQueueDepth, 1, changes[kRetired]),
      released_(scheduler, "cmdproc", "released", 1),
      first_ports_(make_ports(scheduler, config)),
      memory_(scheduler, config),
      host_bus("host_bus", scheduler, config, platform_delays ? &wiring.host : nullptr),
      cmdproc("cmdproc", scheduler, config,
              {wiring.ring, host_bus, writes, first_ports_[kCmdprocPort], first_ports_[kVertexPort], raw_.from_sender(),
               released_, wiring.work.cmdproc, wiring.work.downloads, std::move(wiring.run_front)}),
      color_conv("color_conv", scheduler, config.geometry.on_host, raw_.to_receiver(), converted_.from_sender(),
                 wiring.work.color_conv),
      geometry("geometry", scheduler,
               {converted_.to_receiver(), primitives_.from_sender(), config.geometry.on_host ? &host_bus : nullptr,
                writes, wiring.work.geometry, wiring.work.geometry_writes}) {
    add_pipes(config, changes, wiring);
    const auto write_palette = [this](Cycle cycle, hw::DisplayPalette entry) {
        first_pipe().palette_ram.write_display_entry(cycle, entry);
    };
    display.emplace("display", scheduler, config,
                    TimedDisplay::Wiring{retired_.to_receiver(), released_, first_ports_[kDisplayPort], write_palette,
                                         wiring.work.retired, std::move(wiring.on_event)});
}

void TimedPipeline::add_pipes(const Config& config, const Changes& changes, const Wiring& wiring) {
    const auto add = [&](const std::string& prefix, Link& in, Link& out, MemoryPorts& ports) {
        pipes.emplace_back(prefix, scheduler, one_quad_pipe_of(config),
                           TimedQuadPipe::Wiring{in, out, ports, memory_, wiring.work.pipes[pipes.size()],
                                                 wiring.run_back, changes[kQuads], changes[kShaded]});
    };
    if (quad_pipes(config) == 1) {
        return add("", primitives_.to_receiver(), retired_.from_sender(), first_ports_);
    }
    const auto name_signals = [&](const std::string& prefix) {
        if (wiring.waveform != nullptr) {
            wiring.waveform->set_prefix(prefix);
        }
    };
    auto& distributor =
        distributor_.emplace(scheduler, primitives_.to_receiver(), wiring.work.distributor, wiring.run_back);
    auto& joiner = joiner_.emplace(scheduler, retired_.from_sender());
    for (std::uint32_t pipe = 0; pipe < quad_pipes(config); ++pipe) {
        const std::string prefix = pipe == 0 ? "" : "pipe" + std::to_string(pipe) + "_";
        name_signals(prefix);
        if (pipe != 0) {
            other_ports_.emplace_back(new MemoryPorts(make_ports(scheduler, config)));
        }
        Link& in = distributor.outputs.emplace_back(scheduler, "rasterizer", "in", config.geometry.queue_depth);
        Link& out = joiner.inputs.emplace_back(scheduler, "rop", "to_join", structure::kRopQueueDepth);
        add(prefix, in, out, pipe == 0 ? first_ports_ : *other_ports_.back());
    }
    name_signals("");
}

std::array<Boundary*, 6> TimedPipeline::boundaries() {
    return {&raw_, &converted_, &primitives_, &first_pipe().quads, &first_pipe().shaded, &retired_};
}

bool TimedPipeline::idle(Cycle now) const {
    return cmdproc.idle() && writes.empty() && scheduler.drained() && scheduler.booked_until() <= now;
}

std::vector<BlockStats> TimedPipeline::report() const {
    BlockStats rasterizer = report_of(pipes, &TimedQuadPipe::rasterizer);
    if (distributor_) {
        rasterizer.stages.insert(rasterizer.stages.begin(), distributor_->stats());
    }
    BlockStats palette_ram = report_of(pipes, &TimedQuadPipe::palette_ram);
    palette_ram.counters.insert(
        palette_ram.counters.end(),
        {{"hazards", "times", "Palette changes that later draws waited for", cmdproc.palette_syncs()},
         {"hazard_cycles", "cycles", "The length of those waits", cmdproc.palette_sync_cycles()}});
    BlockStats memory;
    memory_.dram.report(memory);
    BlockStats arbiters = report_of(pipes, &TimedQuadPipe::memory);
    memory.queues = std::move(arbiters.queues);
    memory.counters.insert(memory.counters.end(), arbiters.counters.begin(), arbiters.counters.end());

    std::vector<BlockStats> all;
    all.reserve(kBlockNames.size());
    const auto add = [&all](auto&&... blocks) { (all.push_back(std::forward<decltype(blocks)>(blocks)), ...); };
    add(report_of(host_bus), report_of(cmdproc), report_of(color_conv), report_of(geometry), std::move(rasterizer),
        report_of(pipes, &TimedQuadPipe::texture), std::move(palette_ram), report_of(pipes, &TimedQuadPipe::rop),
        std::move(memory), report_of(*display));
    for (std::size_t i = 0; i < all.size(); ++i) {
        all[i].name = kBlockNames[i];
    }
    return all;
}

}  // namespace ochre::model
