// The subordinate on the RTL's bus to device memory; or, with the model's arbiter, what moves the data of RTL clients.
//
// The chip's port is a register, which counts as the first place of the DRAM's queue. So the DRAM is booked at the
// arbiter's grant, and the request stays in that register until the queue has room for the next. Its data moves when
// it is first offered.
//
// With fast clears, the DRAM is booked when a request shows in the chip's clear table. Frames and the model's blocks
// read device memory directly, so that is given at once what the table clears or is about to write. But on the bus, the
// bytes that the table has flagged are junk.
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
               bool fast_clear, std::uint32_t clients, bool rtl_arbiter);

    /// The model's arbiter has granted an RTL client's request.
    void granted(std::uint32_t port, std::uint32_t line);

    /// Takes the request and the answer of cycle `now`, and sets the inputs of the next.
    void step(model::Cycle now) { rtl_arbiter_ ? step_dram(now) : step_clients(now); }

    /// The request in the clear table is known from the start of its cycle, as it is to the model's DRAM.
    void after_edge(model::Cycle cycle) {
        if (stale_ && !booked_) book(cycle);
    }

    /// For the model's ROP, whose requests have no data.
    void offer_clear_values();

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
    void write(std::uint32_t line, const std::uint32_t* words_and_enables);
    void clear(model::ClearRequest request, std::uint32_t value);
    void take_request(model::Cycle now);
    void book(model::Cycle now);
    void follow_table();
    bool rop_is_rtl() const { return (clients_ >> model::kDepthWritePort & 1) != 0; }

    const Pins& pins_;
    model::DeviceMemory memory_;
    model::MemoryPorts& ports_;
    model::Dram::Queue& dram_;
    Stalls& stalls_;
    std::uint32_t clients_;
    bool rtl_arbiter_;
    Subordinate driven_{false, false};               ///< In the present cycle.
    std::unique_ptr<model::ClearTable> stale_;       ///< What the DRAM lacks, if the RTL has a clear table.
    model::WorkQueue<model::Cycle> booked_answers_;  ///< Of the reads that are not yet on the bus.
    bool booked_ = false;  ///< A request has been booked, and is not yet in the port's register.
    model::Cycle booked_at_ = 0;
    model::Cycle stalled_until_ = 0;
    bool holds_read_ = false;  ///< The request has been seen, and is not yet taken.
    bool holds_write_ = false;
    model::WorkQueue<Answer> answers_;
};

}  // namespace ochre::cosim
