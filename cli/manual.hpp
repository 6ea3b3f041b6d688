// The man page and the bash completion, made from the same descriptions as --help.
#pragma once

#include "cli/command.hpp"

namespace ochre::cli {

std::string man_page(std::span<const Command> commands);
std::string bash_completion(std::span<const Command> commands);

}  // namespace ochre::cli
