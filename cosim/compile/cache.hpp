// Finds the RTL of a configuration among the libraries that came with ochre or in the user's cache, or else builds it.
#pragma once

#include "cosim/compile/toolchain.hpp"
#include "cosim/harness.hpp"

namespace ochre::cosim {

/// For a chip that the RTL can be. Processes that want the same RTL wait for one build. The library stays loaded.
/// Throws io::Error.
MakeHarness load_rtl(const model::Config& config, Tracing tracing, BuildWatcher& watcher);

/// Makes it all that `folder` holds, unless it is there. load_rtl looks in each folder of lib/ochre/rtl.
void build_ahead(const model::Config& config, const std::filesystem::path& folder, BuildWatcher& watcher);

}  // namespace ochre::cosim
