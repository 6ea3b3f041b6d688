// Which version of OpenGL the driver has, and where the functions that it lacks come from.
#pragma once

#include <compare>
#include <string>
#include <string_view>

namespace ochre::driver {

struct Version {
    int major = 1;
    int minor = 0;

    auto operator<=>(const Version&) const = default;  // NOLINT(modernize-use-nullptr): it means the 0 of <=>.
    std::string text() const { return std::to_string(major) + '.' + std::to_string(minor); }
};

Version newest_version();

/// The first version or extension that defines a function of OpenGL, GLX or WGL: "OpenGL 2.0", "GL_EXT_histogram".
/// Empty for any other name.
std::string_view origin_of(std::string_view function);

}  // namespace ochre::driver
