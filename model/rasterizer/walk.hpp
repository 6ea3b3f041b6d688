// Traversal: finds a primitive's quads, in the order and with the idle cycles of the hardware.
//
// The walker visits the 16x16-pixel blocks of the bounding box row by row. In each it visits, row by row, the 4x4 tiles
// that touch the box and that no single edge rules out, and sends a tile's covered quads in lane order. A block without
// such a tile, and a tile without a covered pixel, each waste one cycle. The blocks of other quad pipes cost nothing.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdlib>

#include "model/arithmetic/lanes.hpp"
#include "model/common/quad_pipes.hpp"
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
    explicit BlockEdges(const Setup& setup) : edges_(setup.edges) {
        std::int64_t largest = 0;
        for (int i = 0; i < 4; ++i) {
            const auto [a, b, c] = edges_[i];
            a_[i] = a;
            b_[i] = b;
            c_[i] = static_cast<std::int32_t>(c);
            largest |=
                std::abs(std::int64_t{a}) * setup.box.x1 + std::abs(std::int64_t{b}) * setup.box.y1 + std::abs(c);
            to_tiles_[i][0] = Eight{0, 4, 8, 12, 0, 4, 8, 12} * a + Eight{0, 0, 0, 0, 4, 4, 4, 4} * b;
            to_tiles_[i][1] = to_tiles_[i][0] + 8 * b;
            to_pixels_[i][0] = Eight{0, 1, 0, 1, 2, 3, 2, 3} * a + Eight{0, 0, 1, 1, 0, 0, 1, 1} * b;
            to_pixels_[i][1] = to_pixels_[i][0] + 2 * b;
        }
        rise_ = lane_max(a_, Ints{}) + lane_max(b_, Ints{});
        fall_ = lane_min(a_, Ints{}) + lane_min(b_, Ints{});
        narrow_ = largest < kLargestCorner;
    }

    /// Returns false if one edge rules out the whole block.
    bool move_to(std::int32_t x, std::int32_t y) {
        if (narrow_) {
            corner_ = a_ * x + b_ * y + c_;
        } else {
            for (int i = 0; i < 4; ++i) {
                const std::int64_t value = std::int64_t{a_[i]} * x + std::int64_t{b_[i]} * y + edges_[i].c;
                corner_[i] = static_cast<std::int32_t>(std::clamp(value, -kLargestCorner, kLargestCorner));
            }
        }
        return mask_of(Words(corner_ + 15 * rise_)) == 0;
    }

    bool covers_block() const { return mask_of(Words(corner_ + 15 * fall_)) == 0; }

    /// Bit 4r + c stands for the tile in row r and column c of the block.
    struct Tiles {
        std::uint32_t reached = 0;  ///< No single edge rules them out.
        std::uint32_t covered = 0;
    };

    Tiles tiles() const { return {inside(corner_ + 3 * rise_, to_tiles_), inside(corner_ + 3 * fall_, to_tiles_)}; }

    /// Of the tile at (dx, dy) in the block.
    TileMask coverage(std::int32_t dx, std::int32_t dy) const {
        return inside(corner_ + a_ * dx + b_ * dy, to_pixels_);
    }

private:
    /// An edge changes by less than 2^29 across a block, so clamping to this keeps every sign in it.
    static constexpr std::int64_t kLargestCorner = 1 << 30;

    using Eight = std::int32_t __attribute__((vector_size(32)));

    /// What each edge gains on the way to each of sixteen points.
    using Gains = std::array<std::array<Eight, 2>, 4>;

    /// A bit for each of the points at which no edge is negative.
    static std::uint32_t inside(Ints start, const Gains& gains) {
        std::array<Eight, 2> signs{};
        for (int i = 0; i < 4; ++i) {
            signs[0] |= gains[i][0] + start[i];
            signs[1] |= gains[i][1] + start[i];
        }
        const auto low = [&](int i) { return Words(__builtin_shufflevector(signs[i], signs[i], 0, 1, 2, 3)); };
        const auto high = [&](int i) { return Words(__builtin_shufflevector(signs[i], signs[i], 4, 5, 6, 7)); };
        return mask_of({low(0), high(0), low(1), high(1)}) ^ 0xFFFF;
    }

    const std::array<Edge, 4>& edges_;
    Gains to_tiles_;
    Gains to_pixels_;
    Ints a_{};
    Ints b_{};
    Ints c_{};
    Ints rise_;  ///< The most that a step in x and one in y can add,
    Ints fall_;  ///< and take away.
    Ints corner_{};
    bool narrow_;  ///< No corner in the box needs clamping.
};

/// The tiles of the block at (x, y) that touch the box, and those that lie in it.
inline BlockEdges::Tiles tiles_in(const Box& box, std::int32_t x, std::int32_t y) {
    const auto between = [&](std::int32_t before, std::int32_t after) {
        const Ints left = Ints{0, 4, 8, 12} + x;
        const Ints bottom = Ints{0, 4, 8, 12} + y;
        const std::uint32_t columns = mask_of(Words((left + before >= box.x0) & (left + after < box.x1)));
        const std::uint32_t rows = mask_of(Words((bottom + before >= box.y0) & (bottom + after < box.y1)));
        return columns * ((rows & 1) | (rows & 2) << 3 | (rows & 4) << 6 | (rows & 8) << 9);
    };
    return {between(3, 0), between(0, 3)};
}

/// Calls tile(x, y, mask) for each cycle's worth of work: a mask of 0 is a wasted cycle. A block that is covered
/// throughout is first offered to block(x, y), which returns true if it has dealt with all its tiles.
template <typename VisitTile, typename VisitBlock>
void walk(const Setup& setup, Regions regions, VisitTile tile, VisitBlock block) {
    const Box box = setup.box;
    BlockEdges edges(setup);
    for (std::int32_t block_y = box.y0 & -16; block_y < box.y1; block_y += 16) {
        for (std::int32_t block_x = box.x0 & -16; block_x < box.x1; block_x += 16) {
            if (!regions.has(block_x, block_y)) {
                continue;
            }
            if (!edges.move_to(block_x, block_y)) {
                tile(block_x, block_y, TileMask{0});
                continue;
            }
            const BlockEdges::Tiles boxed = tiles_in(box, block_x, block_y);
            if (boxed.covered == 0xFFFF && edges.covers_block() && block(block_x, block_y)) {
                continue;
            }
            const BlockEdges::Tiles tiles = edges.tiles();
            std::uint32_t left = tiles.reached & boxed.reached;
            if (left == 0) {
                tile(block_x, block_y, TileMask{0});
            }
            for (const std::uint32_t whole = tiles.covered & boxed.covered; left != 0; left &= left - 1) {
                const int place = std::countr_zero(left);
                const std::int32_t dx = place % 4 * 4;
                const std::int32_t dy = place / 4 * 4;
                const std::int32_t x = block_x + dx;
                const std::int32_t y = block_y + dy;
                TileMask mask = 0xFFFF;
                if ((whole >> place & 1) == 0) {
                    mask = edges.coverage(dx, dy) & ((boxed.covered >> place & 1) != 0 ? mask : box_mask(box, x, y));
                }
                tile(x, y, mask);
            }
        }
    }
}

}  // namespace ochre::model
