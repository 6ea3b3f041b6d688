#pragma once

#include <string>

#include "replay/call.hpp"

namespace ochre::replay {

/// The line of a text trace that reads back as this call, without its end. Throws Refusal for a call of another API.
std::string call_as_text(const Call& call);

/// The same for people: data is cut to its first few items.
std::string call_in_brief(const Call& call);

}  // namespace ochre::replay
