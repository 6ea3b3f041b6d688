// The timed blocks of one quad pipe, and the two stages that join several.
#pragma once

#include <deque>
#include <memory>

#include "model/memory/timed_memory.hpp"
#include "model/palette_ram/timed_palette_ram.hpp"
#include "model/pipeline/boundary.hpp"
#include "model/pipeline/quad_pipe.hpp"
#include "model/rasterizer/timed_rasterizer.hpp"
#include "model/rop/timed_rop.hpp"
#include "model/texture/timed_texture.hpp"

namespace ochre::model {

struct TimedQuadPipe {
    struct Wiring {
        Link& in;
        Link& out;
        MemoryPorts& ports;
        SharedMemory& memory;
        QuadPipeWork& work;
        std::function<void()> rasterize;
        const Boundary::Change& quads_change;
        const Boundary::Change& shaded_change;
    };

    /// `prefix` goes before the names of its modules.
    TimedQuadPipe(const std::string& prefix, Scheduler& scheduler, const Config& config, const Wiring& wiring);

    Boundary quads;
    std::unique_ptr<Link> visible;  ///< After the early depth test, if there is one.
    LinkOf<std::uint8_t> lookups;
    Boundary shaded;
    TimedRasterizer rasterizer;
    TimedTexture texture;
    TimedPaletteRam palette_ram;
    TimedRop rop;
    TimedMemory memory;
};

/// Takes a token each cycle, once every pipe that gets it has room.
class TimedDistributor final : public Stage {
public:
    TimedDistributor(Scheduler& scheduler, Link& in, WorkQueue<PipeSet>& work, std::function<void()> rasterize)
        : Stage(scheduler, "rasterizer", "distribute", &in), in_(in), work_(work), rasterize_(std::move(rasterize)) {}

    void advance() override;

    std::deque<Link> outputs;

private:
    Link& in_;
    WorkQueue<PipeSet>& work_;
    std::function<void()> rasterize_;
};

/// Passes a token on each cycle, once it has come from every pipe.
class TimedJoiner final : public Stage {
public:
    TimedJoiner(Scheduler& scheduler, Link& out) : Stage(scheduler, "rop", "join"), out_(out) {}

    void advance() override;

    std::deque<Link> inputs;

private:
    Link& out_;
};

}  // namespace ochre::model
