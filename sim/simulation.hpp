// The device on a small host platform, in this process.
#pragma once

#include <memory>

#include "model/common/options.hpp"
#include "spec/device_link.hpp"

namespace ochre::sim {

/// SystemC elaborates once, so a process can make one of these, and must be running under sc_main. Simulated time
/// passes only inside wait_for_interrupt: the host is infinitely fast.
class Simulation final : public hw::DeviceLink {
public:
    explicit Simulation(const model::Options& options);
    ~Simulation() override;

    std::uint32_t read_register(std::uint32_t address) override;
    void write_register(std::uint32_t address, std::uint32_t value) override;
    std::span<std::byte> shared_memory() override;
    void wait_for_interrupt() override;

    /// Completes the waveform and returns the whole run's figures, work after the last swap included.
    model::Stats finish();

private:
    class Platform;
    std::unique_ptr<Platform> platform_;
};

}  // namespace ochre::sim
