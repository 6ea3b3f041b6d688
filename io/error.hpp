#pragma once

#include <stdexcept>
#include <string>

namespace ochre::io {

/// A file, or an option, that cannot be used. The command prints the message and exits with status 2.
class Error : public std::runtime_error {
public:
    /// `place` is a file name, with a line or call number where there is one.
    Error(const std::string& place, const std::string& cause) : std::runtime_error(place + ": " + cause) {}
};

}  // namespace ochre::io
