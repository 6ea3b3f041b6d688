// What a run tells the world: frames and statistics.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ochre::model {

using Cycle = std::uint64_t;

/// In the order of Stats::blocks, where those that extensions add come after them.
inline constexpr std::array<std::string_view, 10> kBlockNames{"host_bus",   "cmdproc", "color_conv",  "geometry",
                                                              "rasterizer", "texture", "palette_ram", "rop",
                                                              "memory",     "display"};

/// Every cycle of a stage is one of these three.
struct Activity {
    Cycle busy = 0;     ///< Working.
    Cycle starved = 0;  ///< Without input.
    Cycle blocked = 0;  ///< With input, but waiting for room downstream, for memory or for a drain.
};

struct StageStats {
    std::string_view name;
    Activity activity;
};

struct QueueStats {
    std::string_view name;
    std::uint32_t capacity = 0;
    std::uint64_t entry_cycles = 0;  ///< Occupancy summed over cycles; divide by the cycles for its mean.
};

struct Statistic {
    std::string_view name;
    std::string_view unit;
    std::string_view description;
    std::uint64_t value = 0;
};

struct BlockStats {
    std::string_view name;
    std::vector<StageStats> stages;
    std::vector<QueueStats> queues;
    std::vector<Statistic> counters;
    bool in_rtl = false;
    bool in_extension = false;  ///< One has added or replaced it, and it has only the figures that that declares.

    /// A block is as busy as its busiest stage.
    Activity activity() const;

    /// The other must have the same stages, queues and counters.
    BlockStats& operator+=(const BlockStats& other);
};

/// Figures for a stretch of the run. All names last as long as the process. Functional mode has no cycles and no
/// blocks.
struct Stats {
    Cycle cycles = 0;
    std::uint64_t vertices = 0;
    std::uint64_t primitives = 0;  ///< That reached the rasterizer, without fills and image pixels.
    std::uint64_t fragments = 0;   ///< Of those primitives.
    std::uint64_t pixels = 0;      ///< Of fills, uploads and other images.
    std::vector<BlockStats> blocks;
    std::uint64_t distorted = 0;  ///< Of the primitives, those beyond a limit of the rasterizer's formats.

    /// Where the cycles went, in parts that add up to them. Empty if an extension holds or watches a stream.
    std::vector<Statistic> time;

    /// Both sides must come from one run, or this one be empty.
    Stats& operator+=(const Stats& other);

    /// The block that was busy longest, or null without blocks.
    const BlockStats* bottleneck() const;
};

/// A frame as the display shows it: top row first, 3 bytes (red, green, blue) a pixel.
struct Image {
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::vector<std::uint8_t> rgb;
};

/// The work between one `mark` packet and the next, or the end of the frame, timed where it leaves the pipeline.
struct Draw {
    std::uint32_t tag = 0;
    Cycle begin = 0;
    Cycle end = 0;
    std::uint64_t primitives = 0;
    std::uint64_t fragments = 0;
    std::uint64_t pixels = 0;
    std::uint64_t passed = 0;  ///< Fragments and pixels that passed every test.
};

struct Palette {
    std::uint32_t address = 0;  ///< In device memory; 0 for the display's.
    bool display = false;
    std::vector<std::uint32_t> entries;  ///< Red in the low byte, then green, blue and alpha.
};

/// Where a frame's work went. Maps have the top row first, and leave out fills and images.
struct FrameDetail {
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::vector<std::uint16_t> overdraw;  ///< Fragments of each pixel.
    /// For each pixel, the cycles that the rasterizer spent on its quad, busy or held up by later blocks.
    std::vector<std::uint32_t> cost;
    /// The display's, if the frame is shown through it, and the first few that textures used, as of that use.
    std::vector<Palette> palettes;
};

/// A pixel of a frame's image: row 0 is the top one.
struct PixelPlace {
    std::uint32_t x = 0;
    std::uint32_t y = 0;
};

/// One fragment of a pixel's history. Colors have red in the low byte; depths have 24 bits.
struct Fragment {
    enum class Fate : std::uint8_t { kPassed, kAlphaFailed, kStencilFailed, kDepthFailed };

    std::uint32_t tag = 0;  ///< Of the last `mark`.
    Fate fate = Fate::kPassed;
    bool image = false;       ///< Part of a fill or an image.
    bool index_mode = false;  ///< `color` is an index with 8 fraction bits, and `color_after` one without.
    std::uint32_t color = 0;  ///< After texturing and fog, unless the early depth test dropped it.
    std::uint32_t depth = 0;
    // What the buffers hold afterward; nothing for one that the draw leaves alone.
    std::optional<std::uint32_t> color_after;
    std::optional<std::uint32_t> depth_after;
    std::optional<std::uint32_t> stencil_after;
};

/// Why the chip stopped.
struct FaultReport {
    std::string name;           ///< Of the value in `status.fault`, such as "bad_opcode".
    std::uint32_t address = 0;  ///< As in `fault_address`.
    std::string cause;          ///< What was found there, and the rule that it breaks.
};

/// A run of vertices, a fill or an image that changed no pixel of any surface. That is often meant.
struct EmptyDraw {
    std::uint64_t frame = 0;
    std::uint32_t tag = 0;   ///< Of the last `mark`.
    std::string_view cause;  ///< A string literal, such as "culled".
    std::string evidence;    ///< The registers and values behind it.
};

/// Calls come in frame order, but a frame's image may come some frames before its statistics. They run on the
/// simulation kernel's stack and must not throw.
class Observer {
public:
    virtual ~Observer() = default;

    /// Whether frame_image should be called for this frame, counted from 0.
    virtual bool wants_image(std::uint64_t frame) = 0;
    virtual void frame_image(std::uint64_t frame, Image image) = 0;

    /// Covers the time from the swap before to this frame's own.
    virtual void frame_stats(std::uint64_t frame, const Stats& stats) = 0;

    /// For Options::pixel, each frame, before its frame_stats.
    virtual void pixel_history(std::uint64_t /*frame*/, const std::vector<Fragment>& /*fragments*/) {}

    /// From the watchdog, and from Options::check.
    virtual void warning(const std::string& /*message*/) {}

    /// The rest is for timed frames only. A frame's draws, samples and detail come before its frame_stats.
    virtual bool wants_activity() { return false; }
    virtual void draw(const Draw& /*draw*/) {}

    /// The blocks' stages and queues over a few thousand cycles from `begin`. No sample spans two frames.
    virtual void sample(Cycle /*begin*/, const Stats& /*stats*/) {}

    virtual bool wants_detail(std::uint64_t /*frame*/) { return false; }
    virtual void frame_detail(std::uint64_t /*frame*/, const FrameDetail& /*detail*/) {}

    /// In any mode: each fault, as the chip raises its interrupt.
    virtual void fault(const FaultReport& /*fault*/) {}

    /// From Options::check, in any mode.
    virtual void empty_draw(const EmptyDraw& /*draw*/) {}
};

}  // namespace ochre::model
