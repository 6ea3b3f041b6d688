// The line stipple's pattern, as runs of pixels.
#pragma once

#include "model/geometry/state.hpp"

namespace ochre::model {

/// Solid while stippling is off.
class LineStipple {
public:
    explicit LineStipple(const GeometryState& state)
        : fields_(state.primitive.line_stipple ? hw::LineStipple::unpack(state.word(hw::reg::kLineStipple))
                                               : hw::LineStipple{kSolid, 0}) {}

    bool solid() const { return fields_.pattern == kSolid; }
    std::int32_t period() const { return 16 * bit_pixels(); }

    /// Of the pixel that comes `count` after the pattern began.
    bool draws(std::int32_t count) const { return (fields_.pattern >> (count / bit_pixels() % 16) & 1) != 0; }

    /// Calls dash(first, end) for each run of places in [begin, end) that is drawn; count_at(place) is as for draws.
    template <typename CountAt, typename Dash>
    void for_each_dash(std::int32_t begin, std::int32_t end, CountAt count_at, Dash dash) const {
        for (std::int32_t place = begin; place < end; ++place) {
            const std::int32_t first = place;
            place = solid() ? end : place;
            while (place < end && draws(count_at(place))) {
                ++place;
            }
            if (place != first) {
                dash(first, place);
            }
        }
    }

private:
    static constexpr std::uint32_t kSolid = 0xFFFF;

    std::int32_t bit_pixels() const { return static_cast<std::int32_t>(fields_.repeat) + 1; }

    hw::LineStipple fields_;
};

}  // namespace ochre::model
