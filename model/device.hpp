// The accelerator as a SystemC module with TLM-2.0 sockets.
#pragma once

#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <memory>
#include <systemc>
#include <tlm>

#include "model/common/options.hpp"

namespace ochre::model {

/// It has no clock input: it derives its time from core.clock_mhz. Registers, interrupt and host memory never show a
/// result before its cycle.
class Device final : public sc_core::sc_module {
public:
    /// The host registers: aligned 32-bit accesses, at addresses counted from 0. An annotated delay is waited for.
    tlm_utils::simple_target_socket<Device> registers{"registers"};

    /// Reads and writes host memory. The host_bus settings give the bus its timing, but see Options::platform_delays.
    tlm_utils::simple_initiator_socket<Device> host_memory{"host_memory"};

    sc_core::sc_out<bool> interrupt{"interrupt"};

    /// Throws std::invalid_argument if the options' config cannot be built, or the options conflict.
    Device(const sc_core::sc_module_name& name, const Options& options);
    ~Device() override;

    /// Whether Observer::draw is called at all: not in functional mode, nor when quads pass through an extension.
    bool tells_draws() const;

    /// Completes the waveform and returns the whole run's figures.
    Stats finish();

private:
    struct Inside;

    void access(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
    void work();
    void drive_interrupt();

    std::unique_ptr<Inside> inside_;
};

}  // namespace ochre::model
