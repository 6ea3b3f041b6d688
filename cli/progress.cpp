#include "cli/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

namespace ochre::cli {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::chrono::milliseconds kInterval{100};
constexpr int kWidth = 30;

}  // namespace

Progress::Progress() : on_terminal_(isatty(STDERR_FILENO) != 0), next_(Clock::now()) {}

bool Progress::due() const { return on_terminal_ && Clock::now() >= next_; }

void Progress::show(double share, std::string_view text) {
    if (!due()) return;
    next_ = Clock::now() + kInterval;
    share = std::clamp(share, 0.0, 1.0);
    const std::string bar(static_cast<std::size_t>(share * kWidth), '#');
    fmt::print(stderr, "\r[{:<{}}] {:3.0f}%  {}\x1B[K", bar, kWidth, 100 * share, text);
    shown_ = true;
}

void Progress::clear() {
    if (shown_) std::fputs("\r\x1B[K", stderr);
    shown_ = false;
}

}  // namespace ochre::cli
