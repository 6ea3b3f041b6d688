// Lets Ctrl-C stop a GL call that goes on sending commands, as a huge glEvalMesh2 does for days.
#pragma once

#include "cli/interrupt.hpp"
#include "spec/device_link.hpp"
#include "spec/interface.hpp"

namespace ochre::cli {

class InterruptibleLink final : public hw::DeviceLink {
public:
    /// A DeviceError, since the driver lets only those through.
    struct Stopped : hw::DeviceError {
        Stopped() : DeviceError("interrupted") {}
    };

    explicit InterruptibleLink(hw::DeviceLink& device) : device_(device) {}

    std::uint32_t read_register(std::uint32_t address) override { return device_.read_register(address); }
    std::span<std::byte> shared_memory() override { return device_.shared_memory(); }
    void wait_for_interrupt() override { device_.wait_for_interrupt(); }

    void write_register(std::uint32_t address, std::uint32_t value) override {
        if (address == hw::host::kRingWrite && interrupted() && ++late_doorbells_ > kMostLateDoorbells) {
            throw Stopped();
        }
        device_.write_register(address, value);
    }

private:
    /// The driver rings at each quarter of its ring, so by then the frames from before the signal have ended.
    static constexpr int kMostLateDoorbells = 8;

    hw::DeviceLink& device_;
    int late_doorbells_ = 0;
};

}  // namespace ochre::cli
