// ochre dump
#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <memory>
#include <utility>

#include "cli/session.hpp"
#include "driver/state/doorbell.hpp"
#include "io/error.hpp"
#include "replay/player.hpp"
#include "replay/stream/disassembler.hpp"
#include "replay/stream/player.hpp"
#include "replay/text/writer.hpp"
#include "replay/trace.hpp"
#include "settings/load.hpp"

namespace ochre::cli {
namespace {

using replay::stream::Disassembler;

struct DumpOptions {
    std::string trace;
    bool packets = false;
    std::string frames;
    ConfigOptions config;
};

void print(const std::string& text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) {
        throw io::Error("standard output", std::strerror(errno));
    }
}

void warn_of_early_end(bool cut_short, const std::string& place) {
    if (cut_short) fmt::print(stderr, "ochre: warning: {}: the input is cut short here\n", place);
}

/// Until the end, or until `visit` returns false.
template <typename Visit>
void each_call(const std::string& path, Visit visit) {
    replay::Trace trace(path);
    try {
        while (const replay::Call* call = trace.next()) {
            if (!visit(*call)) return;
        }
    } catch (const replay::Refusal& refusal) {
        throw io::Error(trace.place(), refusal.what());
    }
    warn_of_early_end(trace.cut_short(), trace.place());
}

void dump_calls(const DumpOptions& options) {
    if (replay::stream::is_command_stream(options.trace)) {
        throw io::Error(options.trace, "a captured command stream holds no GL calls; use --packets");
    }
    if (!options.frames.empty()) throw io::Error("--frames", "needs --packets, since text replays only when whole");
    const char* heading = "format 1\n";
    each_call(options.trace, [&heading](const replay::Call& call) {
        print(std::exchange(heading, "") + replay::call_as_text(call) + '\n');
        return true;
    });
}

void play_calls(const std::string& path, Disassembler& device, const model::Range& frames) {
    driver::Driver driver(device);
    replay::Player player(driver);
    each_call(path, [&](const replay::Call& call) {
        if (frames.contains(device.frames())) print("// " + replay::call_in_brief(call) + '\n');
        player.play(call);
        driver::ring_doorbell();
        return device.frames() < frames.end;
    });
    if (device.frames() < frames.end) player.finish();
    driver.finish();
}

/// The chip runs too, since a driver waits for its fences and reads its results.
void dump_packets(const DumpOptions& options) {
    const model::Range frames = parse_range(options.frames, "--frames");
    platform::Simulation chip(
        {.config = settings::load(options.config.name, options.config.assignments), .mode = model::Mode::kFunctional});
    Disassembler device(chip, [&frames](std::uint64_t frame, const std::string& lines) {
        if (frames.contains(frame)) print(lines);
    });
    if (replay::stream::is_command_stream(options.trace)) {
        replay::stream::Player player(options.trace, device);
        while (device.frames() < frames.end && player.step()) continue;
        warn_of_early_end(player.cut_short(), player.place());
    } else {
        play_calls(options.trace, device, frames);
    }
    if (frames.begin != 0 && device.frames() <= frames.begin) {
        throw io::Error(options.trace,
                        fmt::format("ends before frame {}, so --frames {} selects none", frames.begin, options.frames));
    }
}

int dump(const DumpOptions& options) {
    options.packets ? dump_packets(options) : dump_calls(options);
    if (std::fflush(stdout) != 0) throw io::Error("standard output", std::strerror(errno));
    return 0;
}

}  // namespace

Command dump_command() {
    const auto options = std::make_shared<DumpOptions>();
    Command command{"dump",
                    "Print a trace as text that replays, or as the packets that the chip gets",
                    "  ochre dump game.trace > game.gl\n"
                    "  ochre dump game.trace --packets --frames 2:3 | less",
                    {{"TRACE", "", "An apitrace file, GL calls as text, or a captured command stream", &options->trace},
                     {"--packets", "", "Disassemble the packets, each below its GL call", &options->packets},
                     {"--frames", "A:B", "With --packets, only frames A to B-1", &options->frames}},
                    [options] { return dump(*options); }};
    options->config.add_to(command.options);
    return command;
}

}  // namespace ochre::cli
