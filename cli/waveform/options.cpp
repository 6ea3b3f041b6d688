#include "cli/waveform/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <sstream>

#include "cli/late_error.hpp"
#include "cli/session.hpp"
#include "platform/host_processor.hpp"
#include "report/text.hpp"

namespace ochre::cli {
namespace {

std::vector<std::string> parse_blocks(const std::string& list, bool any_name) {
    std::vector<std::string> blocks;
    std::istringstream stream(list);
    for (std::string name; std::getline(stream >> std::ws, name, ',');) {
        if (!any_name && name != platform::HostProcessor::kBlock && std::ranges::count(model::kBlockNames, name) == 0) {
            throw io::Error("--vcd-blocks " + list, fmt::format("'{}' is none of {}", name,
                                                                report::joined(model::kBlockNames, std::identity())));
        }
        blocks.push_back(name);
    }
    return blocks;
}

}  // namespace

void WaveformOptions::add_to(std::vector<Option>& options) {
    options.push_back(
        {"--vcd", "FILE", "Write a waveform, as FST if FILE ends in .fst, and a GTKWave save file", &path});
    options.push_back({"--vcd-cycles", "A:B", "Only cycles A to B-1 in the waveform", &cycles});
    options.push_back({"--vcd-frames", "A:B", "Only frames A to B-1 in the waveform", &frames});
    options.push_back({"--vcd-blocks", "BLOCK,...", "Only these blocks in the waveform", &blocks});
    options.push_back({"--vcd-inside", "", "Add the signals inside the RTL blocks to the waveform", &inside});
}

WaveformLimits::WaveformLimits(const WaveformOptions& options, const std::string& run_frames, bool has_plugins)
    : cycles(parse_range(options.cycles, "--vcd-cycles")),
      frames(parse_range(options.frames, "--vcd-frames")),
      blocks(parse_blocks(options.blocks, has_plugins)) {
    if (options.path.empty() && !(options.cycles + options.frames + options.blocks).empty()) {
        throw io::Error("--vcd", "a limit on the waveform needs --vcd FILE");
    }
    if (options.path.empty() && options.inside) throw io::Error("--vcd-inside", "needs --vcd FILE");
    const model::Range run = parse_range(run_frames, "--frames");
    frames = {std::max(frames.begin, run.begin), std::min(frames.end, run.end)};
    if (frames.begin >= frames.end)
        throw io::Error("--vcd-frames " + options.frames, "is outside --frames " + run_frames);
    for (const auto& [option, text] :
         {std::pair{"--vcd-cycles", options.cycles}, {"--vcd-frames", options.frames}, {"--frames", run_frames}}) {
        if (!text.empty()) typed_ += fmt::format("{}{} {}", typed_.empty() ? "" : " ", option, text);
    }
}

bool WaveformLimits::check_reached(TimeSpan span, RunLength run) const {
    // The few cycles after the last swap are no frame.
    const bool frame_came = frames.begin == 0 || frames.begin < run.frames + (run.complete ? 0 : 1);
    if (typed_.empty() || (frame_came && span.last > span.first)) return true;
    std::string cause = fmt::format("never reached, so there is no waveform: the run had {} and {}",
                                    report::counted(run.cycles, "cycle"), report::counted(run.frames, "frame"));
    if (frame_came && cycles.begin < run.cycles) {
        cause += span.first >= cycles.end
                     ? fmt::format(", and frame {} starts in cycle {}", frames.begin, span.first)
                     : fmt::format(", and frame {} ends before cycle {}", frames.end - 1, cycles.begin);
    }
    fail_later(io::Error(typed_, cause));
    return false;
}

}  // namespace ochre::cli
