// The GL entry points of a live program.
#pragma once

#include <span>
#include <string_view>

#include "driver/live/connection.hpp"

namespace ochre::live {

template <auto kFunction, class... Args>
auto call(Args... args) {
    return locked([=] { return kFunction(args...); });
}

struct EntryPoint {
    std::string_view name;
    void* function;
};

/// Generated, and sorted by name. It has the other names of a command too.
std::span<const EntryPoint> entry_points();

/// Null if the function is not supported.
void* find_entry_point(std::string_view name);

/// A function that only tells of its calls, and returns 0. Null if too many have been asked for.
void* stand_in_for(std::string_view name);

}  // namespace ochre::live
