#include "model/chip/host_registers.hpp"

#include <algorithm>

#include "model/check/command_checker.hpp"

namespace ochre::model {

using Kind = Order::Kind;

std::optional<std::uint32_t> HostRegisters::read(std::uint32_t address, Cycle cycle) const {
    switch (address) {
        case hw::host::kId:
            return hw::kChipId;
        case hw::host::kMemoryBytes:
            return memory_bytes_;
        case hw::host::kStatus:
            return hw::host::Status{state_.busy, state_.fault.code}.pack();
        case hw::host::kRingBase:
            return state_.ring.base;
        case hw::host::kRingWords:
            return state_.ring.words;
        case hw::host::kRingWrite:
            return state_.ring.write;
        case hw::host::kRingRead:
            return state_.ring_read;
        case hw::host::kFenceDone:
            return state_.fence_done;
        case hw::host::kInterruptStatus:
            return state_.interrupt_status;
        case hw::host::kInterruptEnable:
            return state_.interrupt_enable;
        case hw::host::kFaultAddress:
            return state_.fault.address;
        case hw::host::kCyclesLow:
            return static_cast<std::uint32_t>(cycle);
        case hw::host::kCyclesHigh:
            return static_cast<std::uint32_t>(cycle >> 32);
        default:
            return std::nullopt;
    }
}

bool HostRegisters::write(std::uint32_t address, std::uint32_t value, Cycle cycle) {
    if (checker_ != nullptr) {
        checker_->host_writes(address, value, state_.ring);
    }
    switch (address) {
        case hw::host::kControl:
            if (hw::host::Control::unpack(value).reset) {
                state_ = {};
                rewind(0);
                order(Kind::kReset, {address, value}, cycle);
            }
            return true;
        case hw::host::kRingBase:
            state_.ring.base = value & ~(hw::kLineBytes - 1);
            order(Kind::kMoveRing, {address, value}, cycle);
            return true;
        case hw::host::kRingWords:
            rewind(ring_words_for(value));
            order(Kind::kRewind, {address, value}, cycle);
            return true;
        case hw::host::kRingWrite:
            if (state_.ring.words != 0) {
                ring_doorbell(value, cycle);
            }
            return true;
        case hw::host::kInterruptStatus:
            state_.interrupt_status &= ~value;
            return true;
        case hw::host::kInterruptEnable:
            state_.interrupt_enable = hw::host::InterruptStatus::unpack(value).pack();
            return true;
        case hw::host::kInjectStall:
            order(Kind::kStall, {address, value}, cycle, value);
            return true;
        case hw::host::kInjectLostInterrupts:
            state_.interrupts_to_lose = value;
            return true;
        default:
            return false;
    }
}

void HostRegisters::order(Kind kind, HostRegisterWrite write, Cycle cycle, std::uint32_t value) {
    orders.push_back({kind, cycle, state_.ring, value, write});
}

bool HostRegisters::has_order(Kind kind) const { return std::ranges::find(orders, kind, &Order::kind) != orders.end(); }

void HostRegisters::rewind(std::uint32_t words) {
    state_.ring.words = words;
    state_.ring.write = state_.ring_read = 0;
    if (checker_ != nullptr) {
        checker_->restart();
    }
}

void HostRegisters::ring_doorbell(std::uint32_t value, Cycle cycle) {
    RingRegisters& ring = state_.ring;
    const std::uint32_t new_words = (value - ring.write) & (ring.words - 1);
    ring.write = value & (ring.words - 1);
    if (checker_ != nullptr) {
        checker_->doorbell(ring, new_words, state_.ring_read);
    }
    state_.busy = state_.fault.code == hw::Fault::kNone;
    order(Kind::kDoorbell, {hw::host::kRingWrite, value}, cycle, new_words);
}

void HostRegisters::pass_fence(std::uint32_t value) {
    state_.fence_done = value;
    if (state_.interrupts_to_lose != 0) {
        --state_.interrupts_to_lose;
    } else {
        state_.interrupt_status |= hw::host::InterruptStatus{.fence = true}.pack();
    }
}

void HostRegisters::show(const Results& results) {
    if (has_order(Kind::kReset)) {
        return;
    }
    std::ranges::for_each(results.fences, [this](std::uint32_t value) { pass_fence(value); });
    if (state_.fault.code != results.fault.code) {
        state_.fault = results.fault;
        state_.interrupt_status |= hw::host::InterruptStatus{.fault = true}.pack();
    }
    state_.busy = results.busy || (state_.fault.code == hw::Fault::kNone && has_order(Kind::kDoorbell));
    if (has_order(Kind::kRewind)) {
        return;
    }
    state_.ring_read = results.ring_read;
    for (std::size_t i = 0; checker_ != nullptr && i < results.fences.size(); ++i) {
        checker_->fence_passed(results.fences[i]);
    }
}

}  // namespace ochre::model
