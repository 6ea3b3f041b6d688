#include "cli/cosim_output.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "report/summary.hpp"
#include "report/text.hpp"

namespace ochre::cli {
namespace {

using model::Cycle;
using report::grouped;
using report::json_string;
using report::summary_line;

constexpr int kCosimFormat = 1;
constexpr std::size_t kMostFramesShown = 10;

double error_percent(Cycle value, Cycle measure) {
    return 100 * (static_cast<double>(value) - static_cast<double>(measure)) / std::max<double>(measure, 1);
}

std::vector<std::string_view> rtl_block_names(std::uint32_t blocks) {
    std::vector<std::string_view> names;
    std::ranges::copy_if(model::kBlockNames, std::back_inserter(names),
                         [&](std::string_view name) { return cosim::has_block(blocks, name); });
    return names;
}

std::string cycles_table(const CosimOutcome& outcome) {
    const auto& [model, rtl] = outcome.result.stats;
    const auto& [model_frames, rtl_frames] = outcome.result.frame_cycles;
    std::string text = fmt::format("\n  {:<18}{:>14}{:>14}{:>10}\n", "cycles", "model", outcome.setup.other_name(),
                                   outcome.plugins.empty() ? "error" : "change");
    // The RTL is the measure of the model, and the stock model that of a change.
    const auto row = [&](std::string_view name, Cycle first, Cycle second) {
        return fmt::format("  {:<18}{:>14}{:>14}{:>+9.3f}%\n", name, grouped(first), grouped(second),
                           outcome.plugins.empty() ? error_percent(first, second) : error_percent(second, first));
    };
    text += row("run", model.cycles, rtl.cycles);
    const std::size_t frames = std::min(model_frames.size(), rtl_frames.size());
    for (std::size_t i = 0; i < std::min(frames, kMostFramesShown); ++i) {
        text += row(fmt::format("frame {}", outcome.setup.frames.begin + i), model_frames[i], rtl_frames[i]);
    }
    if (frames > kMostFramesShown) text += fmt::format("  and {} more in cosim.json\n", frames - kMostFramesShown);
    for (std::size_t i = 0; i < std::min(model.blocks.size(), rtl.blocks.size()); ++i) {
        text += row(fmt::format("{} busy", model.blocks[i].name), model.blocks[i].activity().busy,
                    rtl.blocks[i].activity().busy);
    }
    return text + "\n";
}

std::string difference_lines(const CosimOutcome& outcome, const cosim::Difference& difference) {
    std::string cycle = grouped(difference.rtl_cycle);
    if (difference.model_cycle.value_or(difference.rtl_cycle) != difference.rtl_cycle) {
        cycle += fmt::format(" in the {}, {} in the model", outcome.setup.other_name(),
                             grouped(difference.model_cycle.value_or(0)));
    }
    std::string text = summary_line("block", difference.block) + summary_line("cycle", cycle) +
                       summary_line(difference.kind, difference.text);
    if (difference.pixel) {
        text += summary_line("pixel",
                             fmt::format("{},{} from the lower left", (*difference.pixel)[0], (*difference.pixel)[1]));
    }
    if (!outcome.call.empty()) {
        text += summary_line("call", outcome.call + (difference.mark_is_exact ? "" : ", or one close to it"));
    }
    return text;
}

std::string difference_json(const CosimOutcome& outcome, const cosim::Difference& difference) {
    std::string text = fmt::format(R"({{"kind": "{}", "block": {}, "cycle": {}, "message": {}, "waveform": {})",
                                   difference.kind, json_string(difference.block), difference.rtl_cycle,
                                   json_string(difference.text), json_string(outcome.waveform));
    if (!difference.field.empty()) {
        text += fmt::format(R"(, "field": "{}", "model": {}, "rtl": {})", difference.field, difference.model_value,
                            difference.rtl_value);
    }
    if (difference.pixel) text += fmt::format(R"(, "pixel": [{}, {}])", (*difference.pixel)[0], (*difference.pixel)[1]);
    if (!outcome.call.empty()) text += fmt::format(R"(, "call": {})", json_string(outcome.call));
    return text + "}";
}

}  // namespace

std::string cosim_summary(const CosimOutcome& outcome, const std::string& json_path,
                          const std::string& waveform_lines) {
    const cosim::CheckResult& result = outcome.result;
    std::string text = fmt::format("{}: {}{}, config {}\n", outcome.input, outcome.difference ? "MISMATCH" : "match",
                                   outcome.complete ? "" : " (stopped early)", outcome.config_name);
    if (!outcome.plugins.empty()) text += summary_line("plugins", report::joined(outcome.plugins, std::identity()));
    if (outcome.setup.blocks != cosim::kAllBlocks && outcome.setup.blocks != 0) {
        text += summary_line("RTL", report::joined(rtl_block_names(outcome.setup.blocks), std::identity()));
    }
    if (outcome.difference) {
        text += difference_lines(outcome, *outcome.difference);
        text += summary_line("compared", report::counted(result.compared, "transaction") + " before it");
    } else {
        text += summary_line(
            "compared",
            fmt::format("{}, {}, {} and {} MiB of memory", report::counted(result.compared, "transaction"),
                        report::counted(result.host_writes, "host write"),
                        report::counted(result.display_pixels, "display pixel"), result.memory_bytes >> 20));
        if (!outcome.fault.empty()) text += summary_line("fault", "in both, " + outcome.fault);
        if (!outcome.unsupported_calls.empty()) {
            text += summary_line("left out", report::joined(outcome.unsupported_calls, [](const auto& call) {
                                     return fmt::format("{} ({})", call.first, call.second);
                                 }));
        }
        text += cycles_table(outcome);
    }
    return text + waveform_lines + summary_line("result", json_path);
}

std::string cosim_json(const CosimOutcome& outcome) {
    const cosim::CheckResult& result = outcome.result;
    const auto& [model, rtl] = result.stats;
    std::vector<std::string> frames;
    for (std::size_t i = 0; i < std::min(result.frame_cycles[0].size(), result.frame_cycles[1].size()); ++i) {
        frames.push_back(fmt::format("\n    {{\"frame\": {}, \"model_cycles\": {}, \"rtl_cycles\": {}}}",
                                     outcome.setup.frames.begin + i, result.frame_cycles[0][i],
                                     result.frame_cycles[1][i]));
    }
    std::vector<std::string> blocks;
    for (std::size_t i = 0; i < std::min(model.blocks.size(), rtl.blocks.size()); ++i) {
        blocks.push_back(fmt::format("\n    \"{}\": {{\"model_busy\": {}, \"rtl_busy\": {}}}", model.blocks[i].name,
                                     model.blocks[i].activity().busy, rtl.blocks[i].activity().busy));
    }
    const auto list = [](const auto& items) { return report::joined(items, std::identity()); };
    const model::BlockStats* bottleneck = model.bottleneck();
    return fmt::format(
        R"({{
  "format": {},
  "input": {},
  "config": {},
  "rtl": [{}],
  "plugins": [{}],
  "match": {},
  "complete": {},
  "difference": {},
  "fault": {},
  "compared": {},
  "channels": {{{}}},
  "host_writes": {},
  "display_pixels": {},
  "memory_bytes": {},
  "model_cycles": {},
  "rtl_cycles": {},
  "bottleneck": "{}",
  "frames": [{}],
  "blocks": {{{}}}
}}
)",
        kCosimFormat, json_string(outcome.input), json_string(outcome.config_name),
        report::joined(rtl_block_names(outcome.setup.blocks), json_string),
        report::joined(outcome.plugins, json_string), !outcome.difference, outcome.complete,
        outcome.difference ? difference_json(outcome, *outcome.difference) : "null",
        outcome.fault.empty() ? "null" : json_string(outcome.fault), result.compared,
        report::joined(result.channels,
                       [](const auto& count) { return fmt::format("\"{}\": {}", count.name, count.value); }),
        result.host_writes, result.display_pixels, result.memory_bytes, model.cycles, rtl.cycles,
        bottleneck != nullptr ? bottleneck->name : "", list(frames), list(blocks));
}

}  // namespace ochre::cli
