// Warnings about the command stream, each said once.
#pragma once

#include <fmt/core.h>

#include <set>
#include <string>

#include "model/common/observer.hpp"

namespace ochre::model {

/// A wrong register stays wrong for every later draw, and is mostly written again for every frame.
class Warnings {
public:
    explicit Warnings(Observer& observer) : observer_(observer) {}

    void set_tag(std::uint32_t tag) { tag_ = tag; }
    std::uint32_t tag() const { return tag_; }

    template <typename... Arguments>
    void say(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
        if (said_.size() == kMostRemembered) {
            said_.clear();
        }
        const auto [message, is_new] = said_.insert(fmt::format(format, std::forward<Arguments>(arguments)...));
        if (is_new) {
            observer_.warning(fmt::format("after mark {}: {}", tag_, *message));
        }
    }

private:
    static constexpr std::size_t kMostRemembered = 4096;

    Observer& observer_;
    std::uint32_t tag_ = 0;
    std::set<std::string> said_;
};

}  // namespace ochre::model
