// Finds the draws that change no pixel, and says why.
#pragma once

#include <deque>

#include "model/check/state_registers.hpp"
#include "model/geometry/output.hpp"
#include "model/rasterizer/raster_unit.hpp"
#include "model/rop/pass.hpp"

namespace ochre::model {

/// A run of vertices, a fill or an image, as the front of the pipeline saw it.
struct SentDraw {
    enum class Kind : std::uint8_t { kRun, kFill, kImage };

    Kind kind = Kind::kRun;
    std::uint32_t tag = 0;
    std::uint32_t start = 0;  ///< The header of its `begin`, or the value of its image_start.
    std::uint32_t primitive_control = 0;
    Vec4 first_position{};
    GeometryCounts geometry;  ///< Of this draw alone.
};

/// The back of the pipeline runs later than the front. So the end of each draw goes through the queue between them, as
/// a token that this takes out again in front of the rasterizer.
class EmptyDraws final : public PrimitiveSink {
public:
    EmptyDraws(Observer& observer, const RasterCounts& raster, const RopCounts& rop)
        : observer_(observer), raster_(raster), rop_(rop) {}

    /// After each reset of the chip.
    void stand_between(PrimitiveSink& queue, RasterUnit& rasterizer);

    /// Geometry has put all of the draw into the queue.
    void draw_sent(const SentDraw& draw);

    void control(Control token) override;
    void primitive(const Primitive& primitive) override;

private:
    /// How far the work of the current draw has come.
    struct Progress {
        std::uint64_t primitives = 0;
        std::uint64_t quads_before = 0;
        RopCounts rop_before;
        bool can_write = false;  ///< Under the state of any of its primitives.
    };

    void report(const SentDraw& draw, std::string_view cause, std::string evidence);
    void judge(const SentDraw& draw);
    void explain_no_primitive(const SentDraw& draw);
    void explain_no_fragment(const SentDraw& draw);
    void explain_failed_tests(const SentDraw& draw);

    Observer& observer_;
    const RasterCounts& raster_;
    const RopCounts& rop_;
    PrimitiveSink* queue_ = nullptr;
    RasterUnit* rasterizer_ = nullptr;
    std::deque<SentDraw> sent_;
    StateRegisters registers_;  ///< Of the rasterizer and the blocks after it.
    Progress progress_;
    std::uint64_t frame_ = 0;
};

}  // namespace ochre::model
