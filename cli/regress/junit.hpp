#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace ochre::cli::regress {

struct Outcome {
    enum class State : std::uint8_t { kNotRun, kPassed, kFailed };

    std::string name;
    State state = State::kNotRun;
    std::string message;  ///< One line.
    std::string details;
};

std::string junit_xml(const std::string& suite, std::span<const Outcome> outcomes);

}  // namespace ochre::cli::regress
