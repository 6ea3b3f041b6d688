// A command FIFO and the fetcher that keeps it full.
#pragma once

#include "model/cmdproc/decoder.hpp"
#include "model/host_bus/timed_host_bus.hpp"

namespace ochre::model {

/// Each entry is one burst: what there is to fetch of an aligned 16 words. A burst is asked for as soon as an entry is
/// free for it, can be read once it has wholly arrived, and frees its entry with its last word.
class CommandFifo {
public:
    /// With `ring`, positions count from its base and wrap round; without, from bus address 0.
    CommandFifo(Scheduler& scheduler, std::string_view name, std::uint32_t words, TimedHostBus& bus,
                const RingRegisters* ring = nullptr)
        : bursts_(scheduler, "cmdproc", name, words / structure::kBurstWords), bus_(bus), ring_(ring) {
        bursts_.set_background();  // Half a packet may wait here for the rest.
    }

    /// Forgets what it holds. The next word to fetch is at `position`.
    void restart(std::uint32_t position, Cycle now) {
        while (!bursts_.empty()) {
            bursts_.pop(std::max(now, bursts_.ready_at()));
        }
        position_ = position;
        unfetched_ = taken_ = 0;
    }

    /// From cycle `now` on there are `words` more to fetch.
    void extend(std::uint32_t words, Cycle now) {
        unfetched_ += words;
        known_from_ = std::max(known_from_, now);
        fetch();
    }

    Cycle next_ready() const { return bursts_.next_ready(); }
    Cycle ready_at() const { return bursts_.ready_at(); }
    std::uint32_t words_in_burst() const { return bursts_.front() - taken_; }

    /// Takes words of the first burst, the last of them in `cycle`.
    void take(std::uint32_t words, Cycle cycle) {
        taken_ += words;
        if (taken_ == bursts_.front()) {
            taken_ = 0;
            bursts_.pop(cycle);
            fetch();
        }
    }

    QueueStats stats() const { return bursts_.stats(); }

private:
    void fetch() {
        while (unfetched_ != 0 && !bursts_.full()) {
            const std::uint32_t words =
                std::min(unfetched_, structure::kBurstWords - position_ % structure::kBurstWords);
            const std::uint32_t address =
                ring_ != nullptr ? ring_->base + 4 * (position_ & (ring_->words - 1)) : 4 * position_;
            bursts_.push(bus_.read(std::max(known_from_, bursts_.room_at()), address, words), words);
            position_ += words;
            unfetched_ -= words;
        }
    }

    LinkOf<std::uint32_t> bursts_;
    TimedHostBus& bus_;
    const RingRegisters* ring_;
    std::uint32_t position_ = 0;
    std::uint32_t unfetched_ = 0;
    std::uint32_t taken_ = 0;
    Cycle known_from_ = 0;
};

}  // namespace ochre::model
