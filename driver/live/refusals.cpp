#include "driver/live/refusals.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <set>
#include <string>

#include "driver/live/connection.hpp"
#include "driver/versions.hpp"

namespace ochre::live {
namespace {

/// Returns whether the event is new. Then it reaches the server at once, as a program often crashes over what it did
/// not get.
bool count(const std::string& event) {
    static auto* const seen = new std::set<std::string>;
    driver();  // The summary has this even from a program that never gets a context.
    note_unsupported(event);
    if (!seen->insert(event).second) return false;
    report_counts();
    return true;
}

void tell(std::string_view function, std::string_view lacking) {
    const std::string text =
        std::string(function) + (lacking.empty() ? " is unknown" : " needs " + std::string(lacking));
    dprintf(STDERR_FILENO, "ochre: %s: %s; ochre has OpenGL %s\n", program_invocation_short_name, text.c_str(),
            driver::newest_version().text().c_str());
}

}  // namespace

void note_missing_function(std::string_view function) {
    if (count(std::string(function))) tell(function, driver::origin_of(function));
}

void note_refusal(std::string_view function, std::string_view lacking) {
    if (count(std::string(function) + " for " + std::string(lacking))) tell(function, lacking);
}

}  // namespace ochre::live
