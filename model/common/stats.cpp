#include <algorithm>

#include "model/common/observer.hpp"

namespace ochre::model {

BlockStats& BlockStats::operator+=(const BlockStats& other) {
    for (std::size_t i = 0; i < stages.size(); ++i) {
        stages[i].activity.busy += other.stages[i].activity.busy;
        stages[i].activity.starved += other.stages[i].activity.starved;
        stages[i].activity.blocked += other.stages[i].activity.blocked;
    }
    for (std::size_t i = 0; i < queues.size(); ++i) {
        queues[i].entry_cycles += other.queues[i].entry_cycles;
    }
    for (std::size_t i = 0; i < counters.size(); ++i) {
        counters[i].value += other.counters[i].value;
    }
    return *this;
}

Activity BlockStats::activity() const {
    const auto busiest = std::ranges::max_element(stages, {}, [](const StageStats& s) { return s.activity.busy; });
    return busiest == stages.end() ? Activity{} : busiest->activity;
}

Stats& Stats::operator+=(const Stats& other) {
    cycles += other.cycles;
    vertices += other.vertices;
    primitives += other.primitives;
    fragments += other.fragments;
    pixels += other.pixels;
    distorted += other.distorted;
    if (blocks.empty()) {
        blocks = other.blocks;
        time = other.time;
    } else {
        for (std::size_t i = 0; i < other.time.size(); ++i) {
            time[i].value += other.time[i].value;
        }
        for (std::size_t i = 0; i < other.blocks.size(); ++i) {
            blocks[i] += other.blocks[i];
        }
    }
    return *this;
}

const BlockStats* Stats::bottleneck() const {
    const auto busiest = std::ranges::max_element(blocks, {}, [](const BlockStats& b) { return b.activity().busy; });
    return busiest == blocks.end() ? nullptr : &*busiest;
}

}  // namespace ochre::model
