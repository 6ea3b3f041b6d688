#include "model/device.hpp"

#include "model/chip/chip.hpp"
#include "model/tlm/tlm_host.hpp"

namespace ochre::model {
namespace {

/// Observers run on the thread's stack.
constexpr std::size_t kStackBytes = std::size_t{8} << 20;

/// For a change to reach the interrupt line, and then whoever listens to it.
constexpr int kSettlingDeltas = 3;

}  // namespace

struct Device::Inside {
    Inside(Device& device, const Options& options)
        : clock(options.config.core.clock_mhz),
          host(device.host_memory, clock, options.platform_delays),
          chip(options, host) {}

    /// The chip may work ahead for as long as nothing else in the platform can happen, or the platform permits.
    Cycle horizon() const {
        const sc_core::sc_time ahead =
            std::max(sc_core::sc_time_to_pending_activity(), tlm::tlm_global_quantum::instance().get());
        return clock.cycle_at(sc_core::sc_time_stamp() + ahead);
    }

    CoreClock clock;
    TlmHost host;
    Chip chip;
    sc_core::sc_event written;
    sc_core::sc_event changed;
};

Device::Device(const sc_core::sc_module_name& name, const Options& options)
    : sc_module(name), inside_(std::make_unique<Inside>(*this, options)) {
    SC_HAS_PROCESS(Device);
    registers.register_b_transport(this, &Device::access);
    SC_THREAD(work);
    set_stack_size(kStackBytes);
    SC_METHOD(drive_interrupt);
    sensitive << inside_->changed;
}

Device::~Device() = default;

bool Device::tells_draws() const { return inside_->chip.tells_draws(); }

Stats Device::finish() { return inside_->chip.finish(); }

void Device::drive_interrupt() { interrupt.write(inside_->chip.interrupt()); }

void Device::access(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    if (payload.get_data_length() != 4 || payload.get_streaming_width() < 4) {
        return payload.set_response_status(tlm::TLM_BURST_ERROR_RESPONSE);
    }
    if (payload.get_byte_enable_ptr() != nullptr) {
        return payload.set_response_status(tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE);
    }
    if (delay != sc_core::SC_ZERO_TIME && in_thread_process()) {
        sc_core::wait(std::exchange(delay, sc_core::SC_ZERO_TIME));
    }
    const Cycle cycle = inside_->clock.cycle_at(sc_core::sc_time_stamp() + delay);
    const auto address = static_cast<std::uint32_t>(std::min<sc_dt::uint64>(payload.get_address(), 0xFFFFFFFF));
    bool exists = true;
    if (payload.is_write()) {
        exists = inside_->chip.post(address, load<std::uint32_t>(payload.get_data_ptr()), cycle);
        inside_->written.notify(sc_core::SC_ZERO_TIME);
        inside_->changed.notify(sc_core::SC_ZERO_TIME);
    } else if (payload.is_read()) {
        const std::optional<std::uint32_t> value = inside_->chip.read(address, cycle);
        exists = value.has_value();
        store(payload.get_data_ptr(), value.value_or(0));
    }
    payload.set_response_status(exists ? tlm::TLM_OK_RESPONSE : tlm::TLM_ADDRESS_ERROR_RESPONSE);
}

void Device::work() {
    Chip& chip = inside_->chip;
    while (true) {
        while (!chip.busy()) {
            wait(inside_->written);
        }
        // What the rest of the platform does at this very time comes first.
        for (int i = 0; i < kSettlingDeltas && sc_core::sc_pending_activity_at_current_time(); ++i) {
            wait(sc_core::SC_ZERO_TIME);
        }
        chip.run(inside_->horizon());
        if (chip.interrupt()) {
            inside_->changed.notify(sc_core::SC_ZERO_TIME);
            for (int i = 0; i < kSettlingDeltas; ++i) {
                wait(sc_core::SC_ZERO_TIME);
            }
        }
    }
}

}  // namespace ochre::model
