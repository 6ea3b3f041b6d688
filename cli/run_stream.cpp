// ochre run, on a captured command stream.
#include "cli/run_stream.hpp"

#include <fmt/core.h>

#include "cli/interrupt.hpp"
#include "cli/progress.hpp"
#include "io/error.hpp"
#include "replay/stream/player.hpp"
#include "report/text.hpp"

namespace ochre::cli {

int run_stream(const std::string& path, const SessionOptions& options) {
    Session session(options, std::filesystem::path(path).filename());
    replay::stream::Player player(path, session.device());
    std::exception_ptr failure;
    try {
        Progress progress;
        while (!session.should_stop() && session.frames_ended() < session.frames().end && player.step()) {
            if (progress.due()) progress.show(player.share_read(), fmt::format("frame {}", session.frames_ended()));
        }
    } catch (const io::Error&) {
        failure = std::current_exception();
    } catch (const hw::DeviceError& error) {
        failure = std::make_exception_ptr(hw::DeviceError(fmt::format("{}: {}", player.place(), error.what())));
    }
    if (player.cut_short()) {
        fmt::print(stderr, "ochre: warning: {}: the stream is cut short here; all before it was replayed\n",
                   player.place());
    }
    if (!failure && !interrupted() && !options.frames.empty() && session.frames_ended() <= session.frames().begin) {
        throw io::Error(path, fmt::format("has only {}, so --frames {} selects none",
                                          report::counted(session.frames_ended(), "frame"), options.frames));
    }
    fmt::print("{}", session.finish({.complete = !failure}));
    if (failure) std::rethrow_exception(failure);
    if (session.faults().count != 0) return kExitFault;
    return interrupted() ? interrupt_status() : 0;
}

}  // namespace ochre::cli
