// A shortcut for the timing of untextured quads that fail the depth test, of which a scene with much overdraw is made.
//
// Such a quad passes the walker, the texture block's tags and the depth half, and may read one line of memory. Those
// stages and the arbiter would take turns every dozen quads. While nothing else in the chip moves, this takes the same
// steps for all of them in one loop. The tests hold the two ways to the same figures.
#pragma once

#include "model/memory/timed_memory.hpp"
#include "model/rasterizer/timed_rasterizer.hpp"
#include "model/rop/surface_pipe.hpp"
#include "model/texture/timed_texture.hpp"

namespace ochre::model {

class HiddenRun {
public:
    /// The walker must send to the texture block, and that to `depth`, whose tag stage starts the shortcut.
    HiddenRun(const Scheduler& scheduler, TimedRasterizer& rasterizer, TimedTexture& texture, SurfacePipe& depth,
              TimedMemory& memory);
    HiddenRun(const HiddenRun&) = delete;
    HiddenRun& operator=(const HiddenRun&) = delete;

private:
    class Burst;

    void run();
    bool can_start() const;
    std::uint32_t quads_at_hand() const;
    bool take_steps(std::uint32_t at_hand, Cycle undisturbed_until);

    const Scheduler& scheduler_;
    TimedRasterizer& rasterizer_;
    TimedTexture& texture_;
    SurfacePipe& depth_;
    TimedMemory& memory_;
};

}  // namespace ochre::model
