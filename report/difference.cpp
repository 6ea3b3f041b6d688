#include "report/difference.hpp"

#include <algorithm>
#include <cstdlib>

namespace ochre::report {

Difference difference(const model::Image& a, const model::Image& b) {
    const bool same_size = a.width == b.width && a.height == b.height;
    Difference result{0, 0, a};
    for (std::size_t at = 0; at < a.rgb.size(); at += 3) {
        int step = same_size ? 0 : 255;
        for (std::size_t i = at; same_size && i < at + 3; ++i) step = std::max(step, std::abs(a.rgb[i] - b.rgb[i]));
        result.pixels += step != 0 ? 1 : 0;
        result.largest = std::max(result.largest, step);
        for (std::size_t i = 0; i < 3; ++i) result.map.rgb[at + i] = step == 0 ? a.rgb[at + 1] / 4 : i == 1 ? 0 : 255;
    }
    return result;
}

}  // namespace ochre::report
