// The history of one pixel of the shown surface.
#pragma once

#include "model/rop/pass.hpp"

namespace ochre::model {

/// Which surface is shown, and how high it is, is known only at the swap, so until then it keeps a whole column.
class PixelWatch {
public:
    /// Masks of a quad's lanes.
    struct Outcome {
        std::uint32_t lanes;  ///< To be noted.
        std::uint32_t alpha_passes;
        std::uint32_t stencil_passes;
        std::uint32_t all_pass;
    };

    PixelWatch(DeviceMemory memory, PixelPlace place) : memory_(memory), place_(place) {}

    /// The quad has been tested and written.
    void note(const RopState& state, const QuadBatch& batch, std::uint32_t quad, Outcome outcome);
    void note_clear(const RopState& state, std::uint32_t color);

    /// Labels the fragments from here on.
    void set_tag(std::uint32_t tag) { tag_ = tag; }

    /// Ends a frame that is shown from `base`.
    std::vector<Fragment> take(std::uint32_t base, std::uint32_t height);

private:
    void add(const RopState& state, std::uint32_t y, Fragment fragment);

    struct Entry {
        Fragment fragment;
        std::uint32_t y;
        std::uint32_t targets;
        std::array<std::uint32_t, 2> bases;
    };

    DeviceMemory memory_;
    PixelPlace place_;
    std::uint32_t tag_ = 0;
    std::vector<Entry> column_;
};

}  // namespace ochre::model
