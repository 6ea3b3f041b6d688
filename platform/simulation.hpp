// The device on a small host platform, in this process.
#pragma once

#include <memory>

#include "model/common/options.hpp"
#include "spec/device_link.hpp"

namespace ochre::platform {

class HostProcessor;

/// SystemC elaborates once, so a process can make one of these, and must be running under sc_main. Simulated time
/// passes while the host waits for the chip, and for its own work if the `host` settings give that any time.
class Simulation final : public hw::DeviceLink {
public:
    explicit Simulation(model::Options options);
    ~Simulation() override;

    std::uint32_t read_register(std::uint32_t address) override;
    void write_register(std::uint32_t address, std::uint32_t value) override;
    std::span<std::byte> shared_memory() override;
    void wait_for_interrupt() override;

    /// The host's work is timed from the first of these on.
    void make_call();

    /// Whether an observer that wants them gets draws.
    bool tells_draws() const;

    /// Completes the waveform and returns the whole run's figures, work after the last swap included.
    model::Stats finish();

private:
    class Platform;

    void catch_up();

    std::unique_ptr<HostProcessor> processor_;  ///< Null if it is infinitely fast.
    std::unique_ptr<Platform> platform_;
};

}  // namespace ochre::platform
