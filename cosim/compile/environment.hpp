#pragma once

#include <cstdlib>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

namespace ochre::cosim {

/// Empty if it is not set.
inline std::string variable(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

inline std::vector<std::string> words_of_variable(const char* name) {
    std::istringstream text(variable(name));
    return {std::istream_iterator<std::string>(text), {}};
}

}  // namespace ochre::cosim
