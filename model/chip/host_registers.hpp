// The registers as the host sees them. They answer at once, whatever the core is in the middle of: a write that
// concerns the core becomes an order for it, and the core's results show here when their cycle has come.
#pragma once

#include <deque>
#include <optional>

#include "model/cmdproc/decoder.hpp"
#include "model/common/observer.hpp"
#include "model/host_bus/host.hpp"

namespace ochre::model {

struct Order {
    enum class Kind : std::uint8_t { kReset, kRewind, kMoveRing, kDoorbell, kStall };

    Kind kind;
    Cycle cycle;
    RingRegisters ring;       ///< After the write.
    std::uint32_t value = 0;  ///< A doorbell's new words, or the value of inject_stall.
    HostRegisterWrite write;
};

/// What the core has done in a stretch of time, and where it stands at the end.
struct Results {
    std::vector<std::uint32_t> fences;
    FaultRecord fault;
    std::uint32_t ring_read = 0;
    bool busy = false;
};

class CommandChecker;

class HostRegisters {
public:
    HostRegisters(std::uint32_t memory_bytes, CommandChecker* checker)
        : memory_bytes_(memory_bytes), checker_(checker) {}

    /// Both fail if there is no register to read, or to write, at the address.
    std::optional<std::uint32_t> read(std::uint32_t address, Cycle cycle) const;
    bool write(std::uint32_t address, std::uint32_t value, Cycle cycle);

    /// Leaves out what the orders that are still waiting have overtaken.
    void show(const Results& results);

    bool interrupt() const { return (state_.interrupt_status & state_.interrupt_enable) != 0; }

    std::deque<Order> orders;

private:
    struct State {
        RingRegisters ring;
        std::uint32_t ring_read = 0;
        std::uint32_t fence_done = 0;
        std::uint32_t interrupt_status = 0;
        std::uint32_t interrupt_enable = 0;
        std::uint32_t interrupts_to_lose = 0;
        FaultRecord fault;
        bool busy = false;
    };

    void order(Order::Kind kind, HostRegisterWrite write, Cycle cycle, std::uint32_t value = 0);
    bool has_order(Order::Kind kind) const;
    void rewind(std::uint32_t words);
    void ring_doorbell(std::uint32_t value, Cycle cycle);
    void pass_fence(std::uint32_t value);

    std::uint32_t memory_bytes_;
    CommandChecker* checker_;
    State state_;
};

}  // namespace ochre::model
