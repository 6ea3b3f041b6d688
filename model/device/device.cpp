#include "model/device.hpp"

#include "model/device/chip.hpp"

namespace ochre::model {
namespace {

/// Observers run on the thread's stack.
constexpr std::size_t kStackBytes = std::size_t{8} << 20;

/// For a change to reach the interrupt line, and then whoever listens to it.
constexpr int kInterruptDeltas = 3;

}  // namespace

struct Device::Inside final : HostMemory {
    Inside(Device& owner, const Options& options)
        : device(owner), chip(options, *this), period(1.0 / options.config.core.clock_mhz, sc_core::SC_US) {}

    bool read(std::uint32_t address, std::span<std::uint32_t> words) override {
        return transfer(tlm::TLM_READ_COMMAND, address, words);
    }

    bool write(std::uint32_t address, std::span<const std::uint32_t> words) override {
        return transfer(tlm::TLM_WRITE_COMMAND, address, {const_cast<std::uint32_t*>(words.data()), words.size()});
    }

    bool transfer(tlm::tlm_command command, std::uint32_t address, std::span<std::uint32_t> words) {
        payload.set_command(command);
        payload.set_address(address);
        payload.set_data_ptr(reinterpret_cast<unsigned char*>(words.data()));
        payload.set_data_length(words.size_bytes());
        payload.set_streaming_width(words.size_bytes());
        payload.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
        sc_core::sc_time delay;
        device.host_memory->b_transport(payload, delay);
        return payload.is_response_ok();
    }

    Device& device;
    Chip chip;
    sc_core::sc_time period;
    sc_core::sc_event written;
    sc_core::sc_event changed;
    tlm::tlm_generic_payload payload;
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

Stats Device::finish() { return inside_->chip.finish(); }

void Device::drive_interrupt() { interrupt.write(inside_->chip.interrupt()); }

void Device::access(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    if (payload.get_data_length() != 4 || payload.get_streaming_width() < 4) {
        return payload.set_response_status(tlm::TLM_BURST_ERROR_RESPONSE);
    }
    if (payload.get_byte_enable_ptr() != nullptr) {
        return payload.set_response_status(tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE);
    }
    const Cycle cycle = (sc_core::sc_time_stamp() + delay).value() / inside_->period.value();
    const auto address = static_cast<std::uint32_t>(std::min<sc_dt::uint64>(payload.get_address(), 0xFFFFFFFF));
    bool exists = true;
    if (payload.is_write()) {
        exists = inside_->chip.write(address, load<std::uint32_t>(payload.get_data_ptr()), cycle);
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
        chip.run();
        const auto reached = sc_core::sc_time::from_value(chip.now() * inside_->period.value());
        wait(std::max(reached, sc_core::sc_time_stamp()) - sc_core::sc_time_stamp());
        if (chip.interrupt()) {
            inside_->changed.notify(sc_core::SC_ZERO_TIME);
            for (int i = 0; i < kInterruptDeltas; ++i) {
                wait(sc_core::SC_ZERO_TIME);
            }
        }
    }
}

}  // namespace ochre::model
