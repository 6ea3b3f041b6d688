// Why the program of `ochre exec` did not use the device.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <filesystem>
#include <map>
#include <string>

namespace ochre::cli {

/// Gathers evidence until the device has a client: the notes that the vendor library leaves in a file beside the
/// socket, and, for processes that never load that library, what /proc shows of their libraries and environment.
class UnusedDevice {
public:
    using Variables = std::map<std::string, std::string>;

    /// `libraries` is the folder of ochre's; `socket` is in a private folder. A program needs `variables` as they are.
    UnusedDevice(std::filesystem::path libraries, const std::filesystem::path& socket, Variables variables);
    ~UnusedDevice();
    UnusedDevice(const UnusedDevice&) = delete;
    UnusedDevice& operator=(const UnusedDevice&) = delete;

    /// Looks at the processes below this one, if it is time to. Returns the milliseconds to the next look.
    int look();

    /// One clause.
    std::string cause() const;

private:
    using Clock = std::chrono::steady_clock;

    bool is_descendant(pid_t process);
    void inspect(const std::filesystem::path& process);
    std::string changed_variable(const std::string& environment) const;

    std::filesystem::path libraries_;
    Variables variables_;
    std::filesystem::path notes_;
    Clock::time_point start_ = Clock::now();
    Clock::time_point next_look_ = start_;
    std::map<pid_t, bool> descendants_;
    std::string other_driver_;  ///< What the last process that drew with one was seen to do.
    bool saw_opengl_ = false;
};

}  // namespace ochre::cli
