// Values as text for people and for other programs. Text from a trace or a file name stays text in each.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ochre::report {

/// "1,234,567"
std::string grouped(std::uint64_t number);

/// "1 frame", "2 frames"
std::string counted(std::uint64_t number, std::string_view noun);

/// 0 if `whole` is.
double share(std::uint64_t part, std::uint64_t whole);

/// In quotes, and safe inside an HTML script element.
std::string json_string(std::string_view text);

/// Quoted where CSV needs it, and behind an apostrophe where a spreadsheet would take it for a formula.
std::string csv_field(std::string_view text);

/// The parts of `items`, made by `text_of`, between commas.
template <typename Items, typename TextOf>
std::string joined(const Items& items, TextOf text_of) {
    std::string text;
    for (const auto& item : items) text.append(text.empty() ? "" : ", ").append(text_of(item));
    return text;
}

}  // namespace ochre::report
