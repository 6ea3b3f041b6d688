// The DRAM and its controller: channels, banks with open rows, bus turnaround and refresh. Requests are served in
// order.
#pragma once

#include "model/common/config.hpp"
#include "model/timing/fine_time.hpp"

namespace ochre::model {

class Dram {
public:
    Dram(Scheduler& scheduler, const Config& config);

    /// The first cycle in which the controller's queue can take another request.
    Cycle accepts_at() const { return accepts_at_[next_request_]; }

    /// Takes a request in cycle `now`. For a read, returns the cycle in which its line is back.
    Cycle access(Cycle now, std::uint32_t line, bool write);

    /// For a read that needs no DRAM, but must not overtake the others.
    Cycle answer_without_access(Cycle now) { return last_answer_ = std::max(now, last_answer_) + 1; }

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
    };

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
    std::vector<Cycle> accepts_at_;
    std::uint32_t next_request_ = 0;
    Cycle last_answer_ = 0;

    std::uint64_t reads_ = 0;
    std::uint64_t writes_ = 0;
    std::uint64_t row_misses_ = 0;
    std::uint64_t turnarounds_ = 0;
    std::uint64_t refreshes_ = 0;
    std::uint64_t read_latency_cycles_ = 0;
    Probe row_miss_probe_;
};

}  // namespace ochre::model
