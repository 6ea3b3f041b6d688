#include "cosim/memory_port.hpp"

namespace ochre::cosim {

using model::Cycle;

MemoryPort::MemoryPort(const Pins& pins, model::DeviceMemory memory, model::TimedPipeline& pipeline, Stalls& stalls,
                       std::uint32_t clients, bool rtl_arbiter)
    : pins_(pins),
      memory_(memory),
      ports_(pipeline.ports()),
      dram_(pipeline.memory.dram()),
      stalls_(stalls),
      clients_(clients),
      rtl_arbiter_(rtl_arbiter) {}

void MemoryPort::read(Cycle answer, std::uint32_t port, std::uint32_t line) {
    answers_.push({answer, port, model::load<decltype(Answer::words)>(memory_.at(line * hw::kLineBytes))});
}

void MemoryPort::write(std::uint32_t line, const std::uint32_t* words, std::uint64_t enables) {
    const auto* bytes = reinterpret_cast<const std::byte*>(words);
    std::byte* stored = memory_.at(line * hw::kLineBytes);
    if (~enables == 0) {
        std::memcpy(stored, bytes, hw::kLineBytes);
        return;
    }
    for (std::uint64_t left = enables; left != 0; left &= left - 1) {
        stored[std::countr_zero(left)] = bytes[std::countr_zero(left)];
    }
}

void MemoryPort::granted(std::uint32_t port, std::uint32_t line) {
    if (ports_[port].writes) {
        const std::uint32_t* words = port == model::kDepthWritePort ? pins_.out.depth_write : pins_.out.color_write;
        write(line, words, model::load<std::uint64_t>(words + hw::kLineBytes / 4));
    } else {
        read(0, port, line);
    }
}

/// An answer's stamp is the cycle after the one in which its line is on the bus.
void MemoryPort::step_clients(Cycle now) {
    pins_.answers = 0;
    if (!answers_.empty()) {
        model::Link& link = ports_[answers_.front().port].answers;
        if (link.next_ready() <= now + 2) {
            link.pop(now + 2);
            std::ranges::copy(answers_.front().words, pins_.answer);
            pins_.answers = 1U << answers_.front().port;
            answers_.pop();
        }
    }
}

void MemoryPort::take_request(Cycle now) {
    const Manager request(pins_.out.memory);
    if (request.arvalid && !holds_read_) {
        read(std::max(booked_answer_, now) + stalls_.next(), 0, request.araddr / hw::kLineBytes);
    }
    // The model's ROP has written memory itself.
    if (request.awvalid && !holds_write_ && (clients_ >> model::kDepthWritePort & 1) != 0) {
        write(request.awaddr / hw::kLineBytes, pins_.out.memory_wdata, pins_.out.memory_wstrb);
    }
    holds_read_ = request.arvalid && !driven_.arready;
    holds_write_ = (request.awvalid && !driven_.awready) || (request.wvalid && !driven_.wready);
    driven_.bvalid = (request.awvalid || request.wvalid) && !holds_write_;
}

void MemoryPort::step_dram(Cycle now) {
    take_request(now);
    if (const std::uint32_t grant = pins_.out.dram_request; grant >> 27 != 0) {
        booked_answer_ = dram_.access(now, grant & 0x3FFFFFF, (grant >> 26 & 1) != 0);
        stalled_until_ = now + 1 + stalls_.next();
    }
    if (const std::uint32_t ports = pins_.out.answers & ~clients_; ports != 0) {
        ports_[std::countr_zero(ports)].answers.push(now);
    }
    driven_.arready = std::max(dram_.accepts_at(), stalled_until_) <= now + 1;
    driven_.awready = driven_.arready && stalls_.next() == 0;
    driven_.wready = driven_.arready && stalls_.next() == 0;
    driven_.rvalid = answers_.size() > (holds_read_ ? 1 : 0) && answers_.front().cycle <= now + 1;
    if (driven_.rvalid) {
        std::ranges::copy(answers_.front().words, pins_.answer);
        answers_.pop();
    }
    pins_.memory = driven_.pack();
}

}  // namespace ochre::cosim
