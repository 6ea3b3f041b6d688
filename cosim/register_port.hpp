// The manager on the RTL's AXI4-Lite bus. It repeats the host's writes there, and reads the registers in turn.
//
// The host's own reads take no time, so the model's register file answers them. Another such file is kept here, and is
// told what the RTL's is told, in the same cycles. Every answer of the RTL, and its interrupt in every cycle, must be
// the same as that one's.
#pragma once

#include <deque>
#include <optional>

#include "cosim/buses.hpp"
#include "cosim/harness.hpp"
#include "cosim/stalls.hpp"
#include "model/chip/host_registers.hpp"

namespace ochre::cosim {

class RegisterPort {
public:
    /// What the rest of the chip tells its registers in one cycle.
    struct Events {
        bool idle = true;
        std::optional<std::uint32_t> fence;
        model::FaultRecord fault;
        std::uint32_t ring_read = 0;
    };

    /// Enough cycles to read every register.
    static constexpr model::Cycle kSweepCycles = 128;

    RegisterPort(const Pins& pins, std::uint32_t memory_bytes, Stalls& stalls)
        : pins_(pins), stalls_(stalls), expected_(memory_bytes, nullptr) {}

    /// See ChipBackplane::Twin.
    void host_writes(model::HostRegisterWrite write, std::optional<model::Cycle> cycle);
    void drained(model::Cycle cycle) { drained_.push_back(cycle); }

    /// Whether writes from before the first doorbell are left. Their steps come before cycle 0.
    bool sets_up() const;

    /// Checks the outputs of cycle `now`, and sets its inputs. Throws RtlError.
    void step(model::Cycle now, const Events& events);

    /// While the RTL waits to restart, whether the model's blocks are ready for that.
    std::optional<bool> may_restart(model::Cycle now) const;

    /// The RTL is in the cycle in which a reset clears it.
    bool clears() const { return clears_; }

    bool doorbell_waits() const;

    /// The model's core is past a reset or rewind that the RTL has yet to make.
    bool rewind_waits() const { return !drained_.empty(); }
    bool reset_waits() const { return resets_ != 0 && !drained_.empty(); }

private:
    struct Write {
        model::HostRegisterWrite write;
        model::Cycle cycle = 0;
        bool sets_up = false;
    };

    struct Read {
        std::uint32_t address;
        std::optional<std::uint32_t> value;
    };

    void take_response(const LiteSubordinate& bus, model::Cycle now);
    void show_events();
    std::uint8_t drive_write(const LiteSubordinate& bus, model::Cycle now);
    std::uint8_t drive_read(const LiteSubordinate& bus, model::Cycle now);

    const Pins& pins_;
    Stalls& stalls_;
    model::HostRegisters expected_;
    model::Results results_;
    Events events_;  ///< Of the cycle before.
    model::Cycle steps_ = 0;

    std::deque<Write> orders_;
    std::deque<model::HostRegisterWrite> others_;  ///< They take the cycles that the orders leave.
    std::deque<model::Cycle> drained_;
    bool started_ = false;
    std::uint32_t resets_ = 0;

    std::optional<Write> write_;   ///< From its offer to its response.
    model::Cycle address_at_ = 0;  ///< The step from which each half is offered; kNever once it is taken.
    model::Cycle value_at_ = 0;
    bool was_running_ = true;  ///< In the cycle before, neither draining nor restarting.
    bool restarted_ = false;
    bool clears_ = false;

    std::uint32_t next_address_ = 0;
    bool asks_ = false;
    std::optional<Read> read_;
};

}  // namespace ochre::cosim
