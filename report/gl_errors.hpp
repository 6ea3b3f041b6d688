// The GL errors of a run, in words.
#pragma once

#include <string>
#include <vector>

#include "report/run.hpp"

namespace ochre::report {

/// "glBegin: GL_INVALID_ENUM (2 calls), first at line 5", for each.
std::vector<std::string> gl_error_texts(const RunSetup& setup, const RunResult& result);

}  // namespace ochre::report
