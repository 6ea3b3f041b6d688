#pragma once

#include "cli/command.hpp"

namespace ochre::cli {

/// Where one of the command's traces is no file but names a sample, as "knot.gl" and "traces/knot.gl" do, puts the
/// sample's path in its place and says so.
void find_samples(const Command& command);

}  // namespace ochre::cli
