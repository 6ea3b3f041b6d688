// A device that only takes packets apart. It runs inside wait_for_interrupt and stops at each fence, so it is as slow
// as a chip can be, and a driver that overwrites what is still needed is caught.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "spec/device_link.hpp"
#include "spec/layout.hpp"

namespace ochre::test {

struct Packet {
    hw::Opcode opcode() const { return hw::opcode_of(header); }

    std::uint32_t header;
    std::vector<std::uint32_t> payload;
    bool indirect = false;
};

class MockDevice final : public hw::DeviceLink {
public:
    explicit MockDevice(std::uint32_t device_bytes = 16 << 20) : memory_(1 << 20) {
        registers[hw::host::kId] = hw::kChipId;
        registers[hw::host::kMemoryBytes] = device_bytes;
    }

    std::uint32_t read_register(std::uint32_t address) override { return registers[address]; }
    void write_register(std::uint32_t address, std::uint32_t value) override { registers[address] = value; }
    std::span<std::byte> shared_memory() override { return std::as_writable_bytes(std::span(memory_)); }

    void wait_for_interrupt() override {
        if (registers[hw::host::kStatus] != 0) return;
        do {
            packets.push_back(take([this] { return next_ring_word(); }));
            if (packets.back().opcode() == hw::Opcode::kCall) run_indirect(packets.back().payload);
        } while (packets.back().opcode() != hw::Opcode::kFence);
        registers[hw::host::kFenceDone] = packets.back().payload[0];
        least_backlog_words = std::min(least_backlog_words, (registers[hw::host::kRingWrite] - read_) % ring_words());
        ++waits;
    }

    std::vector<Packet> with(hw::Opcode opcode) const {
        std::vector<Packet> found;
        std::ranges::copy_if(packets, std::back_inserter(found), [=](const Packet& p) { return p.opcode() == opcode; });
        return found;
    }

    /// The addresses of all state register writes, in order.
    std::vector<std::uint32_t> written() const {
        std::vector<std::uint32_t> addresses;
        for (const Packet& packet : with(hw::Opcode::kSetRegisters)) {
            for (std::uint32_t i = 0; i < packet.payload.size(); ++i) {
                addresses.push_back(hw::packet::SetRegisters::unpack(packet.header).address + i);
            }
        }
        return addresses;
    }

    std::map<std::uint32_t, std::uint32_t> registers;
    std::vector<Packet> packets;
    std::uint32_t waits = 0;
    std::uint32_t least_backlog_words = ~0U;  ///< Still in the ring when the host resumed.

private:
    std::uint32_t ring_words() { return registers[hw::host::kRingWords]; }

    std::uint32_t next_ring_word() {
        if (read_ == registers[hw::host::kRingWrite]) throw hw::DeviceError("the ring ran empty before a fence");
        const std::uint32_t word = memory_[read_];
        read_ = (read_ + 1) % ring_words();
        return word;
    }

    template <class Next>
    static Packet take(Next next) {
        Packet packet{next()};
        packet.payload.resize(hw::payload_words_of(packet.header));
        std::ranges::generate(packet.payload, next);
        return packet;
    }

    void run_indirect(const std::vector<std::uint32_t>& call) {
        std::uint32_t at = call[0] / 4;
        for (const std::uint32_t end = at + call[1]; at < end;) {
            packets.push_back(take([&] { return memory_.at(at++); }));
            packets.back().indirect = true;
        }
    }

    std::vector<std::uint32_t> memory_;
    std::uint32_t read_ = 0;
};

}  // namespace ochre::test
