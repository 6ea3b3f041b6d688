// Joins the RTL's arbiter, or its clients, to the DRAM and to the contents of device memory. Data moves at the grant.
#pragma once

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
    void write(std::uint32_t line, const std::uint32_t* words_and_enables);
    void answer();

    const Pins& pins_;
    model::DeviceMemory memory_;
    model::MemoryPorts& ports_;
    model::Dram& dram_;
    Stalls& stalls_;
    std::uint32_t clients_;
    bool rtl_arbiter_;
    model::Cycle stalled_until_ = 0;
    model::WorkQueue<Answer> answers_;
};

}  // namespace ochre::cosim
