// Puts an ordinary clocked SystemC module, with valid/ready ports, between two streams of the chip.
#pragma once

#include <ostream>
#include <string>
#include <systemc>

#include "model/extension.hpp"

namespace ochre::extension {

// What sc_signal asks of its type.
inline std::ostream& operator<<(std::ostream& out, const Token& token) {
    for (const std::uint32_t value : token.values) out << value << ' ';
    return out;
}

inline void sc_trace(sc_core::sc_trace_file* file, const Token& token, const std::string& name) {
    for (std::size_t i = 0; i < token.values.size(); ++i) sc_core::sc_trace(file, token[i], name + std::to_string(i));
}

/// The wires that the module binds its ports to. A token moves at a rising edge that finds valid and ready high.
/// Inputs change at the falling edge. The clock runs in the platform's time, and stops while the chip is idle.
class ClockedStage {
public:
    sc_core::sc_signal<bool> clock;
    sc_core::sc_signal<bool> reset;  ///< High at the first rising edge, and at the first after each reset of the chip.
    sc_core::sc_signal<bool> in_valid;
    sc_core::sc_signal<bool> in_ready;  ///< Driven by the module, as are out_valid and out_token.
    sc_core::sc_signal<Token> in_token;
    sc_core::sc_signal<bool> out_valid;
    sc_core::sc_signal<bool> out_ready;
    sc_core::sc_signal<Token> out_token;
    sc_core::sc_signal<bool> working;  ///< The module may raise it in the further cycles that a token takes.

    /// Adds the stage `name` to the block. It is busy while it takes a token or is `working`, and otherwise blocked
    /// while a token waits at its input or output.
    ClockedStage(Backplane& chip, Streams streams, const std::string& block, const std::string& name)
        : chip_(chip), streams_(streams), block_(block), stage_(chip.add_stage(block, name)) {
        show("in_valid", in_valid, 1);
        show("in_ready", in_ready, 1);
        show("out_valid", out_valid, 1);
        show("out_ready", out_ready, 1);
    }

    /// Adds a signal of the module to the waveform, as it is at the end of each cycle.
    template <typename Value>
    void show(std::string_view name, const sc_core::sc_signal_in_if<Value>& signal, std::uint32_t bits) {
        shown_.push_back({chip_.add_signal(block_, name, bits), [&signal] { return std::uint64_t(signal.read()); }});
    }

    /// For Extension::reset.
    void request_reset() { resets_ = true; }

    /// For Extension::clock.
    void run_cycle(Cycle now) {
        chip_.wait_for_middle(now);
        const Token* offered = resets_ ? nullptr : streams_.in.front(now);
        const bool room = !resets_ && streams_.out.has_room(now);
        clock.write(false);
        reset.write(resets_);
        in_valid.write(offered != nullptr);
        if (offered != nullptr) in_token.write(*offered);
        out_ready.write(room);
        resets_ = false;

        chip_.wait_for_end(now);
        const bool takes = offered != nullptr && in_ready.read();
        if (takes) streams_.in.take(now);
        if (room && out_valid.read()) streams_.out.send(now, out_token.read());
        if (takes || working.read()) {
            stage_.busy(now, 1);
        } else if (offered != nullptr || (out_valid.read() && !room)) {
            stage_.blocked(now, 1);
        }
        for (const Shown& shown : shown_) shown.signal.set(now, shown.read());
        took_last_ = takes;
        clock.write(true);
    }

    /// For Extension::idle, given what the module says of itself. It has not seen the last edge yet.
    bool idle(bool module_is_empty) const { return module_is_empty && !took_last_; }

private:
    struct Shown {
        Signal& signal;
        std::function<std::uint64_t()> read;
    };

    Backplane& chip_;
    Streams streams_;
    std::string block_;
    Stage& stage_;
    std::vector<Shown> shown_;
    bool resets_ = true;
    bool took_last_ = false;
};

}  // namespace ochre::extension
