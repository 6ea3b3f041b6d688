// The host behind a TLM-2.0 initiator socket, in the time of the SystemC kernel.
#pragma once

#include <tlm>

#include "model/host_bus/host.hpp"
#include "model/timing/core_clock.hpp"

namespace ochre::model {

class TlmHost final : public Host {
public:
    using Socket = sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>;

    TlmHost(Socket& socket, CoreClock clock, bool takes_delays)
        : socket_(socket), clock_(clock), takes_delays_(takes_delays) {}

    bool read(std::uint32_t address, std::span<std::uint32_t> words) override;
    bool write(std::uint32_t address, std::span<const std::uint32_t> words) override;
    void wait_until(Cycle cycle) override;
    Written write_at(Cycle cycle, std::uint32_t address, std::span<const std::uint32_t> words) override;
    Cycle read_at(Cycle cycle, std::uint32_t address, std::uint32_t words) override;
    HostMemory& backdoor() override { return backdoor_; }

private:
    /// Reads by debug transport, where the platform has it.
    struct Backdoor final : HostMemory {
        explicit Backdoor(TlmHost& owner) : host(owner) {}
        bool read(std::uint32_t address, std::span<std::uint32_t> words) override;
        bool write(std::uint32_t address, std::span<const std::uint32_t> words) override {
            return host.write(address, words);
        }

        TlmHost& host;
    };

    bool transport(tlm::tlm_command command, std::uint32_t address, std::span<const std::uint32_t> words,
                   sc_core::sc_time& delay);
    Cycle first_cycle_from(const sc_core::sc_time& delay) const;

    Socket& socket_;
    CoreClock clock_;
    bool takes_delays_;
    Backdoor backdoor_{*this};
};

}  // namespace ochre::model
