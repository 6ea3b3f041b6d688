#include "report/summary.hpp"

#include <fmt/core.h>

#include "report/advice.hpp"
#include "report/gl_errors.hpp"
#include "report/text.hpp"
#include "report/underruns.hpp"

namespace ochre::report {
namespace {

std::string unsupported_lines(const RunResult& result) {
    std::string lines;
    for (const auto& [name, count] : result.unsupported_calls) {
        const std::string origin = result.origins.contains(name) ? ", from " + result.origins.at(name) : "";
        lines += summary_line(lines.empty() ? "unsupported" : "",
                              fmt::format("{} ({}){}", name, counted(count, "call"), origin));
    }
    return lines;
}

std::string fault_lines(const Faults& faults) {
    std::string lines;
    for (const model::FaultReport& fault : faults.first)
        lines += summary_line(lines.empty() ? "fault" : "", fault_text(fault));
    const std::uint64_t more = faults.count - faults.first.size();
    return more == 0 ? lines : lines + summary_line("", "and " + grouped(more) + " more");
}

std::string gl_error_summary(const RunSetup& setup, const RunResult& result) {
    std::string lines;
    for (const std::string& error : gl_error_texts(setup, result)) {
        lines += summary_line(lines.empty() ? "GL errors" : "", error);
    }
    return lines;
}

std::string paging_line(const RunSetup& setup, const RunResult& result) {
    if (result.paging("evictions") == 0) return "";
    return summary_line(
        "evicted", fmt::format("{} ({} bytes), and uploaded {} bytes again: memory.size_mib = {} is full",
                               counted(result.paging("evictions"), "texture"), grouped(result.paging("evicted_bytes")),
                               grouped(result.paging("reloaded_bytes")), setup.config.memory.size_mib));
}

}  // namespace

std::string fault_text(const model::FaultReport& fault) {
    return fmt::format("{} at bus address {:#x}: {}", fault.name, fault.address, fault.cause);
}

std::string summary_line(std::string_view label, std::string_view text) {
    return fmt::format("  {:<13}{}\n", label, text);
}

std::string plugins_line(const std::vector<std::string>& plugins) {
    return plugins.empty()
               ? ""
               : summary_line("plugins", joined(plugins, std::identity()) + "; no RTL has checked their timing");
}

std::string summary(const RunSetup& setup, const RunResult& result) {
    const model::Stats& totals = result.totals;
    std::string text = fmt::format("{}: {}{}, {} mode, config {}\n", setup.input, counted(result.frames, "frame"),
                                   result.complete ? "" : " (stopped early)", setup.mode, setup.config_name);
    text += plugins_line(setup.plugins) + fault_lines(result.faults);
    text += summary_line(
        "work", fmt::format("{} vertices, {}, {}", grouped(totals.vertices), counted(totals.primitives, "primitive"),
                            counted(totals.fragments, "fragment")));
    if (totals.distorted != 0) {
        text +=
            summary_line("distorted", counted(totals.distorted, "primitive") +
                                          " beyond the rasterizer's formats; see \"Large primitives\" in limits.md");
    }
    if (const model::BlockStats* bottleneck = totals.bottleneck()) {
        text += summary_line("cycles", fmt::format("{} ({:.1f} frames/s at {} MHz)", grouped(totals.cycles),
                                                   frames_per_second(setup, result), setup.config.core.clock_mhz));
        text += summary_line("bottleneck", fmt::format("{}, busy {:.0f}% of the time", bottleneck->name,
                                                       100 * share(bottleneck->activity().busy, totals.cycles)));
    }
    if (const auto underruns = underrun_text(setup.config, totals)) text += summary_line("underruns", *underruns);
    text += paging_line(setup, result);
    if (const auto advice = advise(setup, result); advice && !advice->assignment.empty()) {
        text += summary_line("try", "--set " + advice->assignment);
    }
    return text + unsupported_lines(result) + gl_error_summary(setup, result);
}

}  // namespace ochre::report
