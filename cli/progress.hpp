#pragma once

#include <chrono>
#include <string_view>

namespace ochre::cli {

/// A bar on standard error, if that is a terminal. It leaves no trace when it goes.
class Progress {
public:
    Progress();
    ~Progress() { clear(); }
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;

    /// Whether show() would draw now.
    bool due() const;
    void show(double share, std::string_view text);
    void clear();

private:
    bool on_terminal_;
    bool shown_ = false;
    std::chrono::steady_clock::time_point next_;
};

}  // namespace ochre::cli
