// A subcommand, described as data. Only parse.cpp includes CLI11, which is slow to compile.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace ochre::cli {

inline constexpr int kExitFault = 1;  ///< A mismatch, regression or device fault.
inline constexpr int kExitBadInput = 2;

struct Option {
    std::string name;  ///< "--out", or "TRACE" for a positional argument, which is then required.
    std::string value_name;
    std::string help;
    /// A flag, a value whose content is the default, or a value that may be repeated.
    std::variant<bool*, std::string*, std::vector<std::string>*> target;
};

struct Command {
    std::string name;
    std::string summary;
    std::string examples;
    std::vector<Option> options;
    std::function<int()> run;  ///< Owns the options' targets, and returns the exit status.
};

Command run_command();
Command exec_command();
Command serve_command();
Command dump_command();
Command regress_command();
Command compare_command();
Command sweep_command();
Command advise_command();
Command cosim_command();
Command config_command();

/// Runs the command that the arguments name, and returns the exit status.
int parse_and_run(std::span<const Command> commands, int argc, char** argv);

}  // namespace ochre::cli
