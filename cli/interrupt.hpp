// Ctrl-C and SIGTERM ask for a clean stop. A second one ends the process at once.
#pragma once

#include <csignal>

namespace ochre::cli {

inline volatile std::sig_atomic_t caught_signal = 0;

inline void catch_interrupts() {
    struct sigaction action {};
    action.sa_handler = [](int signal) { caught_signal = signal; };
    action.sa_flags = static_cast<int>(SA_RESETHAND);
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
    std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size then fails a write, as a full disk does.
}

inline bool interrupted() { return caught_signal != 0; }

/// As shells report a signal.
inline int interrupt_status() { return 128 + caught_signal; }

}  // namespace ochre::cli
