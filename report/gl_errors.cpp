#include "report/gl_errors.hpp"

#include <fmt/core.h>

#include "report/text.hpp"

namespace ochre::report {
namespace {

std::string place_text(const ErrorPlace& place) {
    return place.line != 0 ? fmt::format("line {}", place.line) : fmt::format("call {}", place.call);
}

std::string memory_text(const std::string& error, const model::Config& config) {
    if (error.starts_with("glEndList") || error.starts_with("glGenLists")) {
        return "lists are kept in the host's memory, which memory.size_mib does not change";
    }
    return fmt::format("memory.size_mib is {}", config.memory.size_mib);
}

}  // namespace

std::vector<std::string> gl_error_texts(const RunSetup& setup, const RunResult& result) {
    std::vector<std::string> texts;
    for (const auto& [error, count] : result.gl_errors) {
        std::string& text = texts.emplace_back(fmt::format("{} ({})", error, counted(count, "call")));
        if (const auto place = result.gl_error_places.find(error); place != result.gl_error_places.end()) {
            text += ", first at " + place_text(place->second);
        }
        if (error.ends_with("GL_OUT_OF_MEMORY")) text += "; " + memory_text(error, setup.config);
    }
    return texts;
}

}  // namespace ochre::report
