#pragma once

#include <filesystem>
#include <string>

namespace ochre::report {

struct Comparison {
    std::string text;  ///< For the terminal.
    std::string html;
};

/// What changed from one run to another. Each is a run's folder, or its stats.json. Throws io::Error.
Comparison compare(const std::filesystem::path& a, const std::filesystem::path& b);

}  // namespace ochre::report
