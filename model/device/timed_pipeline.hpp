// The timed blocks, and the links that join them.
#pragma once

#include <memory>

#include "model/cmdproc/timed_cmdproc.hpp"
#include "model/color_conv/timed_color_conv.hpp"
#include "model/device/datapath.hpp"
#include "model/display/timed_display.hpp"
#include "model/geometry/timed_geometry.hpp"
#include "model/memory/timed_memory.hpp"
#include "model/rasterizer/timed_rasterizer.hpp"
#include "model/rop/timed_rop.hpp"
#include "model/texture/timed_texture.hpp"

namespace ochre::model {

class TimedPipeline {
public:
    /// The blocks become children of the module under construction. `on_event` hears of each token, but for
    /// syncs and palette entries, in the cycle in which it leaves the pipeline.
    TimedPipeline(const Config& config, Waveform* waveform, Work& work, std::function<bool()> run_front,
                  std::function<void()> run_back, std::function<void(Control, Cycle)> on_event);

    /// No command is waiting or under way. The display may still be scanning.
    bool idle() const;

    /// The blocks' figures since the start of the run, without starved cycles.
    std::vector<BlockStats> report() const;

    /// The outputs of cmdproc, color_conv, geometry, rasterizer, texture and rop, and the display's answer to a sync.
    std::array<Link*, 7> boundaries() {
        return {&raw_, &converted_, &primitives_, &quads_, &shaded_, &retired_, &released_};
    }
    Link& lookups() { return lookups_; }
    MemoryPorts& ports() { return ports_; }

    Scheduler scheduler;

private:
    Link raw_;
    Link converted_;
    Link primitives_;
    Link quads_;
    std::unique_ptr<Link> visible_;  ///< After the early depth test, if there is one.
    LinkOf<std::uint8_t> lookups_;
    Link shaded_;
    Link retired_;
    Link released_;
    MemoryPorts ports_;

public:
    TimedHostBus host_bus;
    TimedCmdproc cmdproc;
    TimedColorConv color_conv;
    TimedGeometry geometry;
    TimedRasterizer rasterizer;
    TimedTexture texture;
    TimedPaletteRam palette_ram;
    TimedRop rop;
    TimedMemory memory;
    TimedDisplay display;
};

}  // namespace ochre::model
