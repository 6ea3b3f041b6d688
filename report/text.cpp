#include "report/text.hpp"

#include <fmt/format.h>

#include "io/text_decoder.hpp"

namespace ochre::report {

std::string grouped(std::uint64_t number) { return fmt::format("{}", fmt::group_digits(number)); }

std::string counted(std::uint64_t number, std::string_view noun) {
    return fmt::format("{} {}{}", grouped(number), noun, number == 1 ? "" : "s");
}

double share(std::uint64_t part, std::uint64_t whole) {
    return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

std::string json_string(std::string_view text) {
    std::string json = "\"";
    for (const char c : io::valid_utf8(text)) {
        if (c == '"' || c == '\\') json += '\\';
        if (static_cast<unsigned char>(c) < ' ' || c == '<') {
            json += fmt::format("\\u{:04x}", static_cast<int>(c));
        } else {
            json += c;
        }
    }
    return json + '"';
}

std::string csv_field(std::string_view text) {
    std::string field = text.find_first_of("=+-@\t\r") == 0 ? "'" : "";
    for (const char c : io::valid_utf8(text)) field.append(c == '"' ? 2 : 1, c);
    return field.find_first_of(",;\t\"\n") == std::string::npos ? field : '"' + field + '"';
}

}  // namespace ochre::report
