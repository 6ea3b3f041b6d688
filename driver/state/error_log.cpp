#include "driver/state/error_log.hpp"

#include <array>
#include <utility>

namespace ochre::driver {

void ErrorLog::add_error(std::string_view command, GLenum code) {
    constexpr std::array kNames{"GL_INVALID_ENUM",   "GL_INVALID_VALUE",   "GL_INVALID_OPERATION",
                                "GL_STACK_OVERFLOW", "GL_STACK_UNDERFLOW", "GL_OUT_OF_MEMORY"};
    std::string name(site().name.empty() ? command : site().name);
    add(std::move(name) + ": " + kNames.at(code - GL_INVALID_ENUM), site());
}

void ErrorLog::add(std::string name, const CallSite& where) {
    if (where.inserted) return;
    ++counts[name];
    first_sites.try_emplace(std::move(name), where);
}

}  // namespace ochre::driver
