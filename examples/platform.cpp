// A SystemC platform with the device in it: a CPU and the chip share RAM over a TLM-2.0 bus. The CPU has the chip
// fill a surface and copy it to RAM, sleeps until the interrupt, and reads a pixel back.
#include <tlm_utils/multi_passthrough_target_socket.h>

#include <cstdio>
#include <cstring>
#include <vector>

#include "model/device.hpp"
#include "spec/layout.hpp"

namespace {

namespace hw = ochre::hw;
using Payload = tlm::tlm_generic_payload;

// The address map. RAM starts at 0.
constexpr std::uint32_t kRing = 0x1000;
constexpr std::uint32_t kReadback = 0x2000;
constexpr std::uint32_t kRamBytes = 0x10000;
constexpr std::uint32_t kChipRegisters = 0x40000000;

constexpr std::uint32_t kOchre = 0xFF2277CC;

class Ram final : public sc_core::sc_module {
public:
    tlm_utils::simple_target_socket<Ram> port{"port"};

    explicit Ram(const sc_core::sc_module_name& name) : sc_module(name) {
        port.register_b_transport(this, &Ram::access);
    }

private:
    void access(Payload& payload, sc_core::sc_time& delay) {
        if (payload.get_address() + payload.get_data_length() > bytes_.size()) {
            return payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);  // The chip then faults.
        }
        unsigned char* cell = &bytes_[payload.get_address()];
        unsigned char* data = payload.get_data_ptr();
        std::memcpy(payload.is_read() ? data : cell, payload.is_read() ? cell : data, payload.get_data_length());
        delay += sc_core::sc_time(20, sc_core::SC_NS);
        payload.set_response_status(tlm::TLM_OK_RESPONSE);
    }

    std::vector<unsigned char> bytes_ = std::vector<unsigned char>(kRamBytes);
};

class Bus final : public sc_core::sc_module {
public:
    tlm_utils::multi_passthrough_target_socket<Bus> initiators{"initiators"};
    tlm_utils::simple_initiator_socket<Bus> ram{"ram"};
    tlm_utils::simple_initiator_socket<Bus> chip{"chip"};

    explicit Bus(const sc_core::sc_module_name& name) : sc_module(name) {
        initiators.register_b_transport(this, &Bus::route);
    }

private:
    static constexpr int kCpu = 0;  ///< It is bound first.

    void route(int initiator, Payload& payload, sc_core::sc_time& delay) {
        if (initiator != kCpu || payload.get_address() < kChipRegisters) return ram->b_transport(payload, delay);
        payload.set_address(payload.get_address() - kChipRegisters);
        chip->b_transport(payload, delay);
    }
};

class Cpu final : public sc_core::sc_module {
public:
    tlm_utils::simple_initiator_socket<Cpu> bus{"bus"};
    sc_core::sc_in<bool> interrupt{"interrupt"};
    std::uint32_t pixel = 0;

    explicit Cpu(const sc_core::sc_module_name& name) : sc_module(name) {
        SC_HAS_PROCESS(Cpu);
        SC_THREAD(run);
    }

private:
    void run() {
        store(kChipRegisters + hw::host::kRingBase, kRing);
        store(kChipRegisters + hw::host::kRingWords, 256);
        store(kChipRegisters + hw::host::kInterruptEnable, hw::host::InterruptStatus{true, true}.pack());

        set(hw::reg::kScissorMax, {hw::ScissorMax{16, 16}.pack()});
        set(hw::reg::kColorControl, {hw::ColorControl{.targets = 1}.pack(), 0xFFFFFFFF, hw::pitch_for(16, 2)});
        set(hw::reg::kFillColor, {kOchre, 0, 0});
        send({hw::packet::Sync{}.header()});
        send({hw::packet::Download{}.header(), 0, kReadback, hw::surface_bytes(16, 16, 2) / hw::kLineBytes});
        send({hw::packet::Fence{}.header(), 1});
        store(kChipRegisters + hw::host::kRingWrite, words_);

        while (!interrupt.read()) wait(interrupt.posedge_event());
        if (load(kChipRegisters + hw::host::kFenceDone) != 1) SC_REPORT_ERROR(name(), "the chip has faulted");
        pixel = load(kReadback + hw::pixel_offset(5, 9, hw::pitch_for(16, 2), 2));
        std::printf("pixel %08x at %s\n", pixel, sc_core::sc_time_stamp().to_string().c_str());
    }

    void send(const std::vector<std::uint32_t>& words) {
        for (const std::uint32_t word : words) store(kRing + 4 * words_++, word);
    }

    void set(std::uint32_t address, const std::vector<std::uint32_t>& values) {
        send({hw::packet::SetRegisters{address}.header(values.size())});
        send(values);
    }

    std::uint32_t load(std::uint32_t address) { return transfer(tlm::TLM_READ_COMMAND, address, 0); }
    void store(std::uint32_t address, std::uint32_t word) { transfer(tlm::TLM_WRITE_COMMAND, address, word); }

    std::uint32_t transfer(tlm::tlm_command command, std::uint32_t address, std::uint32_t word) {
        Payload payload;
        payload.set_command(command);
        payload.set_address(address);
        payload.set_data_ptr(reinterpret_cast<unsigned char*>(&word));
        payload.set_data_length(sizeof word);
        payload.set_streaming_width(sizeof word);
        sc_core::sc_time delay;
        bus->b_transport(payload, delay);
        if (!payload.is_response_ok()) SC_REPORT_ERROR(name(), payload.get_response_string().c_str());
        wait(delay);
        return word;
    }

    std::uint32_t words_ = 0;  ///< In the ring.
};

}  // namespace

int sc_main(int /*argc*/, char** /*argv*/) {
    ochre::model::Options options;
    options.config.core.clock_mhz = 250;
    ochre::model::Device chip("chip", options);
    Cpu cpu("cpu");
    Bus bus("bus");
    Ram ram("ram");
    sc_core::sc_signal<bool> interrupt("interrupt");

    cpu.bus.bind(bus.initiators);
    chip.host_memory.bind(bus.initiators);
    bus.ram.bind(ram.port);
    bus.chip.bind(chip.registers);
    chip.interrupt.bind(interrupt);
    cpu.interrupt.bind(interrupt);

    sc_core::sc_start();
    std::printf("the chip wrote %s pixels\n", std::to_string(chip.finish().pixels).c_str());
    return cpu.pixel == kOchre ? 0 : 1;
}
