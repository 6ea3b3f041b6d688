// The ROP's function: tests fragments and writes them.
#pragma once

#include <optional>

#include "model/common/quad_pipes.hpp"
#include "model/rop/fast_clear.hpp"
#include "model/rop/pixel_watch.hpp"
#include "model/tokens/work_queue.hpp"

namespace ochre::model {

struct RopWork {
    WorkQueue<SurfaceWork> early_depth;
    WorkQueue<SurfaceWork> depth;
    WorkQueue<SurfaceWork> color;
    WorkQueue<FlushStep> depth_clears;  ///< For the early test if there is one, as it then has every clear.
    WorkQueue<FlushStep> color_clears;
};

/// What the ROP and the early depth test both have.
class RopPart : public QuadSink {
public:
    void record_to(RopWork* work) { work_ = work; }
    void report_to(PixelWatch* watch) { watch_ = watch; }
    const RopState& state() const { return state_; }
    void start_with(RopState::DepthOwner owner) { state_.depth_owner = owner; }

protected:
    RopPart(const Config& config, DeviceMemory memory, RopCounts& counts, Regions regions)
        : config_(config), memory_(memory), counts_(counts), regions_(regions) {}

    /// A token that flushes, or waits for the depth buffer, keeps the tag stage until that is over.
    static void record_control(WorkQueue<SurfaceWork>& work, std::uint32_t flags, std::uint32_t awaited = 0) {
        using namespace surface_flags;
        const bool waits = (flags & kFlushes) != 0 || awaited != 0;
        work.push(SurfaceWork(flags | flag_if(waits, kRepeats)));
        if (waits) {
            work.push(SurfaceWork(kDrains | awaited));
        }
    }

    /// These carry out the token if it starts a fast clear of their surfaces, and return its flags for that.
    std::uint32_t clear_depth(Control token);
    std::uint32_t clear_color(Control token);

    const Config& config_;
    DeviceMemory memory_;
    RopCounts& counts_;
    Regions regions_;
    RopWork* work_ = nullptr;
    PixelWatch* watch_ = nullptr;
    RopState state_;
};

class RopUnit final : public RopPart {
public:
    RopUnit(const Config& config, DeviceMemory memory, ControlSink& next, RopCounts& counts, Regions regions = {})
        : RopPart(config, memory, counts, regions), next_(next) {}

    void control(Control token) override;
    void quads(QuadBatch& batch) override;

private:
    bool depth_is_early() const { return state_.depth_owner.early; }
    bool state_is_usual() const;
    void draw(const QuadBatch& batch);
    void draw_usual(const QuadBatch& batch);

    ControlSink& next_;
    bool usual_ = false;
    std::optional<std::uint32_t> last_color_address_;  ///< Of the quad written last, unless a control token followed.
    std::uint64_t samples_ = 0;                        ///< Counted since the last report_samples.
};

/// The depth and stencil tests in front of the texture block, which then never sees the quads that fail. It watches the
/// ROP's registers go by, and leaves the tests to the ROP while they need the fragment's color.
class EarlyDepth final : public RopPart {
public:
    EarlyDepth(const Config& config, DeviceMemory memory, QuadSink& next, RopCounts& counts, Regions regions = {})
        : RopPart(config, memory, counts, regions), next_(next) {}

    void control(Control token) override;
    void quads(QuadBatch& batch) override;

private:
    void keep_survivors(QuadBatch& batch);

    QuadSink& next_;
};

/// Tokens at which the ROP's caches are written back and emptied.
constexpr bool flushes_caches(Control token) {
    return token.address == hw::reg::kEventSync || token.address == hw::reg::kEventSwap;
}

}  // namespace ochre::model
