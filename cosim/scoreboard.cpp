#include "cosim/scoreboard.hpp"

#include <fmt/format.h>

#include "model/timing/scheduler.hpp"

namespace ochre::cosim {
namespace {

/// Every transaction of the window fits, since a channel has at most one in a cycle.
constexpr std::size_t kKept = kCyclesBefore + kCyclesAfter;

/// Of missing or extra transactions, that is told from a wrong value.
constexpr std::size_t kLongestRun = 16;

/// The leading values, which tell what a transaction is.
std::string summary(Channel channel, const Record& record) {
    if (const auto token = control_in(channel, record)) {
        return fmt::format("register {:#x} = {:#x}", token->address, token->value);
    }
    if (const auto pixel = pixel_of(channel, record, 0)) {
        return fmt::format("the quad at {},{}", (*pixel)[0], (*pixel)[1]);
    }
    std::vector<std::string> parts;
    for (std::uint32_t i = 0; i < std::min(info(channel).values, 4U); ++i) {
        parts.push_back(fmt::format("{} {:#x}", value_name(channel, i), record[i]));
    }
    return parts.empty() ? "the end of a sync" : fmt::format("{}", fmt::join(parts, ", "));
}

std::vector<std::string> scopes_of(const std::vector<std::string>& blocks) {
    std::vector<std::string> scopes = blocks;  // Not empty, which would mean all, even for blocks without a channel.
    for (std::uint32_t i = 0; i < kChannels; ++i) {
        const ChannelInfo& channel = info(static_cast<Channel>(i));
        if (std::ranges::count(blocks, channel.from) + std::ranges::count(blocks, channel.to) != 0) {
            scopes.emplace_back(channel.name);
        }
    }
    return scopes;
}

}  // namespace

SideBySide::SideBySide(std::ostream& out, model::Window window, const std::vector<std::string>& blocks)
    : waveform(out, window, scopes_of(blocks)) {
    for (std::uint32_t i = 0; i < kChannels; ++i) {
        const auto channel = static_cast<Channel>(i);
        probes_.emplace_back(waveform, channel, info(channel).name, std::vector<std::string>{"model_", "rtl_"});
    }
}

Record Scoreboard::next(Channel channel, Side side, std::size_t ahead) const {
    return streams_[channel].sides[side].records.at(channel, streams_[channel].kept + ahead);
}

void Scoreboard::add(Side side, Channel channel, Cycle cycle, const Record& record) {
    Stream& stream = streams_[channel];
    stream.sides[side].records.push(channel, record);
    stream.sides[side].cycles.push(cycle);
    ++added_[side];
    longest_gap_[side] = std::max(longest_gap_[side], cycle - std::min(cycle, latest_[side]));
    latest_[side] = std::max(latest_[side], cycle);
    const Side other = side == kModel ? kRtl : kModel;
    if (failed_ || !stream.has(other, 0)) return;
    if (next(channel, other) != record) {
        failed_ = channel;
        return;
    }
    if (const auto token = control_in(channel, record); token && token->address == hw::reg::kEventMark) {
        stream.mark = token->value;
    }
    ++stream.compared;
    ++compared_;
    if (stream.kept < kKept) {
        ++stream.kept;
        return;
    }
    for (History& history : stream.sides) {
        history.records.pop(channel);
        history.cycles.pop();
    }
}

std::optional<std::uint32_t> Scoreboard::mark_before(std::string_view block) const {
    for (const Channel channel : {kRaw, kConverted, kPrimitives, kQuads, kShaded, kRetired}) {
        if (info(channel).to == (block == "palette_ram" ? "texture" : block)) return streams_[channel].mark;
    }
    return streams_[kRaw].mark;
}

Difference Scoreboard::about(Channel channel, std::string kind) const {
    const Stream& stream = streams_[channel];
    Difference found{std::move(kind), std::string(info(channel).from)};
    found.channel = info(channel).name;
    found.rtl_cycle = stream.has(kRtl, 0) ? stream.sides[kRtl].cycles[stream.kept] : latest_[kRtl];
    // The model has a quad's results as soon as the quad is offered to the ROP.
    if (stream.has(kModel, 0) && channel < kTested) found.model_cycle = stream.sides[kModel].cycles[stream.kept];
    found.mark_is_exact = channel <= kRetired || channel >= kTested;
    found.mark = found.mark_is_exact ? stream.mark : mark_before(found.block);
    return found;
}

Difference Scoreboard::lone(Channel channel, Side side) const {
    Difference found = about(channel, side == kModel ? "missing" : "extra");
    const Record record = next(channel, side);
    found.pixel = pixel_of(channel, record, 0);
    found.text = fmt::format("the {} {} transaction {} of {}, to {}: {}", other_,
                             side == kModel ? "never sent the model's" : "sent an extra", streams_[channel].compared,
                             info(channel).name, info(channel).to, summary(channel, record));
    return found;
}

Difference Scoreboard::difference() const {
    const Channel channel = failed_.value_or(kRaw);
    const Stream& stream = streams_[channel];
    const Record expected = next(channel, kModel);
    const Record actual = next(channel, kRtl);
    // If the streams agree again once some transactions are left out, those are the difference.
    const bool in_step =
        stream.has(kModel, 1) && stream.has(kRtl, 1) && next(channel, kModel, 1) == next(channel, kRtl, 1);
    for (std::size_t skipped = 1; skipped <= kLongestRun && !in_step; ++skipped) {
        if (stream.has(kModel, skipped) && next(channel, kModel, skipped) == actual) return lone(channel, kModel);
        if (stream.has(kRtl, skipped) && next(channel, kRtl, skipped) == expected) return lone(channel, kRtl);
    }

    const auto place =
        static_cast<std::uint32_t>(std::ranges::mismatch(expected.values, actual.values).in1 - expected.values.begin());
    Difference found = about(channel, "value");
    found.field = value_name(channel, place);
    found.model_value = expected[place];
    found.rtl_value = actual[place];
    found.pixel = pixel_of(channel, expected, place);
    found.text =
        fmt::format("{} is {:#x} in the model and {:#x} in the {}, in transaction {} of {}, to {}", found.field,
                    found.model_value, found.rtl_value, other_, stream.compared, info(channel).name, info(channel).to);
    return found;
}

std::optional<Difference> Scoreboard::unmatched() const {
    std::optional<Difference> first;
    Cycle earliest = model::kNever;
    for (std::uint32_t i = 0; i < kChannels; ++i) {
        for (const Side side : {kModel, kRtl}) {
            const Stream& stream = streams_[i];
            if (stream.has(side, 0) && stream.sides[side].cycles[stream.kept] < earliest) {
                earliest = stream.sides[side].cycles[stream.kept];
                first = lone(static_cast<Channel>(i), side);
            }
        }
    }
    return first;
}

void Scoreboard::write_waveform(std::ostream& out, const Difference& difference) const {
    const Cycle at = difference.rtl_cycle;
    const model::Window window(difference.cycles_around());
    SideBySide file(out, window);
    model::Probe(&file.waveform, "cosim", "difference", 1).pulse(at);
    for (std::uint32_t i = 0; i < kChannels; ++i) {
        const auto channel = static_cast<Channel>(i);
        for (const Side side : {kModel, kRtl}) {
            const History& history = streams_[i].sides[side];
            const Cycle shift = side == kModel ? at - difference.model_cycle.value_or(at) : 0;
            for (std::size_t n = 0; n < history.cycles.size(); ++n) {
                const Cycle cycle = history.cycles[n] + shift;
                if (window.contains(cycle)) file.show(side, channel, cycle, history.records.at(channel, n));
            }
        }
    }
    file.waveform.finish(window.end);
}

}  // namespace ochre::cosim
