#include "cli/child.hpp"

#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <set>
#include <thread>

#include "io/error.hpp"

namespace ochre::cli {
namespace {

using namespace std::chrono_literals;

volatile std::sig_atomic_t child_changed = 0;

/// The processes whose parent is this one. Their ids cannot be reused until they are reaped.
std::vector<pid_t> own_children() {
    std::vector<pid_t> children;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator("/proc", ignored)) {
        const pid_t process = std::atoi(entry.path().filename().c_str());
        siginfo_t state{};
        if (process > 0 && waitid(P_PID, process, &state, WEXITED | WNOHANG | WNOWAIT) == 0)
            children.push_back(process);
    }
    return children;
}

}  // namespace

Child::Child(const std::vector<std::string>& command) {
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) { child_changed = 1; };
    action.sa_flags = SA_RESTART | SA_NOCLDSTOP;
    sigaction(SIGCHLD, &action, nullptr);

    std::vector<char*> arguments;
    arguments.reserve(command.size() + 1);
    for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
    arguments.push_back(nullptr);
    // This process ignores SIGXFSZ, which the program must not inherit.
    sigset_t defaults;
    sigemptyset(&defaults);
    sigaddset(&defaults, SIGXFSZ);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &defaults);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
    const int error = posix_spawnp(&process_, arguments[0], nullptr, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    if (error != 0) throw io::Error(command[0], std::string("cannot be started: ") + std::strerror(error));
}

bool Child::reap() {
    child_changed = 0;
    while (true) {
        int status = 0;
        const pid_t ended = waitpid(-1, &status, WNOHANG);
        if (ended <= 0) return ended == 0;
        if (ended == process_) status_ = status;
    }
}

std::optional<int> Child::status() {
    if (child_changed != 0) reap();
    return status_;
}

void Child::end_all() {
    const auto deadline = std::chrono::steady_clock::now() + 2s;
    std::set<pid_t> asked;
    while (reap()) {
        const bool late = std::chrono::steady_clock::now() > deadline;
        for (const pid_t process : own_children()) {
            if (asked.insert(process).second || late) kill(process, late ? SIGKILL : SIGTERM);
        }
        std::this_thread::sleep_for(5ms);
    }
}

}  // namespace ochre::cli
