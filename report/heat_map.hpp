#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace ochre::report {

/// A JSON object: the map as a PNG `image`, the `colors` of its scale, and the value at the `top` of that scale. The
/// top leaves out the highest hundredth of the values, so that a few hot pixels do not darken all the rest.
std::string heat_map_json(std::span<const std::uint32_t> values, std::uint32_t width, std::uint32_t height);

}  // namespace ochre::report
