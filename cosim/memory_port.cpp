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

void MemoryPort::write(std::uint32_t line, const std::uint32_t* words_and_enables) {
    const auto* bytes = reinterpret_cast<const std::byte*>(words_and_enables);
    const auto enables = model::load<std::uint64_t>(bytes + hw::kLineBytes);
    std::byte* stored = memory_.at(line * hw::kLineBytes);
    if (~enables == 0) {
        std::memcpy(stored, bytes, hw::kLineBytes);
        return;
    }
    for (std::uint64_t left = enables; left != 0; left &= left - 1) {
        stored[std::countr_zero(left)] = bytes[std::countr_zero(left)];
    }
}

void MemoryPort::answer() {
    std::ranges::copy(answers_.front().words, pins_.answer);
    pins_.answers = 1U << answers_.front().port;
    answers_.pop();
}

void MemoryPort::granted(std::uint32_t port, std::uint32_t line) {
    if (ports_[port].writes) {
        write(line, port == model::kDepthWritePort ? pins_.out.depth_write : pins_.out.color_write);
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
            answer();
        }
    }
}

void MemoryPort::step_dram(Cycle now) {
    if (const std::uint32_t request = pins_.out.dram_request; request >> 27 != 0) {
        const std::uint32_t line = request & 0x3FFFFFF;
        const bool writes = (request >> 26 & 1) != 0;
        const Cycle back = dram_.access(now, line, writes);
        if (!writes) {
            read(back + stalls_.next(), 0, line);
        } else if ((clients_ >> model::kDepthWritePort & 1) != 0) {  // The model's ROP has written memory itself.
            write(line, pins_.out.dram_write);
        }
        stalled_until_ = now + 1 + stalls_.next();
    }
    if (const std::uint32_t ports = pins_.out.answers & ~clients_; ports != 0) {
        ports_[std::countr_zero(ports)].answers.push(now);
    }
    pins_.dram_ready = std::max(dram_.accepts_at(), stalled_until_) <= now + 1 ? 1 : 0;
    pins_.answers = 0;
    if (!answers_.empty() && answers_.front().cycle <= now + 1) {
        answer();
    }
}

}  // namespace ochre::cosim
