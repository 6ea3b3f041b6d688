#pragma once

#include <string>

#include "report/run.hpp"

namespace ochre::report {

/// A few lines for the terminal.
std::string summary(const RunSetup& setup, const RunResult& result);

/// "bad_opcode at bus address 0x1004: ..."
std::string fault_text(const model::FaultReport& fault);

/// One labeled line in the summary's layout.
std::string summary_line(std::string_view label, std::string_view text);

/// Empty without any.
std::string plugins_line(const std::vector<std::string>& plugins);

}  // namespace ochre::report
