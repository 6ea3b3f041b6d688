#pragma once

#include <memory>

#include "io/byte_source.hpp"
#include "replay/call.hpp"

namespace ochre::replay {

/// Reads the text format of docs/traces.md.
std::unique_ptr<CallReader> open_text(io::ByteSource& source);

}  // namespace ochre::replay
