// The program that `ochre exec` runs.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

namespace ochre::cli {

/// A process can have one of these. It adopts whatever the program leaves behind, and ends that too.
class Child {
public:
    /// Looks for the program in PATH. Throws io::Error if it cannot be started.
    explicit Child(const std::vector<std::string>& command);
    ~Child() { end_all(); }
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    /// As waitpid gives it, once the program has ended.
    std::optional<int> status();

    /// Asks all that still run to end, and kills those that have not after two seconds.
    void end_all();

private:
    /// Returns whether any child process is left.
    bool reap();

    pid_t process_ = 0;
    std::optional<int> status_;
};

}  // namespace ochre::cli
