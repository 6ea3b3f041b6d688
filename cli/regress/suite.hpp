// A suite file. docs/regression.md describes the format.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "model/common/options.hpp"

namespace ochre::cli::regress {

struct Case {
    std::string name;                  ///< Safe as a file name.
    std::vector<std::string> options;  ///< The trace and the chip, as `ochre run` and `ochre cosim` take them.
    model::Range frames;
    double tolerance_percent = 1;
    bool cosim = true;
};

/// Throws io::Error.
std::vector<Case> read_suite(const std::filesystem::path& file);

}  // namespace ochre::cli::regress
