// The way in for whatever watches a timed chip's block boundaries, or takes the place of some of its blocks.
#pragma once

#include <functional>
#include <optional>

#include "model/device/datapath.hpp"

namespace ochre::model {

class TimedPipeline;

class Splice {
public:
    struct Inside {
        const Config& config;
        TimedPipeline& pipeline;
        Work& work;
        Counts& counts;
        const RingRegisters& ring;
        HostMemory& host;
        DeviceMemory memory;
        std::function<void(Control, Cycle)> on_event;  ///< For each token that leaves the pipeline.
        std::function<bool()> halted;                  ///< No further packet may start.
    };

    virtual ~Splice() = default;

    /// Each is given a block's arithmetic, and returns where the block before it should send its tokens. They are
    /// called first, and again at each reset.
    virtual RawSink& before_color_conv(RawSink& block) = 0;
    virtual ConvertedSink& before_geometry(ConvertedSink& block) = 0;
    virtual PrimitiveSink& before_rasterizer(PrimitiveSink& block) = 0;
    virtual QuadSink& before_texture(QuadSink& block) = 0;
    virtual QuadSink& before_rop(QuadSink& block) = 0;
    virtual ControlSink& before_display(ControlSink& block) = 0;

    /// Called once, before any time has passed.
    virtual void connect(const Inside& inside) = 0;

    /// The rest is for blocks that have been replaced.
    virtual bool idle() const { return true; }
    virtual void reset() {}
    virtual void report(std::vector<BlockStats>& /*blocks*/) const {}

    /// Has a value if the command processor is one of them.
    virtual std::optional<std::uint32_t> ring_read() const { return std::nullopt; }
    virtual FaultRecord fault() const { return {}; }
    virtual void doorbell(Cycle /*now*/) {}
    virtual void rewind() {}
};

}  // namespace ochre::model
