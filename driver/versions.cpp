#include "driver/versions.hpp"

namespace ochre::driver {
namespace {

struct Origin {
    const char* name;
    const char* functions;  ///< Each has a space on both sides.
};

#include "driver/origins.inc"

}  // namespace

Version newest_version() { return kNewestVersion; }

std::string_view origin_of(std::string_view function) {
    if (function.find(' ') != std::string_view::npos) return {};
    const std::string word = ' ' + std::string(function) + ' ';
    for (const Origin& origin : kOrigins) {
        if (std::string_view(origin.functions).find(word) != std::string_view::npos) return origin.name;
    }
    return {};
}

}  // namespace ochre::driver
