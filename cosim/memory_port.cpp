#include "cosim/memory_port.hpp"

#include "model/tokens/records.hpp"

namespace ochre::cosim {

using model::Cycle;

namespace {

// Of the harness's dram_request_o, above the line.
constexpr std::uint32_t kWrites = 1U << model::kLineBits;
constexpr std::uint32_t kValid = kWrites << 1;
constexpr std::uint32_t kClears = kValid << 1;
constexpr std::uint32_t kPortIsReady = kClears << 1;
constexpr std::uint32_t kTakesAnswer = kPortIsReady << 1;

void spoil(std::byte* line, model::Planes planes) {
    for (std::uint32_t i = 0; i < hw::kLineBytes && planes != model::kNoPlane; i += 4) {
        model::store(line + i, model::load<std::uint32_t>(line + i) ^ model::bits_of(planes));
    }
}

}  // namespace

MemoryPort::MemoryPort(const Pins& pins, model::DeviceMemory memory, model::TimedPipeline& pipeline, Stalls& stalls,
                       bool fast_clear, std::uint32_t clients, bool rtl_arbiter)
    : pins_(pins),
      memory_(memory),
      ports_(pipeline.ports()),
      dram_(pipeline.first_pipe().memory.dram()),
      stalls_(stalls),
      clients_(clients),
      rtl_arbiter_(rtl_arbiter),
      stale_(fast_clear && rtl_arbiter ? std::make_unique<model::ClearTable>(memory.size()) : nullptr) {}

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

void MemoryPort::write(std::uint32_t line, const std::uint32_t* words_and_enables) {
    write(line, words_and_enables, model::load<std::uint64_t>(words_and_enables + hw::kLineBytes / 4));
}

void MemoryPort::clear(model::ClearRequest request, std::uint32_t value) {
    for (std::uint32_t offset = 0; offset < hw::kBlockBytes; offset += hw::kLineBytes) {
        model::overwrite_line(memory_.at(request.block * hw::kBlockBytes + offset), model::bits_of(request.planes),
                              value);
    }
}

void MemoryPort::offer_clear_values() {
    pins_.clear_values =
        std::uint64_t{ports_[model::kColorWritePort].clear_value} << 32 | ports_[model::kDepthWritePort].clear_value;
}

void MemoryPort::granted(std::uint32_t port, std::uint32_t line) {
    const std::uint32_t* data = port == model::kDepthWritePort ? pins_.out.depth_write : pins_.out.color_write;
    if (!ports_[port].writes) {
        read(0, port, line);
    } else if (const auto request = model::ClearRequest::of(line)) {
        clear(*request, data[0]);
    } else {
        write(line, data);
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
        const std::uint32_t line = request.araddr / hw::kLineBytes;
        read(std::max(booked_answers_.front(), now) + stalls_.next(), 0, line);
        booked_answers_.pop();
        if (stale_) spoil(reinterpret_cast<std::byte*>(answers_.back().words.data()), stale_->access(line, false));
    }
    if (request.awvalid && !holds_write_) {
        const std::uint32_t line = request.awaddr / hw::kLineBytes;
        const model::Planes stale = stale_ ? stale_->access(line, true) : model::kNoPlane;
        if (rop_is_rtl()) {  // The model's has written memory itself.
            spoil(memory_.at(request.awaddr), stale);
            write(line, pins_.out.memory_wdata, pins_.out.memory_wstrb);
        }
    }
    holds_read_ = request.arvalid && !driven_.arready;
    holds_write_ = (request.awvalid && !driven_.awready) || (request.wvalid && !driven_.wready);
    driven_.bvalid = (request.awvalid || request.wvalid) && !holds_write_;
}

/// The request that the memory block shows in cycle `now`, if there is one.
void MemoryPort::book(Cycle now) {
    const std::uint32_t request = pins_.out.dram_request;
    if ((request & kValid) == 0) return;
    booked_ = true;
    booked_at_ = stale_ ? std::max({now, dram_.accepts_at(), stalled_until_}) : now;
    const Cycle answer = dram_.access(booked_at_, request % kWrites, (request & kWrites) != 0);
    if ((request & kWrites) == 0) booked_answers_.push(answer);
    stalled_until_ = booked_at_ + 1 + stalls_.next();
}

void MemoryPort::follow_table() {
    const std::uint32_t request = pins_.out.dram_request;
    if (const auto asked = (request & kClears) != 0 ? model::ClearRequest::of(request % kWrites) : std::nullopt) {
        stale_->set(*asked);
        if (rop_is_rtl()) clear(*asked, pins_.out.dram_write[0]);
    } else if ((request & kValid) != 0 && (request & kWrites) != 0 && rop_is_rtl()) {
        write(request % kWrites, pins_.out.dram_write);
    }
}

void MemoryPort::step_dram(Cycle now) {
    take_request(now);
    stale_ ? follow_table() : book(now);
    booked_ = booked_ && (pins_.out.dram_request & kPortIsReady) == 0;
    if (const std::uint32_t ports = pins_.out.answers & ~clients_; ports != 0) {
        ports_[std::countr_zero(ports)].answers.push(now);
    }
    driven_.arready = (booked_ ? booked_at_ : std::max(dram_.accepts_at(), stalled_until_)) <= now + 1;
    driven_.awready = driven_.arready && stalls_.next() == 0;
    driven_.wready = driven_.arready && stalls_.next() == 0;
    if (driven_.rvalid && (pins_.out.dram_request & kTakesAnswer) != 0) answers_.pop();
    driven_.rvalid = answers_.size() > (holds_read_ ? 1 : 0) && answers_.front().cycle <= now + 1;
    if (driven_.rvalid) std::ranges::copy(answers_.front().words, pins_.answer);
    pins_.memory = driven_.pack();
}

}  // namespace ochre::cosim
