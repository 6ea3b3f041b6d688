#pragma once

#include "model/common/observer.hpp"

namespace ochre::report {

struct Difference {
    std::uint64_t pixels = 0;
    int largest = 0;
    model::Image map;  ///< A dim copy of the frame, with the pixels that differ in magenta.
};

/// If the sizes differ, so do all pixels of `a`.
Difference difference(const model::Image& a, const model::Image& b);

}  // namespace ochre::report
