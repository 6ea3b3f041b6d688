// Replaces functions that the program imports, at run time, so that no library has to be preloaded into every program.
#pragma once

#include <span>
#include <string_view>

namespace ochre::window {

struct Replacement {
    std::string_view name;
    void* function;
};

/// Rewrites the dynamic linker's slots for these functions in all that is loaded now, except in this library and in the
/// one whose file name has `definer` in it. Addresses that came from dlsym stay as they are.
void redirect_imports(std::span<const Replacement> replacements, std::string_view definer);

}  // namespace ochre::window
