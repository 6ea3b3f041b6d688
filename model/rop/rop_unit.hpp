// The ROP's function: tests fragments and writes them.
#pragma once

#include "model/common/config.hpp"
#include "model/common/tokens.hpp"
#include "model/common/work_queue.hpp"
#include "model/memory/device_memory.hpp"

namespace ochre::model {

/// What one token asks of the depth or the color half of the ROP.
struct SurfaceWork {
    std::uint32_t line = 0;
    std::uint8_t cycles = 1;
    bool touches : 1 = false;   ///< It needs the line in the cache,
    bool reads : 1 = false;     ///< with the contents that memory has,
    bool writes : 1 = false;    ///< and changes it.
    bool forwards : 1 = false;  ///< The token goes on to the next stage.
    bool repeats : 1 = false;   ///< The token stays, for another color target.
    bool drains : 1 = false;    ///< An own register: waits until the ROP is empty.
    bool flushes : 1 = false;
};

struct RopWork {
    WorkQueue<SurfaceWork> depth;
    WorkQueue<SurfaceWork> color;
    WorkQueue<Control> retired;  ///< The tokens that leave the ROP.
};

struct RopCounts {
    std::uint64_t alpha_failed = 0;
    std::uint64_t stencil_failed = 0;
    std::uint64_t depth_failed = 0;
    std::uint64_t passed = 0;
};

class RopUnit final : public QuadSink {
public:
    RopUnit(const Config& config, DeviceMemory memory, ControlSink& next, RopCounts& counts)
        : config_(config), memory_(memory), next_(next), counts_(counts) {}

    void record_to(RopWork& work) { work_ = &work; }

    void control(Control token) override;
    void quads(QuadBatch& batch) override;

private:
    struct State {
        hw::AlphaControl alpha;
        hw::DepthControl depth;
        hw::StencilControl stencil;
        hw::StencilValues stencil_values;
        hw::ColorControl color;
        std::uint32_t depth_base = 0;
        std::uint32_t depth_pitch = 0;
        std::array<std::uint32_t, 2> color_base{};
        std::uint32_t color_pitch = 0;
        std::uint32_t color_write_mask = 0;
    };

    /// The state, and what follows from it, for the length of a batch.
    class Pass;

    void write(Control token);
    void draw(const QuadBatch& batch);

    const Config& config_;
    DeviceMemory memory_;
    ControlSink& next_;
    RopWork* work_ = nullptr;
    RopCounts& counts_;
    State state_;
};

}  // namespace ochre::model
