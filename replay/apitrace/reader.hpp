#pragma once

#include <memory>

#include "io/byte_source.hpp"
#include "replay/call.hpp"

namespace ochre::replay {

/// Reads apitrace's binary format, versions 0 to 6, from uncompressed bytes. Calls come in the order they returned.
std::unique_ptr<CallReader> open_apitrace(io::ByteSource& source);

}  // namespace ochre::replay
