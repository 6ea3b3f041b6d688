#include "report/underruns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/text.hpp"
#include "spec/layout.hpp"

namespace ochre::report {
namespace {

std::uint64_t display_counter(const model::Stats& stats, std::string_view name) {
    const auto display = std::ranges::find(stats.blocks, "display", &model::BlockStats::name);
    if (display == stats.blocks.end()) return 0;
    const auto counter = std::ranges::find(display->counters, name, &model::Statistic::name);
    return counter == display->counters.end() ? 0 : counter->value;
}

}  // namespace

std::optional<std::string> underrun_text(const model::Config& config, const model::Stats& stats) {
    const std::uint64_t underruns = display_counter(stats, "underruns");
    if (underruns == 0) return std::nullopt;
    const double lines_each = share(display_counter(stats, "underrun_lines"), underruns);
    const double needed = lines_each * hw::kLineBytes * config.display.refresh_hz / 1e6;
    const std::uint32_t peak = config.memory.clock_mhz * config.memory.channels * config.memory.bus_bits / 8;
    return fmt::format("{} of the display: scan-out needs {} MB/s, and the memory's peak is {} MB/s",
                       grouped(underruns), grouped(std::llround(needed)), grouped(peak));
}

}  // namespace ochre::report
