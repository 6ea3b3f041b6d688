#include "report/profile.hpp"

#include <fmt/core.h>

#include "report/text.hpp"

namespace ochre::report {

Profile::Profile(const model::Stats& stats)
    : fragments_(share(stats.fragments, stats.cycles)), bottleneck_(stats.bottleneck()->name) {
    for (const model::BlockStats& block : stats.blocks) {
        const auto within = [&block](std::string_view name) { return fmt::format("{}.{}", block.name, name); };
        busy_.emplace(block.name, share(block.activity().busy, stats.cycles));
        for (const auto& stage : block.stages) busy_[within(stage.name)] = share(stage.activity.busy, stats.cycles);
        for (const auto& count : block.counters) counters_[within(count.name)] = share(count.value, stats.cycles);
    }
    for (const model::Statistic& part : stats.time) time_.emplace(part.name, share(part.value, stats.cycles));
}

Profile::Profile(const StoredRun& run) : fragments_(share(run.fragments, run.cycles)), bottleneck_(run.bottleneck) {
    for (const StoredRun::Block& block : run.blocks) busy_[block.name] = share(block.activity.busy, run.cycles);
    for (const auto& [name, cycles] : run.busy_stages) busy_[name] = share(cycles, run.cycles);
    for (const auto& [name, count] : run.counters) counters_[name] = share(count, run.cycles);
    for (const auto& [name, cycles] : run.time) time_[name] = share(cycles, run.cycles);
}

double Profile::get(const Shares& shares, std::string_view name) {
    const auto found = shares.find(name);
    return found == shares.end() ? 0 : found->second;
}

double Profile::bound_by(std::string_view block) const {
    if (time_.empty()) return block == bottleneck_ ? busy(block) : 0;
    return time(fmt::format("draws_{}", block));
}

}  // namespace ochre::report
