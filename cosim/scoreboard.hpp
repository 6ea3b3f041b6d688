// Compares the transactions of model and RTL, channel by channel and in order.
#pragma once

#include <iosfwd>

#include "cosim/channel_probes.hpp"
#include "cosim/mismatch.hpp"

namespace ochre::cosim {

enum Side : std::uint8_t { kModel, kRtl };

/// A scope for each channel, with each signal of the model next to the RTL's.
class SideBySide {
public:
    /// It keeps to the channels from and to `blocks`, if there are any.
    SideBySide(std::ostream& out, model::Window window, const std::vector<std::string>& blocks = {});

    void show(Side side, Channel channel, Cycle cycle, const Record& record) const {
        probes_[channel].show(side, cycle, record);
    }

    model::Waveform waveform;

private:
    std::vector<ChannelProbes> probes_;
};

class Scoreboard {
public:
    /// `other` is what messages call the side kRtl.
    explicit Scoreboard(std::string_view other = "RTL") : other_(other) {}

    void add(Side side, Channel channel, Cycle cycle, const Record& record);

    /// Two transactions have differed. Nothing is compared after that, but later ones help to tell how.
    bool failed() const { return failed_.has_value(); }
    Difference difference() const;

    /// The earliest transaction that only one side has made.
    std::optional<Difference> unmatched() const;

    /// Transactions of one side that wait for the other's.
    std::size_t waiting(Side side) const { return added_[side] - compared_; }

    /// The cycle of a side's latest transaction, and the longest time that it went without one.
    Cycle latest(Side side) const { return latest_[side]; }
    Cycle longest_gap(Side side) const { return longest_gap_[side]; }

    std::uint64_t compared() const { return compared_; }
    std::uint64_t compared(Channel channel) const { return streams_[channel].compared; }

    /// The last mark that was compared at a block's input.
    std::optional<std::uint32_t> mark_before(std::string_view block) const;

    /// Writes the transactions around a difference. The model's are shifted, so that the two that differ line up.
    void write_waveform(std::ostream& out, const Difference& difference) const;

private:
    struct History {
        RecordQueue records;
        model::WorkQueue<Cycle> cycles;
    };

    struct Stream {
        std::array<History, 2> sides;
        std::size_t kept = 0;  ///< Transactions at the front of both histories that have been compared.
        std::uint64_t compared = 0;
        std::optional<std::uint32_t> mark;

        bool has(Side side, std::size_t ahead) const { return sides[side].cycles.size() > kept + ahead; }
    };

    Record next(Channel channel, Side side, std::size_t ahead = 0) const;
    Difference about(Channel channel, std::string kind) const;
    Difference lone(Channel channel, Side side) const;

    std::string_view other_;
    std::array<Stream, kChannels> streams_;
    std::optional<Channel> failed_;
    std::array<std::uint64_t, 2> added_{};
    std::array<Cycle, 2> latest_{};
    std::array<Cycle, 2> longest_gap_{};
    std::uint64_t compared_ = 0;
};

}  // namespace ochre::cosim
