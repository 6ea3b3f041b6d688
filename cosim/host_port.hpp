// Joins the RTL command processor to the host bus and host memory.
#pragma once

#include "cosim/harness.hpp"
#include "cosim/stalls.hpp"
#include "model/host_bus/timed_host_bus.hpp"
#include "model/tokens/work_queue.hpp"

namespace ochre::cosim {

class HostPort {
public:
    HostPort(const Pins& pins, model::Host& host, model::TimedHostBus& bus, Stalls& stalls)
        : pins_(pins), host_(host), bus_(bus), stalls_(stalls) {}

    /// Takes the requests of cycle `now`, and sets the inputs of the next.
    void step(model::Cycle now) {
        if (pins_.out.host_read >> 37 != 0) read(now);
        if (pins_.out.host_write >> 32 != 0) {
            const auto address = static_cast<std::uint32_t>(pins_.out.host_write);
            refused_ = !host_.write_at(now, address, {pins_.out.host_line, kWords}).accepted;
            written_at_ = bus_.write(now, kWords) + stalls_.next();
        }
        pins_.host_reply = written_at_ == now + 1 ? (refused_ ? kWritten | kRefused : kWritten) : 0;
        if (!bursts_.empty() && bursts_.front().arrives <= now + 1) {
            std::ranges::copy(bursts_.front().words, pins_.host_burst);
            pins_.host_reply |= kBurst;
            bursts_.pop();
        }
    }

private:
    static constexpr std::uint32_t kWords = model::structure::kBurstWords;
    static constexpr std::uint8_t kBurst = 1;
    static constexpr std::uint8_t kWritten = 2;
    static constexpr std::uint8_t kRefused = 4;

    struct Burst {
        model::Cycle arrives;
        std::array<std::uint32_t, kWords + 1> words;  ///< The last has a bit for each that was refused.
    };

    void read(model::Cycle now) {
        const auto address = static_cast<std::uint32_t>(pins_.out.host_read);
        const std::uint32_t first = address / 4 % kWords;
        const std::uint32_t count = std::min<std::uint32_t>(pins_.out.host_read >> 32 & 31, kWords - first);
        Burst burst{bus_.read(now, address, count) + stalls_.next(), {}};
        if (!host_.read(address, {&burst.words[first], count})) {
            for (std::uint32_t i = 0; i < count; ++i) {
                burst.words[kWords] |=
                    host_.read(address + 4 * i, {&burst.words[first + i], 1}) ? 0 : 1U << (first + i);
            }
        }
        bursts_.push(burst);
    }

    const Pins& pins_;
    model::Host& host_;
    model::TimedHostBus& bus_;
    Stalls& stalls_;
    model::WorkQueue<Burst> bursts_;
    model::Cycle written_at_ = model::kNever;
    bool refused_ = false;
};

}  // namespace ochre::cosim
