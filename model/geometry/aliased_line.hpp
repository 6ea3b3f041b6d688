// The pixels of a line without antialiasing, by OpenGL's diamond-exit rule, and parallelograms that cover just those.
//
// The major axis is the one along which the line is longer, and x if both are equal. A "column" is a pixel's place on
// that axis; the line has as many pixels in each of its columns as it is wide. Coordinates are in subpixels.
#pragma once

#include "model/tokens/tokens.hpp"

namespace ochre::model {

class AliasedLine {
public:
    struct Point {
        std::int32_t major;
        std::int32_t minor;
    };

    /// A stretch of the line's middle. Moved half the width each way along the minor axis, it covers exactly the line's
    /// pixels in some columns, up to `end_column`.
    struct Piece {
        Point low;
        Point high;
        std::int32_t end_column;
    };

    /// From (x0, y0) to (x1, y1), `width` pixels wide.
    AliasedLine(std::int32_t x0, std::int32_t y0, std::int32_t x1, std::int32_t y1, std::int32_t width);

    bool x_major() const { return x_major_; }
    std::int32_t half_width() const { return half_width_; }

    /// Its columns are from the first up to, not including, the end, whichever way it runs.
    std::int32_t first_column() const { return first_column_; }
    std::int32_t end_column() const { return end_column_; }

    /// How many of its columns the line passes before this one.
    std::int32_t steps_to(std::int32_t column) const {
        return descending_ ? end_column_ - 1 - column : column - first_column_;
    }

    /// The share of the way from the line's start to its end at which a point lies, and the column at a share.
    double share_at(Point point) const;
    std::int32_t column_at(double share) const;

    /// A piece from column `first`, with at least that one, and if possible all up to `end`.
    Piece piece(std::int32_t first, std::int32_t end) const;

private:
    std::int32_t column_boundary(Point point) const;
    std::int64_t rise_to(std::int32_t major) const;
    std::int32_t minor_below(std::int32_t major) const;

    bool x_major_;
    bool descending_;
    std::int32_t half_width_;
    Point low_;
    Point high_;
    std::int32_t first_column_;
    std::int32_t end_column_;
};

}  // namespace ochre::model
