#include "replay/player.hpp"

#include "replay/arguments.hpp"
#include "replay/window_system.hpp"

namespace ochre::replay {

struct Player::State {
    explicit State(driver::Driver& driver) : windows(driver) {}

    void leave_out(const Call& call, std::string_view reason) {
        key.assign(call.name).append(reason);
        ++unsupported[key];
    }

    WindowSystem windows;
    Arguments arguments{windows};
    std::map<std::string, std::uint64_t> unsupported;
    std::string key;
};

Player::Player(driver::Driver& driver) : state_(std::make_unique<State>(driver)) {}

Player::~Player() = default;

void Player::play(const Call& call) try {
    using Role = Function::Role;
    State& state = *state_;
    const Function& function = *call.function;
    state.windows.driver().set_call_number(static_cast<std::uint32_t>(call.number));
    if (function.play == nullptr) {
        check_playable(call);
        return state.leave_out(call, "");
    }
    if (function.role != Role::kWindow) {
        if (!state.windows.bind(call)) return state.leave_out(call, " without a context");
        if (function.role == Role::kDraw) state.windows.note_draw();
    }
    state.arguments.start(call);
    function.play(state.arguments);
} catch (const WithoutData&) {
    state_->leave_out(call, " without its data");
} catch (const std::length_error& error) {
    throw Refusal(error.what());
}

void Player::finish() {
    state_->windows.driver().set_call_number(kEndOfTrace);
    state_->windows.finish();
}

std::uint64_t Player::frames() const { return state_->windows.frames(); }

const std::map<std::string, std::uint64_t>& Player::unsupported() const { return state_->unsupported; }

}  // namespace ochre::replay
