// ochre cosim
#include <fmt/core.h>

#include <memory>

#include "cli/cosim_output.hpp"
#include "cli/interruptible_link.hpp"
#include "cli/progress.hpp"
#include "cli/session.hpp"
#include "config/load.hpp"
#include "io/error.hpp"
#include "io/output_file.hpp"
#include "replay/call_log.hpp"
#include "replay/player.hpp"
#include "replay/stream/player.hpp"
#include "replay/trace.hpp"
#include "report/text.hpp"

namespace ochre::cli {
namespace {

struct CosimOptions {
    std::string trace;
    std::string out = "ochre-out";
    ConfigOptions config;
    std::string rtl;
    std::string frames;
    std::string vcd;
    std::string vcd_cycles;
};

void show(Progress& progress, double share, const cosim::CrossCheck& check) {
    if (progress.due()) progress.show(share, fmt::format("frame {}", check.frames_ended()));
}

void warn_if_cut_short(bool cut_short, const std::string& place) {
    if (cut_short)
        fmt::print(stderr, "ochre: warning: {}: the input is cut short here; all before it was replayed\n", place);
}

void play_calls(const std::string& path, cosim::CrossCheck& check, std::uint64_t frames, CosimOutcome& outcome) {
    replay::Trace trace(path);
    trace.check_start();
    InterruptibleLink link(check);
    driver::Driver driver(link);
    replay::Player player(driver);
    Progress progress;
    while (!interrupted() && player.frames() < frames) {
        const replay::Call* call = trace.next();
        if (call == nullptr) {
            progress.clear();
            warn_if_cut_short(trace.cut_short(), trace.place());
            player.finish();
            break;
        }
        try {
            player.play(*call);
        } catch (const replay::Refusal& refusal) {
            throw io::Error(trace.place(), refusal.what());
        }
        show(progress, std::max(trace.share_read(), report::share(player.frames(), frames)), check);
    }
    driver.finish();
    outcome.unsupported_calls = player.unsupported();
    if (player.frames() == 0 && !interrupted()) throw io::Error(path, "has no GL call to replay");
}

void play_stream(const std::string& path, cosim::CrossCheck& check, std::uint64_t frames) {
    replay::stream::Player player(path, check);
    Progress progress;
    while (!interrupted() && check.frames_ended() < frames && player.step()) show(progress, player.share_read(), check);
    progress.clear();
    warn_if_cut_short(player.cut_short(), player.place());
}

/// Reading the trace again costs less than keeping every call's text for a mismatch that seldom comes.
std::string call_named(const std::string& path, std::uint32_t tag) {
    if (replay::stream::is_command_stream(path) || !std::filesystem::is_regular_file(path)) {
        return fmt::format("call {}", tag);
    }
    replay::Trace trace(path);
    while (const replay::Call* call = trace.next()) {
        const replay::CallLog::Entry entry = replay::CallLog::entry_of(*call);
        if (static_cast<std::uint32_t>(entry.number) == tag)
            return fmt::format("{}, at {}", entry.text(), trace.place());
    }
    return "the end of the trace";
}

cosim::CheckOptions check_options(const CosimOptions& options) {
    cosim::CheckOptions check;
    check.config = config::load(options.config.name, options.config.assignments);
    check.blocks = rtl_blocks(options.rtl);
    check.frames = parse_range(options.frames, "--frames");
    check.vcd_cycles = parse_range(options.vcd_cycles, "--vcd-cycles");
    if (options.vcd.empty() && !options.vcd_cycles.empty()) throw io::Error("--vcd-cycles", "needs --vcd FILE");
    built_rtl(check.config, options.config);
    return check;
}

int cross_check(const CosimOptions& options) {
    cosim::CheckOptions setup = check_options(options);
    const bool stream = replay::stream::is_command_stream(options.trace);
    const std::filesystem::path out = options.out;
    catch_interrupts();
    std::optional<io::OutputFile> vcd;
    if (!options.vcd.empty()) setup.vcd = &vcd.emplace(options.vcd).stream();
    cosim::CrossCheck check(setup);

    CosimOutcome outcome{std::filesystem::path(options.trace).filename(), options.config.description(), setup};
    // A fault ends the trace but not the comparison.
    const auto can_go_on_after = [&](const auto& step) {
        try {
            step();
        } catch (const InterruptibleLink::Stopped&) {
            return false;  // The chips are in the middle of a call, so their memories cannot be compared.
        } catch (const cosim::Mismatch& mismatch) {
            outcome.difference = mismatch.difference;
            return false;
        } catch (const hw::DeviceError& error) {
            outcome.fault = error.what();
        }
        return true;
    };
    const auto play = [&] {
        stream ? play_stream(options.trace, check, setup.frames.end)
               : play_calls(options.trace, check, setup.frames.end, outcome);
    };
    if (can_go_on_after(play)) can_go_on_after([&] { check.finish(); });
    if (const auto& difference = outcome.difference) {
        if (difference->mark) outcome.call = call_named(options.trace, *difference->mark);
        io::OutputFile around(outcome.waveform = out / "mismatch.vcd");
        check.write_waveform(around.stream(), *difference);
        around.commit();
    }
    outcome.result = check.result();
    outcome.complete = !interrupted();
    if (outcome.passed() && outcome.complete && !options.frames.empty() && check.frames_ended() <= setup.frames.begin) {
        throw io::Error(options.trace, fmt::format("has only {}, so --frames {} selects none",
                                                   report::counted(check.frames_ended(), "frame"), options.frames));
    }
    if (!outcome.difference) std::filesystem::remove(out / "mismatch.vcd");
    io::write_file(out / "cosim.json", cosim_json(outcome));
    if (vcd) vcd->commit();
    fmt::print("{}", cosim_summary(outcome, out / "cosim.json", options.vcd));
    return !outcome.passed() ? kExitFault : interrupted() ? interrupt_status() : 0;
}

}  // namespace

Command cosim_command() {
    const auto options = std::make_shared<CosimOptions>();
    Command command{"cosim",
                    "Run a trace on the model and on the RTL, and compare their bits and cycles",
                    "  ochre cosim traces/knot.gl\n"
                    "  ochre cosim game.trace --frames 0:2 --config rtl-small\n"
                    "  ochre cosim traces/vault.gl --rtl texture,rop --vcd both.vcd --vcd-cycles 50000:60000",
                    {{"TRACE", "", "An apitrace file, GL calls as text, or a captured command stream", &options->trace},
                     {"--out", "DIR", "Folder for cosim.json, and for the waveform of a mismatch", &options->out}},
                    [options] { return cross_check(*options); }};
    options->config.add_to(command.options);
    command.options.insert(
        command.options.end(),
        {{"--rtl", "BLOCK,...", "Only these blocks run as RTL", &options->rtl},
         {"--frames", "A:B", "Compare frames up to B-1, and count the cycles of those from A", &options->frames},
         {"--vcd", "FILE", "Write the transactions of model and RTL, side by side", &options->vcd},
         {"--vcd-cycles", "A:B", "Only cycles A to B-1 in that waveform", &options->vcd_cycles}});
    return command;
}

}  // namespace ochre::cli
