// The accelerator as a SystemC module with TLM-2.0 sockets.
#pragma once

#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <memory>
#include <systemc>
#include <tlm>

#include "model/common/options.hpp"

namespace ochre::model {

/// It has no clock input: it derives its time from core.clock_mhz, and runs at most 4096 cycles ahead of the kernel.
class Device final : public sc_core::sc_module {
public:
    /// The host registers: aligned 32-bit accesses, at addresses counted from 0.
    tlm_utils::simple_target_socket<Device> registers{"registers"};

    /// Reads and writes host memory. Their delays are ignored: the host_bus settings give the bus its timing.
    tlm_utils::simple_initiator_socket<Device> host_memory{"host_memory"};

    sc_core::sc_out<bool> interrupt{"interrupt"};

    /// Throws std::invalid_argument if the options' config cannot be built.
    Device(const sc_core::sc_module_name& name, const Options& options);
    ~Device() override;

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
