// ochre run
#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <exception>
#include <memory>

#include "cli/interruptible_link.hpp"
#include "cli/process.hpp"
#include "cli/progress.hpp"
#include "cli/run_stream.hpp"
#include "cli/session.hpp"
#include "io/error.hpp"
#include "replay/call_log.hpp"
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
    std::string threads;
};

/// A draw can come out of the chip while its own call is still being played, before that is in the log.
class TraceCallNames : public report::CallNames {
public:
    void advance_to(std::uint32_t tag) override { log.forget_before(tag); }

    report::CallName name(std::uint32_t tag) const override {
        const replay::CallLog::Entry* oldest = log.oldest();
        if (oldest != nullptr && static_cast<std::uint32_t>(oldest->number) == tag) return name_of(*oldest);
        if (tag == replay::kNewWindow) return {"clearing a new window", ""};
        if (playing != nullptr) return name_of(replay::CallLog::entry_of(*playing));
        return {"end of the trace", ""};
    }

    replay::CallLog log;
    const replay::Call* playing = nullptr;

protected:
    static report::CallName name_of(const replay::CallLog::Entry& call) {
        return {call.text(), call.line != 0 ? fmt::format("line {}", call.line) : fmt::format("call {}", call.number)};
    }
};

/// A pixel's history comes at the end of its frame, so this keeps the calls of whole frames.
class FrameCallNames final : public TraceCallNames {
public:
    void add(std::uint64_t frame, const replay::Call& call, std::uint64_t frames_ended) {
        while (!calls_.empty() && calls_.front().first < frames_ended) calls_.pop_front();
        calls_.emplace_back(frame, replay::CallLog::entry_of(call));
    }

    report::CallName name(std::uint32_t tag) const override {
        const auto found = std::ranges::find(
            calls_, tag, [](const auto& call) { return static_cast<std::uint32_t>(call.second.number); });
        return found != calls_.end() ? name_of(found->second) : TraceCallNames::name(tag);
    }

private:
    std::deque<std::pair<std::uint64_t, replay::CallLog::Entry>> calls_;
};

/// Plays to the end of the trace or of the range of frames.
void play(replay::Trace& trace, replay::Player& player, const driver::Driver& driver, Session& session,
          TraceCallNames& names, FrameCallNames* pixel_names) {
    Progress progress;
    const std::uint64_t end = session.frames().end;
    for (std::uint64_t calls = 0; !session.should_stop() && player.frames() < end; ++calls) {
        const replay::Call* call = names.playing = trace.next();
        if (pixel_names != nullptr) pixel_names->playing = call;
        const std::uint64_t frame = player.frames();
        if (call == nullptr) {
            progress.clear();
            if (trace.cut_short()) {
                fmt::print(stderr, "ochre: warning: {}: the trace is cut short here; all before it was replayed\n",
                           trace.place());
            }
            return player.finish();
        }
        session.make_call(frame);
        try {
            player.play(*call);
        } catch (const replay::Refusal& refusal) {
            throw io::Error(trace.place(), refusal.what());
        }
        if (driver.call_is_marked() && session.names_calls(frame)) names.log.add(*call);
        if (driver.call_is_marked() && pixel_names != nullptr) pixel_names->add(frame, *call, session.frames_ended());
        if (calls % kCallsPerProgressCheck == 0 && progress.due()) {
            progress.show(std::max(trace.share_read(), report::share(player.frames(), end)),
                          fmt::format("frame {}", player.frames()));
        }
    }
}

report::RunResult result_of(const replay::Player& player, const driver::Driver& driver, bool complete) {
    report::RunResult result{
        .unsupported_calls = player.unsupported(), .gl_errors = driver.errors(), .complete = complete};
    for (const auto& [name, site] : driver.first_errors()) result.gl_error_places[name] = {site.number, site.line};
    result.texture_paging = driver.texture_paging();
    return result;
}

std::uint32_t threads_for(const std::string& option) {
    if (option.empty()) return usable_cores() > 1 ? 2 : 1;
    if (option != "1" && option != "2") throw io::Error("--threads " + option, "expected 1 or 2");
    return option == "1" ? 1 : 2;
}

int run(RunOptions& options) {
    const std::uint32_t threads = threads_for(options.threads);
    if (replay::stream::is_command_stream(options.trace)) return run_stream(options.trace, options.session);
    options.session.threads = threads;
    replay::Trace trace(options.trace);
    trace.check_start();
    TraceCallNames names;
    FrameCallNames pixel_names;
    Session session(options.session, std::filesystem::path(options.trace).filename(), &names, &pixel_names);
    InterruptibleLink link(session.device());
    driver::Driver driver(link);
    replay::Player player(driver);

    // Whatever stops the run, the frames before it are kept.
    std::exception_ptr failure;
    try {
        try {
            play(trace, player, driver, session, names, options.session.pixel.empty() ? nullptr : &pixel_names);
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
    fmt::print("{}", session.finish(result_of(player, driver, !failure)));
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
        "  ochre run traces/knot.gl --frames 1:2 --pixel 320,200\n"
        "  ochre run traces/knot.gl --vcd knot.vcd --vcd-cycles 0:20000",
        {{"TRACE", "", "An apitrace file, GL calls as text, or a captured command stream", &options->trace}},
        [options] { return run(*options); }};
    options->session.add_to(command.options);
    command.options.push_back(
        {"--threads", "N", "1 or 2, with the same results; 2 if there are two cores", &options->threads});
    return command;
}

}  // namespace ochre::cli
