#include "model/extension/instruments.hpp"

#include <fmt/core.h>

#include <set>
#include <stdexcept>

namespace ochre::model {
namespace {

std::string_view lasting(std::string_view text) {
    static std::set<std::string, std::less<>> kept;
    return *kept.emplace(text).first;
}

template <typename Figure>
void add_once(std::vector<Figure>& figures, const Figure& figure, std::string_view block) {
    if (std::ranges::count(figures, figure.name, &Figure::name) != 0) {
        throw std::invalid_argument(fmt::format("the block {} has a figure named '{}' already", block, figure.name));
    }
    figures.push_back(figure);
}

}  // namespace

std::string_view lasting_name(std::string_view name) {
    if (name.empty() || name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != name.npos) {
        throw std::invalid_argument(fmt::format("'{}' is not a name of small letters, digits and underscores", name));
    }
    return lasting(name);
}

BlockStats& block_named(std::vector<BlockStats>& blocks, std::string_view name) {
    const auto found = std::ranges::find(blocks, name, &BlockStats::name);
    return found != blocks.end() ? *found : blocks.emplace_back(BlockStats{.name = name, .in_extension = true});
}

void Instruments::Stage::busy(Cycle from, Cycle cycles) {
    const Cycle first = std::max(from, books->free_at());
    books->occupy_between(first, first + cycles);
}

void Instruments::Stage::blocked(Cycle from, Cycle cycles) {
    if (cycles != 0) {
        books->occupy(from, 0, 0, std::max(from, books->free_at()) + cycles);
    }
}

extension::Stage& Instruments::add_stage(std::string_view block, std::string_view name) {
    return stages_.emplace_back(lasting_name(block), lasting_name(name));
}

extension::Signal& Instruments::add_signal(std::string_view block, std::string_view name, std::uint32_t bits) {
    if (bits < 1 || bits > 64) {
        throw std::invalid_argument(fmt::format("the signal {}.{} has {} bits; expected 1 to 64", block, name, bits));
    }
    return signals_.emplace_back(lasting_name(block), lasting_name(name), bits);
}

std::uint64_t& Instruments::add_counter(std::string_view block, const Statistic& counter) {
    const Statistic kept{lasting_name(counter.name), lasting(counter.unit), lasting(counter.description)};
    return counters_.emplace_back(Counter{lasting_name(block), kept}).statistic.value;
}

void Instruments::connect(Scheduler& scheduler) {
    for (Stage& stage : stages_) {
        stage.books = std::make_unique<Occupancy>(scheduler, stage.block, stage.name);
    }
    for (Signal& signal : signals_) {
        signal.probe = Probe(scheduler.waveform(), signal.block, std::string(signal.name), signal.bits);
    }
}

void Instruments::report(std::vector<BlockStats>& blocks) const {
    for (const Stage& stage : stages_) {
        add_once(block_named(blocks, stage.block).stages, stage.books->stats(), stage.block);
    }
    for (const Counter& counter : counters_) {
        add_once(block_named(blocks, counter.block).counters, counter.statistic, counter.block);
    }
}

}  // namespace ochre::model
