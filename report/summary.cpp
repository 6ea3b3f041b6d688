#include "report/summary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "report/advice.hpp"
#include "report/cost_text.hpp"
#include "report/gl_errors.hpp"
#include "report/text.hpp"
#include "report/underruns.hpp"
#include "settings/rtl.hpp"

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

std::string steady_line(const RunSetup& setup, const RunResult& result) {
    if (!result.steady || result.steady->frames == result.frames) return "";
    return summary_line("steady", fmt::format("{:.1f} frames/s once loaded; --frames {}:{} takes those frames alone",
                                              frames_per_second(setup, *result.steady), result.steady->first_frame,
                                              result.steady->first_frame + result.steady->frames));
}

std::string time_line(const model::Stats& totals) {
    constexpr std::size_t kMostParts = 3;
    constexpr double kLeastShown = 0.05;
    std::vector<model::Statistic> parts = totals.time;
    std::erase_if(parts, [&](const model::Statistic& part) { return share(part.value, totals.cycles) < kLeastShown; });
    std::ranges::stable_sort(parts, std::greater<>(), &model::Statistic::value);
    parts.resize(std::min(parts.size(), kMostParts));
    const auto text = [&](const model::Statistic& part) {
        return fmt::format("{:.0f}% {}", 100 * share(part.value, totals.cycles), part.description);
    };
    return parts.empty() ? "" : summary_line("time", joined(parts, text));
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
        text += steady_line(setup, result) + time_line(totals);
        text += summary_line("bottleneck", fmt::format("{}, busy {:.0f}% of the time", bottleneck->name,
                                                       100 * share(bottleneck->activity().busy, totals.cycles)));
        text += cost_lines(setup, result);
        if (const auto no_rtl = settings::why_no_rtl(setup.config)) text += summary_line("unchecked", *no_rtl);
    }
    if (const auto underruns = underrun_text(setup.config, totals)) text += summary_line("underruns", *underruns);
    text += paging_line(setup, result);
    if (const auto advice = advise(setup, result); advice && !advice->assignment.empty()) {
        text += summary_line("try", fmt::format("--set {}, as {}", advice->assignment, advice->reason));
        text += summary_line("", "that is a guess; `ochre advise` measures what each change gains and costs");
    }
    return text + unsupported_lines(result) + gl_error_summary(setup, result);
}

}  // namespace ochre::report
