// The DRAM and its controller: channels, banks with open rows, bus turnaround and refresh. Requests are served in
// order.
#pragma once

#include "model/common/config.hpp"
#include "model/memory/cache_tags.hpp"
#include "model/memory/clear_table.hpp"
#include "model/timing/fine_time.hpp"
#include "spec/layout.hpp"

namespace ochre::model {

class Dram {
public:
    Dram(Scheduler& scheduler, const Config& config);

    /// The controller's queue for one arbiter, whose reads are answered in order.
    class Queue {
    public:
        explicit Queue(Dram& dram) : dram_(dram) {}

        /// The first cycle in which it can take another request.
        Cycle accepts_at() const { return accepts_at_[next_request_ % accepts_at_.size()]; }

        /// Takes a request in cycle `now`. For a read, returns the cycle in which its line is back.
        Cycle access(Cycle now, std::uint32_t line, bool write);

    private:
        Dram& dram_;
        std::array<Cycle, 256> accepts_at_{};  ///< By the number of the request; as long as the deepest queue.
        std::uint32_t next_request_ = 0;
        Cycle last_answer_ = 0;
    };

    void report(BlockStats& stats) const;

private:
    static constexpr std::uint32_t kClosed = 0xFFFFFFFF;

    struct Bank {
        std::uint32_t row = kClosed;
        FineTime opened = 0;    ///< When its row can first be used.
        FineTime released = 0;  ///< When it can be closed.
    };

    struct Channel {
        std::vector<Bank> banks;
        Occupancy occupancy;
        FineTime next_refresh;
        FineTime bus_free = 0;
        bool writing = false;
        std::uint32_t last_row = kClosed;  ///< That of the last access, while it is open in `last_bank`.
        Bank* last_bank = nullptr;
    };

    /// Returns when the request's column command goes out.
    FineTime serve(Cycle now, std::uint32_t line, bool write);
    void open(Channel& channel, std::uint32_t row, Cycle now);
    void refresh(Channel& channel);

    FineTime burst_;
    FineTime cas_;
    FineTime activate_;
    FineTime precharge_;
    FineTime turnaround_;
    FineTime refresh_interval_;
    FineTime refresh_;
    std::uint32_t latency_cycles_;
    std::uint32_t channel_mask_;
    std::uint32_t row_shift_;
    std::uint32_t bank_bits_;
    std::vector<Channel> channels_;
    std::uint32_t queue_depth_;

    std::uint64_t reads_ = 0;
    std::uint64_t writes_ = 0;
    std::uint64_t row_misses_ = 0;
    std::uint64_t turnarounds_ = 0;
    std::uint64_t refreshes_ = 0;
    std::uint64_t read_latency_cycles_ = 0;
    FineTime turnaround_wait_ = 0;
    FineTime row_wait_ = 0;
    Probe row_miss_probe_;
};

/// A row opens while other banks use the bus.
inline void Dram::open(Channel& channel, std::uint32_t row, Cycle now) {
    Bank& bank = channel.banks[fold(row, bank_bits_)];
    if (bank.row != row) {
        bank.opened = std::max(fine(now + 1), bank.released) + (bank.row == kClosed ? 0 : precharge_) + activate_;
        bank.row = row;
        ++row_misses_;
        row_miss_probe_.pulse(now);
    }
    channel.last_row = row;
    channel.last_bank = &bank;
}

inline FineTime Dram::serve(Cycle now, std::uint32_t line, bool write) {
    const FineTime arrival = fine(now + 1);
    Channel& channel = channels_[line / kLinesInBlock & channel_mask_];
    const FineTime waiting_from = std::max(channel.bus_free, arrival + cas_);
    while (std::max(arrival, channel.bus_free) >= channel.next_refresh) {
        refresh(channel);
    }
    const std::uint32_t row = line >> row_shift_;
    if (row != channel.last_row) {
        open(channel, row, now);
    }
    Bank& bank = *channel.last_bank;
    // Without branches, as neither wait can be foreseen.
    const bool turns = std::exchange(channel.writing, write) != write;
    const FineTime bus_ready = std::max(channel.bus_free, arrival + cas_);
    const FineTime turned = std::max(bus_ready, channel.bus_free + turns * turnaround_);
    const FineTime start = std::max(turned, bank.opened + cas_);
    turnarounds_ += turns;
    turnaround_wait_ += turned - bus_ready;
    row_wait_ += start - turned;
    const FineTime done = start + burst_;
    bank.released = write ? done : done - cas_;
    channel.bus_free = done;
    channel.occupancy.occupy_between(next_edge(waiting_from), next_edge(done));
    ++(write ? writes_ : reads_);
    return start - cas_;
}

inline Cycle Dram::Queue::access(Cycle now, std::uint32_t line, bool write) {
    // The request leaves the queue with its column command.
    const FineTime command = dram_.serve(now, line, write);
    accepts_at_[(next_request_ + dram_.queue_depth_) % accepts_at_.size()] = next_edge(command);
    ++next_request_;
    if (write) {
        return now;
    }
    last_answer_ = std::max(next_edge(command + dram_.cas_ + dram_.burst_) + dram_.latency_cycles_, last_answer_ + 1);
    dram_.read_latency_cycles_ += last_answer_ - now;
    return last_answer_;
}

}  // namespace ochre::model
