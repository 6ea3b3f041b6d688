// The subordinate on the RTL's bus to device memory; or, with the model's arbiter, what moves the data of RTL clients.
//
// The chip's port is a register, which counts as the first place of the DRAM's queue. So the DRAM is booked at the
// arbiter's grant, and the request stays in that register until the queue has room for the next. Its data moves when
// it is first offered.
#pragma once

#include "cosim/buses.hpp"
#include "cosim/harness.hpp"
#include "cosim/stalls.hpp"
#include "model/pipeline/timed_pipeline.hpp"

namespace ochre::cosim {

class MemoryPort {
public:
    /// `clients` has a bit for each port that the RTL drives.
    MemoryPort(const Pins& pins, model::DeviceMemory memory, model::TimedPipeline& pipeline, Stalls& stalls,
               std::uint32_t clients, bool rtl_arbiter);

    /// The model's arbiter has granted an RTL client's request.
    void granted(std::uint32_t port, std::uint32_t line);

    /// Takes the request and the answer of cycle `now`, and sets the inputs of the next.
    void step(model::Cycle now) { rtl_arbiter_ ? step_dram(now) : step_clients(now); }

private:
    struct Answer {
        model::Cycle cycle;
        std::uint32_t port;
        std::array<std::uint32_t, hw::kLineBytes / 4> words;
    };

    void step_dram(model::Cycle now);
    void step_clients(model::Cycle now);
    void read(model::Cycle answer, std::uint32_t port, std::uint32_t line);
    void write(std::uint32_t line, const std::uint32_t* words, std::uint64_t enables);
    void take_request(model::Cycle now);

    const Pins& pins_;
    model::DeviceMemory memory_;
    model::MemoryPorts& ports_;
    model::Dram& dram_;
    Stalls& stalls_;
    std::uint32_t clients_;
    bool rtl_arbiter_;
    Subordinate driven_{false, false};  ///< In the present cycle.
    model::Cycle booked_answer_ = 0;    ///< Of the last grant.
    model::Cycle stalled_until_ = 0;
    bool holds_read_ = false;  ///< The request has been seen, and is not yet taken.
    bool holds_write_ = false;
    model::WorkQueue<Answer> answers_;
};

}  // namespace ochre::cosim
