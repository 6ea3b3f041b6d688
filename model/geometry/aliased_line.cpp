// OpenGL settles ties by moving the line an infinitesimal step left and a far smaller one down. The rasterizer's rule
// for centers on an edge comes to the same.
#include "model/geometry/aliased_line.hpp"

#include <algorithm>
#include <cstdlib>

namespace ochre::model {
namespace {

constexpr std::int32_t kHalfPixel = kSubpixels / 2;

std::int32_t center_of(std::int32_t pixel) { return pixel * kSubpixels + kHalfPixel; }

/// A coordinate between two pixels belongs to the lower one.
std::int32_t pixel_at(std::int32_t coordinate) { return (coordinate - 1) >> kSubpixelBits; }

}  // namespace

AliasedLine::AliasedLine(std::int32_t x0, std::int32_t y0, std::int32_t x1, std::int32_t y1, std::int32_t width)
    : x_major_(std::abs(x1 - x0) >= std::abs(y1 - y0)),
      descending_(x_major_ ? x1 < x0 : y1 < y0),
      half_width_(width * kHalfPixel),
      low_(x_major_ ? Point{x0, y0} : Point{y0, x0}),
      high_(x_major_ ? Point{x1, y1} : Point{y1, x1}) {
    if (descending_) {
        std::swap(low_, high_);
    }
    first_column_ = column_boundary(low_);
    end_column_ = std::max(column_boundary(high_), first_column_);
}

/// The line, on reaching this point, has left the diamonds of the columns on one side of the result, and not yet those
/// of the others. The diamonds of a wide line are those of its lowest pixels.
std::int32_t AliasedLine::column_boundary(Point point) const {
    const std::int32_t column = pixel_at(point.major);
    const std::int32_t lowest = point.minor - half_width_ + kHalfPixel;
    const std::int32_t along = point.major - center_of(column);
    const std::int32_t across = lowest - center_of(pixel_at(lowest));
    const std::int32_t distance = std::abs(along) + std::abs(across);
    // The right half of a diamond's outline is inside it. The corner where an x-major line passes from one diamond to
    // the next is in neither, so that a line from x = 0 to x = n along a row's centers has the pixels 0 to n - 1.
    const bool owns_outline = x_major_ ? along > 0 && across != 0 : across > 0;
    const bool in_diamond = distance < kHalfPixel || (distance == kHalfPixel && owns_outline);
    return column + ((in_diamond ? descending_ : along > 0) ? 1 : 0);
}

double AliasedLine::share_at(Point point) const {
    const double share = static_cast<double>(point.major - low_.major) / (high_.major - low_.major);
    return descending_ ? 1 - share : share;
}

std::int32_t AliasedLine::column_at(double share) const {
    return pixel_at(low_.major +
                    static_cast<std::int32_t>((descending_ ? 1 - share : share) * (high_.major - low_.major)));
}

/// What the minor coordinate gains from the low end to `major`, times the length along the major axis.
std::int64_t AliasedLine::rise_to(std::int32_t major) const {
    return std::int64_t{major - low_.major} * (high_.minor - low_.minor);
}

/// The last whole subpixel below the line at `major`, with the line moved as for a tie.
std::int32_t AliasedLine::minor_below(std::int32_t major) const {
    const std::int64_t run = high_.major - low_.major;
    const bool ties_go_up = x_major_ && high_.minor > low_.minor;
    const std::int64_t rise = rise_to(major) - (ties_go_up ? 0 : 1);
    return low_.minor + static_cast<std::int32_t>(rise / run - (rise % run < 0 ? 1 : 0));
}

AliasedLine::Piece AliasedLine::piece(std::int32_t first, std::int32_t end) const {
    // The ends stay as near to the line's own as they can while the right centers lie between them.
    const auto high_end = [this](std::int32_t column) {
        return std::clamp(high_.major, center_of(column - 1) + 1, center_of(column));
    };
    const std::int32_t from = std::clamp(low_.major, center_of(first - 1) + 1, center_of(first));
    const std::int64_t run = high_.major - low_.major;
    if (rise_to(from) % run == 0 && rise_to(high_end(end)) % run == 0) {
        const auto on_line = [&](std::int32_t major) {
            return Point{major, low_.minor + static_cast<std::int32_t>(rise_to(major) / run)};
        };
        return {on_line(from), on_line(high_end(end)), end};
    }
    // Both ends are rounded the same way. That is safe as far as it moves no edge onto or over a center.
    const auto has_edge_on_center = [this](std::int32_t minor) {
        return ((minor + half_width_) & (kSubpixels - 1)) == kHalfPixel;
    };
    bool down_is_safe = true;
    bool up_is_safe = true;
    std::int32_t column = first;
    for (; column < end; ++column) {
        const std::int32_t below = minor_below(center_of(column));
        const bool down = down_is_safe && !has_edge_on_center(below);
        const bool up = up_is_safe && !has_edge_on_center(below + 1);
        if (!down && !up) {
            break;
        }
        down_is_safe = down;
        up_is_safe = up;
    }
    const auto rounded = [&](std::int32_t major) { return Point{major, minor_below(major) + (down_is_safe ? 0 : 1)}; };
    return {rounded(from), rounded(high_end(column)), column};
}

}  // namespace ochre::model
