// Why the program of `ochre exec` did not use the device.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <filesystem>
#include <map>
#include <string>

namespace ochre::cli {

/// Gathers evidence until the device has a client: the notes that the GLX library leaves in a file beside the socket,
/// and, for processes that never load that library, what /proc shows of their libraries and environment.
class UnusedDevice {
public:
    /// `libraries` is the folder of ochre's; `socket` is absolute, and in a private folder.
    UnusedDevice(std::filesystem::path libraries, std::filesystem::path socket);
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
    std::filesystem::path socket_;
    std::filesystem::path notes_;
    Clock::time_point start_ = Clock::now();
    Clock::time_point next_look_ = start_;
    std::map<pid_t, bool> descendants_;
    std::string other_driver_;  ///< What the last process that drew with one was seen to do.
    bool saw_opengl_ = false;
};

}  // namespace ochre::cli
