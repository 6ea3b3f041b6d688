#pragma once

#include <string>

#include "report/run.hpp"

namespace ochre::report {

/// A few lines for the terminal.
std::string summary(const RunSetup& setup, const RunResult& result);

/// One labeled line in the summary's layout.
std::string summary_line(std::string_view label, std::string_view text);

}  // namespace ochre::report
