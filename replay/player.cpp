#include "replay/player.hpp"

#include <fmt/core.h>

#include "replay/arguments.hpp"
#include "replay/later_features.hpp"
#include "replay/window_system.hpp"

namespace ochre::replay {

struct Player::State {
    explicit State(driver::Driver& driver) : windows(driver, unsupported) {}

    void play(const Call& call);

    /// What apitrace inserted goes with a call of the program, which is counted if it is left out.
    void leave_out(const Call& call, std::string_view reason) {
        if (call.inserted) return;
        key.assign(call.name).append(reason);
        ++unsupported[key];
    }

    std::map<std::string, std::uint64_t> unsupported;
    WindowSystem windows;
    Arguments arguments{windows};
    std::string key;
    bool typed = false;  ///< A text trace, which ends where its author meant it to.
};

void Player::State::play(const Call& call) try {
    using Role = Function::Role;
    const Function& function = *call.function;
    if (function.play == nullptr) {
        check_playable(call);
        return unbinds(call) ? void() : leave_out(call, "");
    }
    if (function.role != Role::kWindow) {
        if (!windows.bind(call)) return leave_out(call, " without a context");
        if (function.role == Role::kDraw) windows.note_draw();
    }
    arguments.start(call);
    function.play(arguments);
} catch (const WithoutData&) {
    leave_out(call, " without its data");
} catch (const driver::BeyondBuffer& missed) {
    if (arguments.was_not_recorded(missed)) return leave_out(call, " without its data");
    throw Refusal(fmt::format("{} reads element {} of the {} array, which has {}", call.name, missed.element,
                              missed.array, missed.elements_held));
} catch (const std::length_error& error) {
    throw Refusal(error.what());
}

Player::Player(driver::Driver& driver) : state_(std::make_unique<State>(driver)) { driver.require_array_buffers(); }

Player::~Player() = default;

void Player::play(const Call& call) {
    state_->windows.driver().set_call({call.function->name, call.number, call.line, call.inserted});
    state_->typed = call.line != 0;
    state_->play(call);
    state_->arguments.finish(call);
}

void Player::finish() {
    driver::Driver& driver = state_->windows.driver();
    if (state_->typed) driver.report_unended();
    driver.set_call_number(kEndOfTrace);
    state_->windows.finish();
}

std::uint64_t Player::frames() const { return state_->windows.frames(); }

const std::map<std::string, std::uint64_t>& Player::unsupported() const { return state_->unsupported; }

}  // namespace ochre::replay
