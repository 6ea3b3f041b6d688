#include "cli/regress/junit.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text_decoder.hpp"

namespace ochre::cli::regress {
namespace {

using State = Outcome::State;

std::string escaped(std::string_view text) {
    std::string xml;
    for (const unsigned char c : io::valid_utf8(text)) {
        if (c == '<' || c == '>' || c == '&' || c == '"') {
            xml += fmt::format("&#{};", c);
        } else {
            xml += c >= ' ' || c == '\n' ? static_cast<char>(c) : ' ';  // XML has no way to write control characters.
        }
    }
    return xml;
}

}  // namespace

std::string junit_xml(const std::string& suite, std::span<const Outcome> outcomes) {
    std::string xml =
        fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="{}" tests="{}" failures="{}" errors="0" skipped="{}">
)",
                    escaped(suite), outcomes.size(), std::ranges::count_if(outcomes, &Outcome::is_failure),
                    std::ranges::count(outcomes, State::kNotRun, &Outcome::state));
    for (const Outcome& outcome : outcomes) {
        xml += fmt::format(R"(    <testcase classname="{}" name="{}">)", escaped(suite), escaped(outcome.name));
        if (outcome.is_failure()) {
            xml += fmt::format(R"(<failure message="{}">{}</failure>)", escaped(outcome.message),
                               escaped(outcome.details));
        } else if (outcome.state == State::kNotRun) {
            xml += R"(<skipped message="the run was stopped"/>)";
        }
        xml += "</testcase>\n";
    }
    return xml + "  </testsuite>\n</testsuites>\n";
}

}  // namespace ochre::cli::regress
