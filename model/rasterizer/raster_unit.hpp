// The rasterizer's function: primitives to quads.
#pragma once

#include "model/common/quad_pipes.hpp"
#include "model/rasterizer/setup.hpp"
#include "model/tokens/work_queue.hpp"

namespace ochre::model {

/// A rectangle and a control token are flat: they need no edges.
enum class SetupWork : std::uint8_t { kFull, kTextured, kFlat };

/// Some wasted cycles of the walker, then a run of tokens, which may be empty.
struct WalkWork {
    std::uint32_t idle_cycles;
    std::uint32_t tokens;
    std::uint32_t cycles_each;
    bool last;  ///< The walker is then done with its input.
};

struct RasterWork {
    WorkQueue<SetupWork> setup;
    WorkQueue<WalkWork> walk;
};

struct RasterCounts {
    std::uint64_t primitives = 0;
    std::uint64_t quads = 0;
    std::uint64_t fragments = 0;
    std::uint64_t image_pixels = 0;
    std::uint64_t idle_cycles = 0;
};

class RasterUnit final : public PrimitiveSink {
public:
    RasterUnit(const Config& config, QuadSink& next, RasterCounts& counts, Regions regions = {})
        : config_(config), next_(next), counts_(counts), regions_(regions) {}

    void record_to(RasterWork* work) { work_ = work; }
    Regions regions() const { return regions_; }
    const Box& scissor() const { return scissor_; }

    void control(Control token) override;
    void primitive(const Primitive& primitive) override;
    void image_pixels(const Primitive& rectangle, std::span<const ImagePixel> pixels) override;

    /// Sends on the quads that wait for their batch to fill.
    void flush();

private:
    class Emitter;

    void rasterize(const Primitive& primitive, const Setup& setup);
    std::uint32_t stipple_mask(std::int32_t x, std::int32_t y) const;

    const Config& config_;
    QuadSink& next_;
    RasterWork* work_ = nullptr;
    RasterCounts& counts_;
    Regions regions_;
    hw::RasterControl control_;
    Box scissor_;
    std::array<std::uint32_t, 32> stipple_{};
    QuadBatch batch_;
};

}  // namespace ochre::model
