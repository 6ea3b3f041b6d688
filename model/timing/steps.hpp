// The steps of a stage between two links.
#pragma once

#include "model/timing/link.hpp"

namespace ochre::model {

class Steps {
public:
    Steps(Stage& stage, Link& in, Link& out) : stage_(stage), in_(in), out_(out) {}

    bool has_token() { return in_.has_token(stage_); }
    bool has_room() { return out_.has_room(stage_); }

    /// How many tokens there are to take, and places to fill.
    std::uint32_t tokens() const { return in_.size(); }
    std::uint32_t places() const { return out_.places(); }

    /// The first cycle that the next step could have.
    Cycle start() const { return std::max(stage_.free_at(), in_.ready_at()); }

    /// As Occupancy::occupy; then the step takes its input, or sends a token, or both.
    Cycle step(std::uint32_t cycles, bool takes, bool sends, Cycle room = 0, Cycle earliest = 0) {
        const Cycle cycle = stage_.occupy(in_.ready_at(), cycles, std::max(room, sends ? out_.room_at() : 0), earliest);
        if (takes) {
            in_.pop(cycle);
        }
        if (sends) {
            out_.push(cycle);
        }
        return cycle;
    }

    /// Takes a token and sends it on in each cycle, as many of `count` as it can. Returns how many are left.
    std::uint32_t pass_on(std::uint32_t count) {
        const std::uint32_t possible = std::min({count, tokens(), places()});
        for (std::uint32_t i = 0; i < possible; ++i) {
            step(1, true, true);
        }
        if (possible != count && has_token()) {
            has_room();  // One of the two fails, and has the stage woken.
        }
        return count - possible;
    }

private:
    Stage& stage_;
    Link& in_;
    Link& out_;
};

}  // namespace ochre::model
