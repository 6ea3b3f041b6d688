// The GL errors of all contexts, and where each was first raised.
#pragma once

#include <GL/gl.h>

#include <string>
#include <string_view>

#include "driver/driver.hpp"

namespace ochre::driver {

class ErrorLog {
public:
    /// The call to blame now: the one being made, or the one that put the running command into a list.
    const CallSite& site() const { return listed != nullptr ? *listed : call; }

    /// `command` stands in for a site without a name.
    void add_error(std::string_view command, GLenum code);

    /// For a mistake that GL has no error for.
    void add(std::string name, const CallSite& where);

    CallSite call;
    const CallSite* listed = nullptr;
    ErrorCounts counts;
    ErrorSites first_sites;
};

}  // namespace ochre::driver
