// Other programs, started without a shell.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>
#include <vector>

namespace ochre::cli {

using CommandLine = std::vector<std::string>;

/// Starts a program with both of its outputs in `log`. It is killed if this process dies. Throws io::Error.
pid_t start_process(const CommandLine& command, const std::filesystem::path& log);

/// "exit status 2" or "signal 9 (Killed)", from a status of waitpid.
std::string describe_status(int status);

struct Captured {
    bool succeeded = false;
    std::string output;  ///< Both standard output and standard error.
};

Captured capture(const CommandLine& command);

/// The same words for /bin/sh.
std::string shell_quoted(const CommandLine& command);

/// Those that this process may run on.
std::size_t usable_cores();

}  // namespace ochre::cli
