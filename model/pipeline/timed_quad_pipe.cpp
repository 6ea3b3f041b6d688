#include "model/pipeline/timed_quad_pipe.hpp"

namespace ochre::model {

TimedQuadPipe::TimedQuadPipe(const std::string& prefix, Scheduler& scheduler, const Config& config,
                             const Wiring& wiring)
    : quads(scheduler, "rasterizer", config.rasterizer.queue_depth, structure::kWalkLatency, wiring.quads_change),
      visible(config.rop.early_depth
                  ? std::make_unique<Link>(scheduler, "rop", "visible", config.rasterizer.queue_depth)
                  : nullptr),
      lookups(scheduler, "palette_ram", "in", structure::kLookupQueueDepth, structure::kLookupLatency),
      shaded(scheduler, "texture", config.texture.queue_depth, structure::kCombineLatency, wiring.shaded_change),
      rasterizer((prefix + "rasterizer").c_str(), scheduler, config,
                 {wiring.in, quads.from_sender(), wiring.work.rasterizer, wiring.rasterize}),
      texture((prefix + "texture").c_str(), scheduler, config,
              {visible ? *visible : quads.to_receiver(), shaded.from_sender(), lookups,
               [this](hw::PaletteChanged palette) { palette_ram.invalidate(palette); }, wiring.ports[kTexturePort],
               wiring.work.texture}),
      palette_ram((prefix + "palette_ram").c_str(), scheduler, config,
                  {lookups, shaded.from_sender(), wiring.ports[kPalettePort], wiring.work.texture.lookups}),
      rop((prefix + "rop").c_str(), scheduler, config.rop, shaded.to_receiver(), wiring.out, wiring.ports,
          wiring.work.rop),
      memory((prefix + "memory").c_str(), scheduler, config, wiring.ports, wiring.memory) {
    if (visible) {
        rop.add_early_depth(scheduler, config.rop, quads.to_receiver(), *visible, wiring.ports, wiring.work.rop);
    }
}

void TimedDistributor::advance() {
    for (; in_.has_token(*this); work_.pop()) {
        if (work_.empty()) {
            rasterize_();
        }
        const auto is_target = [targets = work_.front()](std::size_t pipe) { return (targets >> pipe & 1) != 0; };
        Cycle room = 0;
        for (std::size_t pipe = 0; pipe < outputs.size(); ++pipe) {
            if (is_target(pipe) && !outputs[pipe].has_room(*this)) {
                return;
            }
            room = std::max(room, is_target(pipe) ? outputs[pipe].room_at() : 0);
        }
        const Cycle cycle = occupy(in_.ready_at(), 1, room);
        in_.pop(cycle);
        for (std::size_t pipe = 0; pipe < outputs.size(); ++pipe) {
            if (is_target(pipe)) {
                outputs[pipe].push(cycle);
            }
        }
    }
}

void TimedJoiner::advance() {
    while (std::ranges::all_of(inputs, [this](Link& in) { return in.has_token(*this); }) && out_.has_room(*this)) {
        Cycle arrival = 0;
        for (const Link& in : inputs) {
            arrival = std::max(arrival, in.ready_at());
        }
        const Cycle cycle = occupy(arrival, 1, out_.room_at());
        for (Link& in : inputs) {
            in.pop(cycle);
        }
        out_.push(cycle);
    }
}

}  // namespace ochre::model
