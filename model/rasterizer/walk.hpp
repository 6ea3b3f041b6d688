// Traversal: finds a primitive's quads, in the order and with the idle cycles of the hardware.
//
// The walker visits the 16x16-pixel blocks of the bounding box row by row. In each it visits, row by row, the 4x4 tiles
// that touch the box and that no single edge rules out, and sends a tile's covered quads in lane order. A block without
// such a tile, and a tile without a covered pixel, each waste one cycle.
#pragma once

#include <algorithm>

#include "model/common/lanes.hpp"
#include "model/rasterizer/setup.hpp"

namespace ochre::model {

/// Bit 4q + i is lane i of quad q.
using TileMask = std::uint32_t;

/// The pixels of the tile at (x, y) that are in the box.
inline TileMask box_mask(const Box& box, std::int32_t x, std::int32_t y) {
    // The pixels of the first n columns, and of the first n rows.
    static constexpr std::array<TileMask, 5> kColumns{0, 0x0505, 0x0F0F, 0x5F5F, 0xFFFF};
    static constexpr std::array<TileMask, 5> kRows{0, 0x0033, 0x00FF, 0x33FF, 0xFFFF};
    return kColumns[std::min(box.x1 - x, 4)] & ~kColumns[std::max(box.x0 - x, 0)] & kRows[std::min(box.y1 - y, 4)] &
           ~kRows[std::max(box.y0 - y, 0)];
}

/// The four edges side by side, at the corner of one block.
class BlockEdges {
public:
    explicit BlockEdges(const std::array<Edge, 4>& edges)
        : edges_(edges),
          a_{edges[0].a, edges[1].a, edges[2].a, edges[3].a},
          b_{edges[0].b, edges[1].b, edges[2].b, edges[3].b},
          rise_(lane_max(a_, Ints{}) + lane_max(b_, Ints{})),
          fall_(lane_min(a_, Ints{}) + lane_min(b_, Ints{})) {}

    /// Returns false if one edge rules out the whole block.
    bool move_to(std::int32_t x, std::int32_t y) {
        for (int i = 0; i < 4; ++i) {
            // An edge changes by less than 2^29 across a block, so clamping keeps every sign in it.
            const std::int64_t value = std::int64_t{edges_[i].a} * x + std::int64_t{edges_[i].b} * y + edges_[i].c;
            corner_[i] = static_cast<std::int32_t>(std::clamp<std::int64_t>(value, -(1 << 30), 1 << 30));
        }
        return mask_of(Words(corner_ + 15 * rise_ < 0)) == 0;
    }

    Ints at(std::int32_t dx, std::int32_t dy) const { return corner_ + a_ * dx + b_ * dy; }
    bool may_cover(Ints tile) const { return mask_of(Words(tile + 3 * rise_ < 0)) == 0; }

    TileMask coverage(Ints tile) const {
        if (mask_of(Words(tile + 3 * fall_ < 0)) == 0) {
            return 0xFFFF;
        }
        std::array<Ints, 4> outside{};
        for (int i = 0; i < 4; ++i) {
            const Ints first = tile[i] + (Ints{0, -1, 0, -1} & a_[i]) + (Ints{0, 0, -1, -1} & b_[i]);
            outside[0] |= first;
            outside[1] |= first + 2 * a_[i];
            outside[2] |= first + 2 * b_[i];
            outside[3] |= first + 2 * (a_[i] + b_[i]);
        }
        const auto quad = [&](int q) { return mask_of(Words(outside[q] >= 0)) << (4 * q); };
        return quad(0) | quad(1) | quad(2) | quad(3);
    }

private:
    const std::array<Edge, 4>& edges_;
    Ints a_;
    Ints b_;
    Ints rise_;  ///< The most that a step in x and one in y can add,
    Ints fall_;  ///< and take away.
    Ints corner_{};
};

/// Calls tile(x, y, mask) for each cycle's worth of work: a mask of 0 is a wasted cycle.
template <typename Visit>
void walk(const Setup& setup, Visit tile) {
    const Box& box = setup.box;
    BlockEdges edges(setup.edges);
    for (std::int32_t block_y = box.y0 & -16; block_y < box.y1; block_y += 16) {
        for (std::int32_t block_x = box.x0 & -16; block_x < box.x1; block_x += 16) {
            bool any = false;
            const std::int32_t end_y = edges.move_to(block_x, block_y) ? std::min(block_y + 16, box.y1) : 0;
            const std::int32_t end_x = std::min(block_x + 16, box.x1);
            for (std::int32_t y = std::max(block_y, box.y0 & -4); y < end_y; y += 4) {
                for (std::int32_t x = std::max(block_x, box.x0 & -4); x < end_x; x += 4) {
                    const Ints values = edges.at(x - block_x, y - block_y);
                    if (edges.may_cover(values)) {
                        any = true;
                        tile(x, y, edges.coverage(values) & box_mask(box, x, y));
                    }
                }
            }
            if (!any) {
                tile(block_x, block_y, TileMask{0});
            }
        }
    }
}

}  // namespace ochre::model
