// The arithmetic from the rasterizer to the ROP, of which a wide chip has several copies, and what joins those.
#pragma once

#include <deque>

#include "model/pipeline/detail_tap.hpp"
#include "model/rasterizer/raster_unit.hpp"
#include "model/rop/rop_unit.hpp"
#include "model/texture/texture_unit.hpp"

namespace ochre::model {

class Taps;

struct QuadPipeWork {
    RasterWork rasterizer;
    TextureWork texture;
    RopWork rop;
    WorkQueue<QuadHeader> detail;

    void each_queue(const auto& visit) {
        const auto visit_all = [&](auto&... queues) { (visit(queues), ...); };
        visit_all(rasterizer.setup, rasterizer.walk, texture.tokens, texture.gathers, texture.lookups, rop.early_depth,
                  rop.depth, rop.color, rop.depth_clears, rop.color_clears, detail);
    }
};

struct QuadPipe {
    struct Wiring {
        DeviceMemory memory;
        ControlSink& retired;
        RasterCounts& raster_counts;
        RopCounts& rop_counts;
        FrameMaps& maps;
        Taps* taps;
    };

    QuadPipe(const Config& chip, Regions regions, const Wiring& wiring);

    void record_to(QuadPipeWork& work);
    QuadSink& first_fragment_block() { return config.rop.early_depth ? static_cast<QuadSink&>(early_depth) : texture; }

    const Config config;
    RopUnit rop;
    TextureUnit texture;
    EarlyDepth early_depth;
    DetailTap detail;
    RasterUnit rasterizer;
};

/// A bit for each quad pipe that a token goes to.
using PipeSet = std::uint8_t;

/// Sends a primitive to the pipes whose regions its bounding box touches, and a control token to all.
class Distributor final : public PrimitiveSink {
public:
    explicit Distributor(std::deque<QuadPipe>& pipes) : pipes_(pipes) {}

    void record_to(WorkQueue<PipeSet>& work) { work_ = &work; }
    void control(Control token) override;
    void primitive(const Primitive& primitive) override;

private:
    std::deque<QuadPipe>& pipes_;
    WorkQueue<PipeSet>* work_ = nullptr;
};

/// Passes a token on once it has come from every pipe, with their counts of samples added up.
class Joiner final : public ControlSink {
public:
    Joiner(std::uint32_t pipes, ControlSink& next) : pipes_(pipes), next_(next) {}

    void control(Control token) override;

private:
    std::uint32_t pipes_;
    ControlSink& next_;
    std::uint32_t arrived_ = 0;
    std::uint64_t samples_ = 0;
};

}  // namespace ochre::model
