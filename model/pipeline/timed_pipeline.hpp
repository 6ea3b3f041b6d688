// The timed blocks, and the links that join them.
#pragma once

#include <memory>

#include "model/cmdproc/timed_cmdproc.hpp"
#include "model/color_conv/timed_color_conv.hpp"
#include "model/display/timed_display.hpp"
#include "model/geometry/timed_geometry.hpp"
#include "model/memory/timed_memory.hpp"
#include "model/palette_ram/timed_palette_ram.hpp"
#include "model/pipeline/datapath.hpp"
#include "model/rasterizer/timed_rasterizer.hpp"
#include "model/rop/timed_rop.hpp"
#include "model/texture/timed_texture.hpp"

namespace ochre::model {

class TimedPipeline {
public:
    /// What extensions change in the output stream of cmdproc, color_conv, geometry, rasterizer, texture or rop.
    struct Change {
        bool plain_queue = false;  ///< The sender is of another design, with its own pipeline registers.
        std::string_view inserted_block;
        std::uint32_t inserted_depth = 0;
    };
    using Changes = std::array<Change, 6>;

    /// One of those streams.
    class Boundary {
    public:
        Boundary(Scheduler& scheduler, std::string_view sender, std::uint32_t depth, std::uint32_t latency,
                 const Change& change);

        Link& from_sender() { return first_; }
        Link& to_receiver() { return after_inserted_ ? *after_inserted_ : first_; }

    private:
        Link first_;
        std::optional<Link> after_inserted_;
    };

    struct Wiring {
        Waveform* waveform;
        Work& work;
        const RingRegisters& ring;
        Host& host;
        std::function<bool()> run_front;
        std::function<void()> run_back;
        /// Hears of each token, but for syncs and palette entries, in the cycle in which it leaves the pipeline.
        std::function<void(Control, Cycle)> on_event;
        PostedWrites::Listener on_written;
    };

    /// The blocks become children of the module under construction.
    TimedPipeline(const Config& config, bool platform_delays, const Changes& changes, Wiring wiring);

    /// From cycle `now` on, no command is waiting or under way. The display may still be scanning.
    bool idle(Cycle now) const;

    /// The blocks' figures since the start of the run, without starved cycles.
    std::vector<BlockStats> report() const;

    std::array<Boundary*, 6> boundaries() { return {&raw_, &converted_, &primitives_, &quads_, &shaded_, &retired_}; }
    Link& released() { return released_; }
    Link& lookups() { return lookups_; }
    MemoryPorts& ports() { return ports_; }

    Scheduler scheduler;
    PostedWrites writes;

private:
    Boundary raw_;
    Boundary converted_;
    Boundary primitives_;
    Boundary quads_;
    std::unique_ptr<Link> visible_;  ///< After the early depth test, if there is one.
    LinkOf<std::uint8_t> lookups_;
    Boundary shaded_;
    Boundary retired_;
    Link released_;  ///< The display's answer to a sync.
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
    RingReader* ring_reader = &cmdproc;
};

}  // namespace ochre::model
