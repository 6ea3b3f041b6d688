// Runs a few programs at once, and leaves none of them, or of their children, behind.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace ochre::cosim {

using Words = std::vector<std::string>;

struct JobsResult {
    bool succeeded = true;
    std::string output;  ///< Both streams of the one that failed, or else of all.
};

/// Stops at the first failure. `waiting` is called many times a second with the number that have ended, and may throw.
JobsResult run_jobs(const std::vector<Words>& commands, const std::filesystem::path& folder = ".",
                    const std::function<void(std::size_t)>& waiting = {});

}  // namespace ochre::cosim
