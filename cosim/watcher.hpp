// Hears the transactions of a chip's model blocks, and changes nothing.
#pragma once

#include <bit>

#include "cosim/channels.hpp"

namespace ochre::cosim {

/// A bit for each channel.
using ChannelSet = std::uint32_t;

constexpr ChannelSet bit(std::uint32_t channel) { return 1U << channel; }

template <typename Visit>
void each(ChannelSet channels, Visit visit) {
    for (; channels != 0; channels &= channels - 1) visit(static_cast<Channel>(std::countr_zero(channels)));
}

/// The results inside the ROP are no streams.
inline constexpr ChannelSet kWatchable = bit(kLookups + 1) - 1;

class Watcher final : public extension::Extension {
public:
    Watcher(ChannelSet channels, Monitor monitor) : channels_(channels & kWatchable), monitor_(std::move(monitor)) {}

    void attach(extension::Backplane& chip) override {
        memory_ = chip.device_memory();
        each(channels_, [&](Channel channel) {
            chip.watch(info(channel).name, [this, channel](Cycle offered, Cycle taken, const Record& record) {
                monitor_(channel, channel == kLookups ? taken + 1 : offered, record);
            });
        });
    }

    std::span<const std::byte> device_memory() const { return memory_; }

private:
    ChannelSet channels_;
    Monitor monitor_;
    std::span<const std::byte> memory_;
};

}  // namespace ochre::cosim
