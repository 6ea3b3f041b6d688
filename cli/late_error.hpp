// An error that is told as soon as it is known, but must not keep the other outputs from being written.
#pragma once

#include <cstdio>

#include "cli/command.hpp"
#include "io/error.hpp"

namespace ochre::cli {

/// The exit status of a command that would otherwise succeed.
inline int late_status = 0;

inline void fail_later(const io::Error& error) {
    std::fprintf(stderr, "ochre: %s\n", error.what());
    late_status = kExitBadInput;
}

}  // namespace ochre::cli
