// Tells the user what a program asked for that ochre lacks: on standard error the first time, and in the summary.
#pragma once

#include <string_view>

namespace ochre::live {

// Both need a Lock.

/// The program called a function that ochre does not have.
void note_missing_function(std::string_view function);

/// The program asked `function` for a version or extension that ochre does not have.
void note_refusal(std::string_view function, std::string_view lacking);

}  // namespace ochre::live
