// The rasterizer's timing: setup works on one primitive while the walker traverses those before it.
//
// The walker is timed at its last stage, which sends the quads. The stages before it each pass on a block or a tile
// every cycle, so they never starve it and are only the latency of the link from setup. Interpolation is the latency of
// the output link.
#pragma once

#include <functional>

#include "model/rasterizer/raster_unit.hpp"
#include "model/timing/timed_block.hpp"

namespace ochre::model {

class TimedRasterizer final : public TimedBlock {
public:
    struct Wiring {
        Link& in;
        Link& out;
        RasterWork& work;
        std::function<void()> rasterize;  ///< Makes more work.
    };

    TimedRasterizer(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config, Wiring wiring);

    /// Has `listener` told, for each token sent, the cycles that the walker was busy or blocked on it.
    void watch_cost(std::function<void(Cycle)> listener) { cost_listener_ = std::move(listener); }

    void report(BlockStats& stats) const override;

private:
    template <bool kWatched>
    void set_up();
    void advance_setup();
    template <bool kWatched>
    void walk();
    void advance_walk();

    Wiring wiring_;
    std::array<std::uint32_t, 3> setup_cycles_;  ///< For each SetupWork.
    Link ready_;
    MemberStage<&TimedRasterizer::advance_setup> setup_;
    MemberStage<&TimedRasterizer::advance_walk> walk_;
    std::function<void(Cycle)> cost_listener_;
};

}  // namespace ochre::model
