#pragma once

#include "cli/session.hpp"

namespace ochre::cli {

/// `ochre run` for a captured command stream. Returns the exit status.
int run_stream(const std::string& path, const SessionOptions& options);

}  // namespace ochre::cli
