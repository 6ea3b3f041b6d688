#include "cli/empty_draw_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "report/summary.hpp"
#include "report/text.hpp"

namespace ochre::cli {

std::string empty_draw_line(const model::EmptyDraw& draw) {
    return fmt::format("frame {}, after mark {}: no pixel, {}: {}\n", draw.frame, draw.tag, draw.cause, draw.evidence);
}

void EmptyDrawTally::add(const model::EmptyDraw& draw) {
    auto cause = std::ranges::find(causes_, draw.cause, [](const Cause& known) { return known.first.cause; });
    if (cause == causes_.end()) cause = causes_.insert(cause, {draw});
    ++cause->draws;
}

std::string EmptyDrawTally::lines() const {
    std::string lines;
    for (const auto& [first, draws] : causes_) {
        lines += report::summary_line(lines.empty() ? "no pixel" : "",
                                      fmt::format("{}: {}", report::counted(draws, "draw"), first.cause));
        lines += report::summary_line("", fmt::format("  first after mark {}: {}", first.tag, first.evidence));
    }
    return lines;
}

}  // namespace ochre::cli
