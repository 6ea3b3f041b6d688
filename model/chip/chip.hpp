// The chip behind its bus interface: the host's registers, and the core that obeys them.
#pragma once

#include <memory>

#include "model/chip/host_registers.hpp"
#include "model/common/options.hpp"
#include "model/host_bus/host.hpp"

namespace ochre::model {

class Core;

class Chip {
public:
    /// In timed mode, the blocks become children of the SystemC module under construction. Throws
    /// std::invalid_argument if the options conflict.
    Chip(const Options& options, Host& host);
    ~Chip();

    /// `cycle` is the host's time. Both fail if there is no register to read, or to write, at the address. They take no
    /// time, and may be called while `run` waits for the host; what a write leaves to do is done by `run`.
    std::optional<std::uint32_t> read(std::uint32_t address, Cycle cycle) const;
    bool post(std::uint32_t address, std::uint32_t value, Cycle cycle);

    /// For a host without time: posts a write `delay` after the chip's present cycle, and runs until it is obeyed.
    bool write(std::uint32_t address, std::uint32_t value, Cycle delay = 0);

    /// Works for at least a cycle, but not past a fence nor into cycle `until`. Then waits for the host to get there,
    /// and only then shows it the results.
    void run(Cycle until = std::numeric_limits<Cycle>::max());

    /// Whether `run` has anything to do.
    bool busy() const;
    bool interrupt() const { return registers_.interrupt(); }

    /// The cycles that have passed for the chip.
    Cycle now() const;

    bool tells_draws() const;
    Stats finish();

private:
    void obey();

    Host& host_;
    std::unique_ptr<Core> core_;
    HostRegisters registers_;
    bool platform_delays_;
    bool running_ = false;
};

}  // namespace ochre::model
