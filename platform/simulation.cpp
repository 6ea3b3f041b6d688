#include "platform/simulation.hpp"

#include <fmt/core.h>

#include <cstring>

#include "model/common/mapped_pages.hpp"
#include "model/device.hpp"
#include "model/timing/core_clock.hpp"
#include "platform/host_processor.hpp"
#include "spec/interface.hpp"

#ifdef OCHRE_SANITIZE
#include <pthread.h>
#include <sanitizer/common_interface_defs.h>
#endif

namespace ochre::platform {
namespace {

constexpr std::size_t kSharedBytes = std::size_t{256} << 20;

/// SystemC 2.3.4 tells ASan that the caller's stack is empty when it returns to it. ASan would then leave that stack
/// poisoned after an exception, and report errors that are none.
void back_on_own_stack() {
#ifdef OCHRE_SANITIZE
    static thread_local const auto stack = [] {
        std::pair<void*, std::size_t> found;
        pthread_attr_t attributes;
        pthread_getattr_np(pthread_self(), &attributes);
        pthread_attr_getstack(&attributes, &found.first, &found.second);
        pthread_attr_destroy(&attributes);
        return found;
    }();
    void* frames = nullptr;
    __sanitizer_start_switch_fiber(&frames, stack.first, stack.second);
    __sanitizer_finish_switch_fiber(frames, nullptr, nullptr);
#endif
}

/// Until a process pauses it, or nothing is left to do.
void run_kernel() {
    sc_core::sc_start();
    back_on_own_stack();
}

}  // namespace

/// The device, the RAM that it can reach, and a host that lives outside the kernel.
class Simulation::Platform final : public sc_core::sc_module {
public:
    Platform(const sc_core::sc_module_name& name, const model::Options& options)
        : sc_module(name), device("ochre", options), clock(options.config.core.clock_mhz) {
        SC_HAS_PROCESS(Platform);
        ram.prefer_huge_pages();
        host_.bind(device.registers);
        device.host_memory.bind(ram_port_);
        device.interrupt.bind(interrupt_);
        ram_port_.register_b_transport(this, &Platform::access_ram);
        SC_METHOD(wake_host);
        sensitive << interrupt_;
        dont_initialize();
        SC_METHOD(ring_alarm);
        sensitive << alarm_;
        dont_initialize();
    }

    void run_until(model::Cycle cycle) {
        alarm_.notify(model::CoreClock::until(clock.start_of(cycle)));
        for (alarm_rang_ = false; !alarm_rang_;) {
            run_kernel();
        }
    }

    void access_register(tlm::tlm_command command, std::uint32_t address, std::uint32_t& value) {
        tlm::tlm_generic_payload payload;
        payload.set_command(command);
        payload.set_address(address);
        payload.set_data_ptr(reinterpret_cast<unsigned char*>(&value));
        payload.set_data_length(sizeof value);
        payload.set_streaming_width(sizeof value);
        sc_core::sc_time delay;
        host_->b_transport(payload, delay);
        if (!payload.is_response_ok()) {
            throw hw::DeviceError(fmt::format("the device has no register to {} at {:#x}",
                                              command == tlm::TLM_READ_COMMAND ? "read" : "write", address));
        }
    }

    model::MappedPages ram{kSharedBytes};
    model::Device device;
    model::CoreClock clock;

private:
    void access_ram(tlm::tlm_generic_payload& payload, sc_core::sc_time& /*delay*/) {
        const std::size_t length = payload.get_data_length();
        if (payload.get_address() + length > ram.bytes().size()) {
            return payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
        }
        std::byte* place = &ram.bytes()[payload.get_address()];
        if (payload.is_read()) {
            std::memcpy(payload.get_data_ptr(), place, length);
        } else {
            std::memcpy(place, payload.get_data_ptr(), length);
        }
        payload.set_response_status(tlm::TLM_OK_RESPONSE);
    }

    void wake_host() {
        if (interrupt_.read()) {
            sc_core::sc_pause();
        }
    }

    /// While an event is pending, the device waits to see what the host does.
    void ring_alarm() {
        alarm_rang_ = true;
        host_awake_.notify(sc_core::SC_ZERO_TIME);
        sc_core::sc_pause();
    }

    sc_core::sc_event alarm_;
    sc_core::sc_event host_awake_;
    bool alarm_rang_ = false;
    tlm_utils::simple_initiator_socket<Platform> host_{"host"};
    tlm_utils::simple_target_socket<Platform> ram_port_{"ram"};
    sc_core::sc_buffer<bool> interrupt_{"interrupt"};  // A buffer, so that a line that stays high is noticed again.
};

Simulation::Simulation(model::Options options) {
    if (options.mode == model::Mode::kTimed && HostProcessor::takes_time(options.config)) {
        processor_ = std::make_unique<HostProcessor>();
        options.extensions.push_back(processor_.get());
    }
    platform_ = std::make_unique<Platform>("platform", options);
    sc_core::sc_start(sc_core::SC_ZERO_TIME);
    back_on_own_stack();
}

Simulation::~Simulation() = default;

void Simulation::make_call() {
    if (processor_) {
        processor_->make_call();
    }
}

/// The host's work shows only when it next turns to the chip, so that is when its time passes.
void Simulation::catch_up() {
    const model::Cycle now = platform_->clock.cycle_at(sc_core::sc_time_stamp());
    if (const model::Cycle cycles = processor_ ? processor_->work(now) : 0; cycles != 0) {
        platform_->run_until(now + cycles);
    }
}

std::uint32_t Simulation::read_register(std::uint32_t address) {
    catch_up();
    std::uint32_t value = 0;
    platform_->access_register(tlm::TLM_READ_COMMAND, address, value);
    return value;
}

void Simulation::write_register(std::uint32_t address, std::uint32_t value) {
    if (processor_) {
        processor_->write_register(address, value);
    }
    catch_up();
    platform_->access_register(tlm::TLM_WRITE_COMMAND, address, value);
    // The work that these cut short still reports its frames and faults, even if the host never waits again.
    const bool resets = address == hw::host::kControl && hw::host::Control::unpack(value).reset;
    while ((resets || address == hw::host::kRingWords) && sc_core::sc_pending_activity()) {
        run_kernel();
    }
}

std::span<std::byte> Simulation::shared_memory() { return platform_->ram.bytes(); }

void Simulation::wait_for_interrupt() {
    while ((read_register(hw::host::kInterruptStatus) & read_register(hw::host::kInterruptEnable)) == 0) {
        if (!sc_core::sc_pending_activity()) {
            throw hw::DeviceError("the host waits for an interrupt, but the device has nothing left to do");
        }
        run_kernel();
    }
}

bool Simulation::tells_draws() const { return platform_->device.tells_draws(); }

model::Stats Simulation::finish() { return platform_->device.finish(); }

}  // namespace ochre::platform
