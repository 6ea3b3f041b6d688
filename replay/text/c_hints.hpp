// What to write in a trace in place of the parts of C that it lacks.
#pragma once

#include <string_view>

namespace ochre::replay::text {

/// Throws Refusal, with what to write instead, if `word` starts a statement or declaration of C.
void refuse_c_keyword(std::string_view word);

}  // namespace ochre::replay::text
