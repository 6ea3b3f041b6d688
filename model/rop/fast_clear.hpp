// Fast clear: geometry turns a fill that only overwrites whole lines into four register writes, and the ROP turns those
// into requests for the table of flags in the memory block.
#pragma once

#include <optional>

#include "model/common/quad_pipes.hpp"
#include "model/memory/clear_table.hpp"
#include "model/rop/cache_plan.hpp"

namespace ochre::model {

/// Geometry's part. It watches the registers of later blocks go by.
class FillWatch {
public:
    void note(Control token);

    /// Of a fill in the present state.
    std::uint32_t pixels() const;

    /// What stands for a fill in the present state; nothing if it must be drawn.
    std::optional<std::array<Control, 4>> as_clear(std::uint32_t color, std::uint32_t depth) const;

private:
    RopState rop_;  ///< Its box of a clear is the scissor box.
    hw::FragmentControl fragment_;
    std::array<bool, hw::kTextureUnits> textured_{};
};

/// What the clear that the registers describe does to the surfaces of one half of the ROP.
class SurfaceClear {
public:
    static SurfaceClear of_depth(const RopState& state);
    static SurfaceClear of_color(const RopState& state, std::uint32_t color);

    bool empty() const { return surfaces_ == 0; }
    bool is_of_whole_lines() const;

    void store(DeviceMemory memory) const;

    /// Adds a step for each cycle of the clear of those regions, and then kEnd.
    void plan(Regions regions, WorkQueue<FlushStep>& steps) const;

private:
    explicit SurfaceClear(const RopState& state) : min_(state.clear_min), max_(state.clear_max) {}

    void plan_block(std::uint32_t base, std::uint32_t left, std::uint32_t bottom, WorkQueue<FlushStep>& steps) const;

    hw::ClearMin min_;
    hw::ClearMax max_;
    std::uint32_t surfaces_ = 0;
    std::array<std::uint32_t, 2> bases_{};
    std::uint32_t pitch_ = 0;
    std::uint32_t pixel_log2_ = 0;
    Planes planes_ = kBothPlanes;
    std::uint32_t value_ = 0;  ///< For each word of a line.
};

/// Sets some bits of each word of a line.
inline void overwrite_line(std::byte* line, std::uint32_t bits, std::uint32_t value) {
    for (std::byte* words = line; words != line + hw::kLineBytes; words += sizeof(Words)) {
        store(words, merge(splat(bits), splat(value), load<Words>(words)));
    }
}

}  // namespace ochre::model
