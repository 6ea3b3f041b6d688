#pragma once

#include <span>
#include <string>
#include <string_view>

namespace ochre::io {

/// "; did you mean NAME?" with the known name that is fewest edits from `typed`, or nothing if none is close.
std::string suggestion(std::string_view typed, std::span<const std::string_view> known);

}  // namespace ochre::io
