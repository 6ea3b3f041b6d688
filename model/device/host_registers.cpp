// The registers that the host reads and writes.
#include "model/check/checkers.hpp"
#include "model/device/chip.hpp"
#include "model/device/splice.hpp"
#include "model/device/timed_pipeline.hpp"
#include "spec/tables.hpp"

namespace ochre::model {

bool Chip::cmdproc_is_replaced() const { return options_.splice != nullptr && options_.splice->ring_read(); }

std::uint32_t Chip::ring_read() const {
    if (!timed_) {
        return datapath_->decoder().ring_read();
    }
    const auto replaced = options_.splice != nullptr ? options_.splice->ring_read() : std::nullopt;
    return replaced.value_or(pipeline_->cmdproc.ring_position()) & (ring_.words - 1);
}

std::optional<std::uint32_t> Chip::read(std::uint32_t address, Cycle cycle) const {
    switch (address) {
        case hw::host::kId:
            return hw::kChipId;
        case hw::host::kMemoryBytes:
            return options_.config.memory.size_mib << 20;
        case hw::host::kStatus:
            return hw::host::Status{busy_, fault_.code}.pack();
        case hw::host::kRingBase:
            return ring_.base;
        case hw::host::kRingWords:
            return ring_.words;
        case hw::host::kRingWrite:
            return ring_.write;
        case hw::host::kRingRead:
            return ring_read();
        case hw::host::kFenceDone:
            return fence_done_;
        case hw::host::kInterruptStatus:
            return interrupt_status_;
        case hw::host::kInterruptEnable:
            return interrupt_enable_;
        case hw::host::kFaultAddress:
            return fault_.address;
        case hw::host::kCyclesLow:
        case hw::host::kCyclesHigh:
            return static_cast<std::uint32_t>((timed_ ? cycle : 0) >> (address == hw::host::kCyclesLow ? 0 : 32));
        default:
            return std::nullopt;
    }
}

bool Chip::write(std::uint32_t address, std::uint32_t value, Cycle cycle) {
    if (checkers_) {
        checkers_->commands.host_writes(address, value, ring_);
    }
    switch (address) {
        case hw::host::kControl:
            if (hw::host::Control::unpack(value).reset) {
                reset(cycle);
            }
            return true;
        case hw::host::kRingBase:
            ring_.base = value & ~(hw::kLineBytes - 1);
            return true;
        case hw::host::kRingWords:
            restart_ring(ring_words_for(value), cycle);
            return true;
        case hw::host::kRingWrite:
            if (ring_.words != 0) {
                const std::uint32_t new_words = (value - ring_.write) & (ring_.words - 1);
                ring_.write = value & (ring_.words - 1);
                if (checkers_) {
                    checkers_->commands.doorbell(ring_, new_words, read(hw::host::kRingRead, cycle).value_or(0));
                }
                busy_ = fault_.code == hw::Fault::kNone;
                if (timed_) {
                    watchdog_.restart(std::max({watchdog_.last_progress(), cycle, now_}));
                    cmdproc_is_replaced() ? options_.splice->doorbell(std::max(cycle, now_))
                                          : pipeline_->cmdproc.doorbell(new_words, std::max(cycle, now_));
                }
            }
            return true;
        case hw::host::kInterruptStatus:
            interrupt_status_ &= ~value;
            return true;
        case hw::host::kInterruptEnable:
            interrupt_enable_ = hw::host::InterruptStatus::unpack(value).pack();
            return true;
        case hw::host::kInjectStall:
            return inject(hw::host::InjectStall::unpack(value));
        case hw::host::kInjectLostInterrupts:
            interrupts_to_lose_ = value;
            return true;
        default:
            return false;
    }
}

bool Chip::inject(hw::host::InjectStall stall) {
    const auto number = static_cast<std::size_t>(stall.block);
    if (!timed_ || number >= hw::tables::kStalledBlockNames.size()) {
        return false;
    }
    const std::string_view block = hw::tables::kStalledBlockNames[number];
    return stall.hang ? pipeline_->scheduler.freeze(block) : pipeline_->scheduler.stall(block, stall.cycles);
}

}  // namespace ochre::model
