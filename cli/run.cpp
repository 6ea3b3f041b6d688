// ochre run
#include <fmt/core.h>

#include <exception>
#include <memory>

#include "cli/interrupt.hpp"
#include "cli/progress.hpp"
#include "cli/run_stream.hpp"
#include "cli/session.hpp"
#include "io/error.hpp"
#include "replay/player.hpp"
#include "replay/stream/player.hpp"
#include "replay/trace.hpp"
#include "report/text.hpp"

namespace ochre::cli {
namespace {

constexpr std::uint64_t kCallsPerProgressCheck = 64;

struct RunOptions {
    std::string trace;
    SessionOptions session;
};

/// Plays to the end of the trace or of the range of frames.
void play(replay::Trace& trace, replay::Player& player, const Session& session) {
    Progress progress;
    const std::uint64_t end = session.frames().end;
    for (std::uint64_t calls = 0; !session.should_stop() && player.frames() < end; ++calls) {
        const replay::Call* call = trace.next();
        if (call == nullptr) {
            progress.clear();
            if (trace.cut_short()) {
                fmt::print(stderr, "ochre: warning: {}: the trace is cut short here; all before it was replayed\n",
                           trace.place());
            }
            return player.finish();
        }
        try {
            player.play(*call);
        } catch (const replay::Refusal& refusal) {
            throw io::Error(trace.place(), refusal.what());
        }
        if (calls % kCallsPerProgressCheck == 0 && progress.due()) {
            progress.show(std::max(trace.share_read(), report::share(player.frames(), end)),
                          fmt::format("frame {}", player.frames()));
        }
    }
}

int run(const RunOptions& options) {
    if (replay::stream::is_command_stream(options.trace)) return run_stream(options.trace, options.session);
    replay::Trace trace(options.trace);
    trace.check_start();
    Session session(options.session, std::filesystem::path(options.trace).filename());
    driver::Driver driver(session.device());
    replay::Player player(driver);

    // Whatever stops the run, the frames before it are kept.
    std::exception_ptr failure;
    try {
        try {
            play(trace, player, session);
        } catch (const io::Error&) {
            if (player.frames() == 0) throw;
            failure = std::current_exception();
        }
        driver.finish();
    } catch (const hw::DeviceError& error) {
        failure = std::make_exception_ptr(hw::DeviceError(fmt::format("{}: {}", trace.place(), error.what())));
    }
    if (!failure && !interrupted() && player.frames() <= session.frames().begin) {
        throw io::Error(options.trace, player.frames() == 0 ? "has no GL call to replay"
                                                            : fmt::format("has only {}, so --frames {} selects none",
                                                                          report::counted(player.frames(), "frame"),
                                                                          options.session.frames));
    }
    fmt::print("{}",
               session.finish(
                   {.unsupported_calls = player.unsupported(), .gl_errors = driver.errors(), .complete = !failure}));
    if (interrupted()) return interrupt_status();
    if (failure) std::rethrow_exception(failure);
    return 0;
}

}  // namespace

Command run_command() {
    const auto options = std::make_shared<RunOptions>();
    options->session.out = "ochre-out";
    Command command{
        "run",
        "Replay a trace on the simulated chip",
        "  ochre run traces/knot.gl\n"
        "  ochre run game.trace --frames 100:110 --out slow-part\n"
        "  ochre run game.trace --set texture.cache_kib=4 --no-images\n"
        "  ochre run traces/knot.gl --vcd knot.vcd --vcd-cycles 0:20000",
        {{"TRACE", "", "An apitrace file, GL calls as text, or a captured command stream", &options->trace}},
        [options] { return run(*options); }};
    options->session.add_to(command.options);
    return command;
}

}  // namespace ochre::cli
