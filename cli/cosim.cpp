// ochre cosim
#include <fmt/core.h>

#include <memory>

#include "cli/cosim_output.hpp"
#include "cli/interruptible_link.hpp"
#include "cli/progress.hpp"
#include "cli/rtl.hpp"
#include "cli/session.hpp"
#include "io/error.hpp"
#include "io/output_file.hpp"
#include "replay/call_log.hpp"
#include "replay/player.hpp"
#include "replay/stream/player.hpp"
#include "replay/trace.hpp"
#include "report/summary.hpp"
#include "report/text.hpp"
#include "settings/load.hpp"

namespace ochre::cli {
namespace {

constexpr const char* kMismatchFile = "mismatch.vcd";

struct CosimOptions {
    std::string trace;
    std::string out = "ochre-out";
    ConfigOptions config;
    std::vector<std::string> plugins;
    std::string rtl;
    std::string frames;
    WaveformOptions waveform;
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

/// Plays the trace to its end or to the first difference.
void compare(const std::string& trace, cosim::CrossCheck& check, CosimOutcome& outcome) {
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
    const std::uint64_t frames = outcome.setup.frames.end;
    const auto play = [&] {
        replay::stream::is_command_stream(trace) ? play_stream(trace, check, frames)
                                                 : play_calls(trace, check, frames, outcome);
    };
    if (can_go_on_after(play)) can_go_on_after([&] { check.finish(); });
    check.end_waveform();
}

/// Returns a line for the summary.
std::string write_mismatch(const cosim::CrossCheck& check, const cosim::Difference& difference, WaveformFile& file) {
    check.write_waveform(file.stream(), difference);
    return file.finish({difference.rtl_cycle, {"cosim", difference.channel, "u_" + difference.block}});
}

/// Those of the failing block; or of all, if it has no RTL or is not known.
std::vector<std::string> suspects(const cosim::Difference& difference, std::uint32_t blocks) {
    const bool known = cosim::has_block(blocks, difference.block);
    return cosim::instances_of(known ? cosim::parse_blocks(difference.block) : blocks, {});
}

/// Runs are deterministic, so a build with tracing can run the trace again and show the failing block. Its registers
/// start from other random bits, though, so a missing reset may fail elsewhere: then that place is shown, by a third
/// run.
std::string add_inside_to_mismatch(const CosimOptions& options, const CosimOutcome& outcome, cosim::Difference sought) {
    if (!std::filesystem::is_regular_file(options.trace)) return "not shown, as the trace cannot be read again";
    cosim::CheckOptions setup{outcome.setup.config, load_rtl(outcome.setup.config, options.config, true),
                              outcome.setup.blocks};
    setup.frames = outcome.setup.frames;
    for (const bool moved : {false, true}) {
        WaveformFile file(outcome.waveform, true);
        setup.vcd_cycles = sought.cycles_around();
        setup.inside = {file.inside_stream(), suspects(sought, setup.blocks)};
        cosim::CrossCheck check(setup);
        CosimOutcome again{.setup = setup};
        compare(options.trace, check, again);
        if (!again.difference) break;
        if (again.difference->rtl_cycle == sought.rtl_cycle && again.difference->block == sought.block) {
            write_mismatch(check, *again.difference, file);
            return fmt::format("{} in {}, under ochre.rtl{}", report::joined(setup.inside.instances, std::identity()),
                               outcome.waveform,
                               moved ? fmt::format("; from other power-on bits it fails in cycle {}, which is shown",
                                                   report::grouped(sought.rtl_cycle))
                                     : "");
        }
        sought = *again.difference;
    }
    return interrupted() ? "not shown, as the run was stopped"
                         : "not shown: from other power-on bits the RTL does not fail, so look for a missing reset";
}

void show_inside_of_mismatch(const CosimOptions& options, const CosimOutcome& outcome, const cosim::Difference& found) {
    std::fflush(stdout);
    std::string text;
    try {
        text = add_inside_to_mismatch(options, outcome, found);
    } catch (const io::Error& error) {
        text = fmt::format("not shown: {}", error.what());
    }
    fmt::print("{}", report::summary_line("inside", text));
}

int cross_check(const CosimOptions& options) {
    cosim::CheckOptions setup{settings::load(options.config.name, options.config.assignments)};
    refuse_host_speed(setup.config);
    const Plugins plugins(options.plugins);
    setup.extensions = plugins.extensions();
    setup.blocks = cosim::with_companions(options.rtl.empty() && !options.plugins.empty() ? 0 : rtl_blocks(options.rtl),
                                          setup.config);
    setup.frames = parse_range(options.frames, "--frames");
    const WaveformLimits limits(options.waveform, options.frames);
    setup.vcd_cycles = limits.cycles;
    setup.vcd_frames = limits.frames;
    setup.vcd_blocks = limits.blocks;
    setup.inside.instances = traced_instances(options.waveform, limits, setup.blocks);
    if (std::filesystem::is_regular_file(options.trace) || !std::filesystem::exists(options.trace)) {
        // Bad input is told before a build, and not after it.
        if (!replay::stream::is_command_stream(options.trace)) replay::Trace(options.trace).check_start();
    }
    if (setup.blocks != 0) setup.harness = load_rtl(setup.config, options.config, options.waveform.inside);

    const std::filesystem::path out = options.out;
    catch_interrupts();
    std::optional<WaveformFile> vcd;
    if (!options.waveform.path.empty()) {
        setup.vcd = &vcd.emplace(options.waveform.path, options.waveform.inside).stream();
        setup.inside.out = vcd->inside_stream();
    }
    cosim::CrossCheck check = [&] {
        try {
            return cosim::CrossCheck(setup);
        } catch (const std::invalid_argument& refusal) {
            plugins.blame(refusal);
        }
    }();
    CosimOutcome outcome{std::filesystem::path(options.trace).filename(), options.config.description(), setup};
    outcome.plugins = plugins.names();
    compare(options.trace, check, outcome);

    std::string waveforms;
    if (const auto& difference = outcome.difference) {
        if (difference->mark) outcome.call = call_named(options.trace, *difference->mark);
        WaveformFile around(outcome.waveform = out / kMismatchFile);
        waveforms = write_mismatch(check, *difference, around);
    }
    outcome.result = check.result();
    outcome.complete = !interrupted();
    if (outcome.passed() && outcome.complete && !options.frames.empty() && check.frames_ended() <= setup.frames.begin) {
        throw io::Error(options.trace, fmt::format("has only {}, so --frames {} selects none",
                                                   report::counted(check.frames_ended(), "frame"), options.frames));
    }
    if (!outcome.difference) remove_waveform(out / kMismatchFile);
    io::write_file(out / "cosim.json", cosim_json(outcome));
    const RunLength length{check.cycles_run(), check.frames_ended(), outcome.passed() && outcome.complete};
    if (vcd && limits.check_reached(vcd->span(), length)) waveforms += vcd->finish();
    fmt::print("{}", cosim_summary(outcome, out / "cosim.json", waveforms));
    // A plugin may have started the SystemC kernel, after which no other chip can be built.
    if (outcome.difference && !interrupted() && options.plugins.empty())
        show_inside_of_mismatch(options, outcome, *outcome.difference);
    return !outcome.passed() ? kExitFault : interrupted() ? interrupt_status() : 0;
}

}  // namespace

Command cosim_command() {
    const auto options = std::make_shared<CosimOptions>();
    Command command{"cosim",
                    "Run a trace on the model and on the RTL, and compare their bits and cycles",
                    "  ochre cosim traces/knot.gl\n"
                    "  ochre cosim game.trace --frames 0:2 --set texture.cache_kib=8\n"
                    "  OCHRE_RTL_DIR=my-rtl ochre cosim traces/knot.gl\n"
                    "  ochre cosim traces/vault.gl --rtl texture,rop --vcd both.vcd --vcd-cycles 50000:60000",
                    {{"TRACE", "", "An apitrace file, GL calls as text, or a captured command stream", &options->trace},
                     {"--out", "DIR", "Folder for cosim.json, and for the waveform of a mismatch", &options->out}},
                    [options] { return cross_check(*options); }};
    options->config.add_to(command.options);
    command.options.insert(
        command.options.end(),
        {plugin_option(options->plugins),
         {"--rtl", "BLOCK,...", "Only these blocks run as RTL; with a plugin, none do unless named", &options->rtl},
         {"--frames", "A:B", "Compare frames up to B-1, and count the cycles of those from A", &options->frames}});
    options->waveform.add_to(command.options);
    return command;
}

}  // namespace ochre::cli
