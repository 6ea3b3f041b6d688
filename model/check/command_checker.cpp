#include "model/check/command_checker.hpp"

#include <fmt/core.h>

#include <utility>

namespace ochre::model {

void CommandChecker::host_writes(std::uint32_t address, std::uint32_t value, const RingRegisters& ring) {
    if (address == hw::host::kRingBase && value % hw::kLineBytes != 0) {
        observer_.warning(fmt::format("ring_base is {:#x}, but must be a multiple of {}; the chip reads from {:#x}",
                                      value, hw::kLineBytes, line_of(value) * hw::kLineBytes));
    } else if (address == hw::host::kRingWords && value != 0 && value != ring_words_for(value)) {
        observer_.warning(fmt::format("ring_words is {}, but must be a power of two from {}; the chip takes it as {}",
                                      value, kLeastRingWords, ring_words_for(value)));
    } else if (address == hw::host::kRingWrite) {
        check_doorbell(value, ring);
    } else if (address == hw::host::kInterruptEnable && value != hw::host::InterruptStatus::unpack(value).pack()) {
        observer_.warning(fmt::format("interrupt_enable is {:#x}, but has only bits 0 (fence) and 1 (fault)", value));
    } else if (address == hw::host::kInterruptEnable && value == hw::host::InterruptStatus{.fence = true}.pack() &&
               !std::exchange(warned_of_masked_faults_, true)) {
        observer_.warning("interrupt_enable is 0x1: without bit 1 (fault), a wait never ends if the chip stops");
    }
}

void CommandChecker::check_doorbell(std::uint32_t value, const RingRegisters& ring) {
    if (ring.words == 0) {
        observer_.warning(
            fmt::format("ring_write is {}, but ring_words is 0; the chip ignores a doorbell without a ring", value));
    } else if (value >= ring.words) {
        observer_.warning(fmt::format("ring_write is {}, but must be below ring_words, {}; the chip takes it as {}",
                                      value, ring.words, value & (ring.words - 1)));
    }
}

/// Of as much as can be read: the rest is the command processor's to fault on.
std::size_t CommandChecker::hash(std::uint32_t address, std::uint32_t words) {
    std::size_t sum = 0;
    std::array<std::uint32_t, 1024> chunk{};
    for (std::uint64_t at = 0; at < words; at += chunk.size()) {
        const auto part = std::span(chunk).first(std::min<std::uint64_t>(chunk.size(), words - at));
        if (!host_.read(address + 4 * at, part)) {
            break;
        }
        sum = sum * 31 + std::hash<std::string_view>()({reinterpret_cast<const char*>(part.data()), part.size_bytes()});
    }
    return sum;
}

/// What is read again and again before one fence is checked once.
void CommandChecker::remember(std::string_view what, std::uint32_t address, std::uint32_t words) {
    if (words != 0 && since_fence_.emplace(address, words).second) {
        pending_.push_back({address, words, hash(address, words), what});
    }
}

void CommandChecker::remember_arrays(std::uint32_t header, std::span<const std::uint32_t> payload) {
    if (const auto draw = hw::DrawCommand::unpack(header, payload)) {
        draw->each_range([this](std::uint32_t address, std::uint64_t bytes, bool in_host) {
            const std::uint64_t words = (address % 4 + std::min<std::uint64_t>(bytes, ~address) + 3) / 4;
            remember("array", address - address % 4, in_host ? words : 0);
        });
    }
}

void CommandChecker::doorbell(const RingRegisters& ring, std::uint32_t new_words, std::uint32_t ring_read) {
    const std::uint32_t mask = ring.words - 1;
    if (((ring.write - new_words - ring_read) & mask) + new_words >= ring.words) {
        observer_.warning(fmt::format("ring_write moved to {}, past ring_read at {}: unread commands were overwritten",
                                      ring.write, ring_read));
    }
    const auto word = [&](std::uint32_t offset) {
        std::uint32_t value = 0;
        host_.read(ring.base + 4 * ((scanned_ + offset) & mask), {&value, 1});
        return value;
    };
    while (((ring.write - scanned_) & mask) > hw::payload_words_of(word(0))) {
        if (word(0) == 0 && !std::exchange(ran_past_packets_, true)) {
            observer_.warning(fmt::format(
                "ring_write is {}, but word {} of the ring, where a packet must start, is 0; {}", ring.write, scanned_,
                ring.write == ((4 * scanned_) & mask) ? "ring_write counts words, not bytes"
                                                      : "the chip will fault there"));
        } else if (word(0) == hw::packet::Call{}.header()) {
            remember("indirect buffer", word(1 + hw::packet::Call::kAddress), word(1 + hw::packet::Call::kWords));
        } else if (hw::opcode_of(word(0)) == hw::Opcode::kDraw) {
            std::vector<std::uint32_t> payload(hw::payload_words_of(word(0)));
            for (std::uint32_t i = 0; i < payload.size(); ++i) {
                payload[i] = word(1 + i);
            }
            remember_arrays(word(0), payload);
        } else if (word(0) == hw::packet::Fence{}.header()) {
            pending_.push_back({});
            since_fence_.clear();
        }
        scanned_ = (scanned_ + 1 + hw::payload_words_of(word(0))) & mask;
    }
}

void CommandChecker::fence_passed(std::uint32_t value) {
    while (!pending_.empty()) {
        const Buffer buffer = pending_.front();
        pending_.pop_front();
        if (buffer.words == 0) {
            return;
        }
        if (hash(buffer.address, buffer.words) != buffer.hash) {
            observer_.warning(fmt::format("the {} of {} words at {:#x} was overwritten before its fence, {}",
                                          buffer.what, buffer.words, buffer.address, value));
        }
    }
}

void CommandChecker::restart() {
    scanned_ = 0;
    ran_past_packets_ = false;
    pending_.clear();
    since_fence_.clear();
}

}  // namespace ochre::model
