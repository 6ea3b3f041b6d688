// What the library tells `ochre exec` before it has the device, in case it never gets that far.
#pragma once

#include <string>

namespace ochre::window {

/// A line on what the program asked for in vain; an empty one says only that the library was loaded.
void leave_note(const std::string& text);

}  // namespace ochre::window
