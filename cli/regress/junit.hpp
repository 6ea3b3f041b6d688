#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace ochre::cli::regress {

struct Outcome {
    /// kStale: the baseline's cycles are those of another timing revision. JUnit has that as a failure.
    enum class State : std::uint8_t { kNotRun, kPassed, kFailed, kStale };

    std::string name;
    State state = State::kNotRun;
    std::string message;  ///< One line.
    std::string details;

    bool is_failure() const { return state == State::kFailed || state == State::kStale; }
};

std::string junit_xml(const std::string& suite, std::span<const Outcome> outcomes);

}  // namespace ochre::cli::regress
