#include "model/stats/time_budget.hpp"

#include <numeric>

namespace ochre::model {
namespace {

constexpr std::size_t place_of(std::string_view block) {
    return std::ranges::find(kBlockNames, block) - kBlockNames.begin();
}

/// The register writes that go through a block are those that it or a later one owns.
std::optional<hw::Block> first_owner_at(std::size_t block) {
    constexpr std::array<std::string_view, 6> kOwners{"cmdproc",    "color_conv", "geometry",
                                                      "rasterizer", "texture",    "rop"};
    const auto owner = std::ranges::find(kOwners, kBlockNames[block]);
    return owner == kOwners.end() ? std::nullopt : std::optional(static_cast<hw::Block>(owner - kOwners.begin()));
}

std::optional<TimePart> part_of(const Stretch& stretch) {
    if (stretch.transfers) return kUploads;
    if (stretch.fills) return kClears;
    if (stretch.syncs && !stretch.draws) return kSyncs;
    return std::nullopt;
}

}  // namespace

TimeBudget::TimeBudget(const Config& config, const Scheduler& scheduler)
    : cycles_for_word_(4.0 * config.core.clock_mhz / config.host_bus.megabytes_per_second) {
    for (const auto& [block, books] : scheduler.workers()) {
        workers_.push_back({books, place_of(block)});
    }
}

void TimeBudget::spend_until(Cycle now) {
    const Cycle cycles = now - std::min(now, spent_until_);
    const auto part = part_of(stretches_.ended.empty() ? stretches_.open : stretches_.ended.front());
    (part ? parts_[*part] : drawing_) += cycles;
    spent_until_ += cycles;
}

void TimeBudget::retire(Cycle now) {
    spend_until(now);
    const Stretch& stretch = stretches_.ended.front();
    if (!part_of(stretch)) {
        drawn_.state_packets += stretch.state_packets;
        std::ranges::transform(drawn_.writes, stretch.writes, drawn_.writes.begin(), std::plus());
    }
    stretches_.ended.pop();
}

Cycle TimeBudget::cycles_of_state(std::size_t block) const {
    const auto writes_from = [this](hw::Block first) {
        return std::accumulate(drawn_.writes.begin() + static_cast<int>(first), drawn_.writes.end(), Cycle{0});
    };
    if (block == place_of("host_bus")) {
        const Cycle words = writes_from(hw::Block::kCmdproc) + drawn_.state_packets;
        return static_cast<Cycle>(static_cast<double>(words) * cycles_for_word_);
    }
    const auto first = first_owner_at(block);
    return first ? writes_from(*first) : 0;
}

void TimeBudget::settle(Cycle now) {
    spend_until(now);
    const Cycle start = std::exchange(window_start_, spent_until_);
    const Cycle window = spent_until_ - start;
    if (window == 0) {
        return;
    }
    Cycle most = 0;
    std::size_t busiest = 0;
    for (Worker& worker : workers_) {
        // A stage may have booked cycles that lie ahead. They are spread evenly up to its last.
        const Cycle booked_for = std::max(worker.books->free_at(), spent_until_) - start;
        const Cycle busy = std::min((worker.books->busy() - worker.counted) * window / booked_for, window);
        worker.counted += busy;
        if (busy > most) {
            most = busy;
            busiest = worker.block;
        }
    }
    const Cycle state = std::min(cycles_of_state(busiest), drawing_);
    parts_[kStateChanges] += state;
    parts_[2 * most >= window ? kFirstBoundDraws + busiest : std::size_t{kWaitingDraws}] += drawing_ - state;
    drawing_ = 0;
    drawn_ = {};
}

std::vector<Statistic> TimeBudget::parts() const {
    std::vector<Statistic> parts(kTimeParts.begin(), kTimeParts.end());
    for (std::size_t i = 0; i < parts.size(); ++i) {
        parts[i].value = parts_[i];
    }
    return parts;
}

}  // namespace ochre::model
