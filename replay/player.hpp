#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "driver/driver.hpp"
#include "replay/call.hpp"

namespace ochre::replay {

/// Makes a trace's calls on a driver.
class Player {
public:
    explicit Player(driver::Driver& driver);
    ~Player();

    /// Throws Refusal for a call that would read past its data or exceed a limit.
    void play(const Call& call);

    /// Ends a trace: what no frame has shown yet gets one here, unless it waits for a swap.
    void finish();

    std::uint64_t frames() const;

    /// The calls that were left out, by name.
    const std::map<std::string, std::uint64_t>& unsupported() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace ochre::replay
