#pragma once

#include <string>

#include "model/common/observer.hpp"

namespace ochre::report {

/// The bytes of a PNG file, compressed for speed.
std::string encode_png(const model::Image& image);

}  // namespace ochre::report
