// Reads the arguments of window-system calls. A text trace may leave some out, so what is missing reads as 0 or empty.
#pragma once

#include <optional>
#include <span>

#include "replay/arguments.hpp"
#include "replay/pixel_format.hpp"

namespace ochre::replay {

// Places of members in XVisualInfo.
inline constexpr std::size_t kVisualId = 1;
inline constexpr std::size_t kVisualDepth = 3;

inline constexpr std::int64_t kEglNone = 0x3038;

inline Handle handle(const Value& value) { return value.is_number() ? value.as_integer() : 0; }
inline Handle handle(const Arguments& a, int index) { return handle(a.call().arguments[index]); }
inline Handle result(const Arguments& a) { return handle(a.call().result); }
inline std::span<const double> numbers(const Arguments& a, int index) {
    return a.call().numbers(a.call().arguments[index]);
}

/// For a call that returns a boolean or a handle.
inline bool failed(const Arguments& a) { return a.call().result.is_number() && result(a) == 0; }

inline std::int64_t member(std::span<const double> members, std::size_t place) {
    return place < members.size() ? Value::truncate(members[place]) : 0;
}

/// In a list of names and values that ends with the name `end`.
inline std::optional<std::int64_t> find_attribute(std::span<const double> list, std::int64_t name, std::int64_t end) {
    for (std::size_t i = 0; i + 1 < list.size() && member(list, i) != end; i += 2) {
        if (member(list, i) == name) return member(list, i + 1);
    }
    return std::nullopt;
}

/// Recorded calls need no names for their parameters, nor arguments past the last one that is read. Text needs only
/// the first `needed`, since `ochre dump` of earlier versions wrote no more.
constexpr Function recorded(std::string_view name, std::uint8_t needed, std::uint8_t read, void (*play)(Arguments&)) {
    return {name, Function::Role::kWindow, read, play, "", static_cast<std::uint8_t>(read - needed)};
}

constexpr Function recorded(std::string_view name, std::uint8_t read, void (*play)(Arguments&)) {
    return recorded(name, read, read, play);
}

}  // namespace ochre::replay
