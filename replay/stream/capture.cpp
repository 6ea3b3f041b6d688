#include "replay/stream/capture.hpp"

#include <algorithm>
#include <cstring>

#include "spec/draw.hpp"

namespace ochre::replay::stream {

namespace host = hw::host;

namespace {

template <typename Ranges>
void add_host_arrays(std::uint32_t header, std::span<const std::uint32_t> payload, Ranges& arrays) {
    if (const auto draw = hw::DrawCommand::unpack(header, payload)) {
        draw->each_range([&arrays](std::uint32_t address, std::uint64_t bytes, bool in_host) {
            if (in_host) arrays.emplace(address, bytes);
        });
    }
}

}  // namespace

Capture::Capture(hw::DeviceLink& device, std::ostream& out)
    : device_(device), out_(out), copies_(device.shared_memory().size()) {
    const Header header{.device_memory_bytes = device.read_register(host::kMemoryBytes)};
    out_.write(reinterpret_cast<const char*>(&header), sizeof header);
}

void Capture::put(const Record& record, const std::byte* data) {
    out_.write(reinterpret_cast<const char*>(&record), sizeof record);
    if (data != nullptr) out_.write(reinterpret_cast<const char*>(data), record.b);
}

bool Capture::is_shared(std::uint64_t address, std::uint64_t bytes) {
    return address + bytes <= shared_memory().size();
}

void Capture::write_register(std::uint32_t address, std::uint32_t value) {
    if (address == host::kRingWrite) record_ring(value);
    if (address == host::kRingWords || address == host::kControl) payload_left_ = 0;
    device_.write_register(address, value);
    // The player handles interrupts itself, as another chip would raise them at other times.
    if (address != host::kInterruptStatus && address != host::kInterruptEnable)
        put({Kind::kWriteRegister, address, value});
}

void Capture::wait_for_interrupt() {
    const auto record_progress = [this] {
        // After a fault the player waits for a fence that never comes, and so meets the same fault.
        const bool faulted = host::Status::unpack(read_register(host::kStatus)).fault != hw::Fault::kNone;
        put({Kind::kAwaitFence, read_register(host::kFenceDone) + faulted});
    };
    try {
        device_.wait_for_interrupt();
    } catch (const hw::DeviceError&) {
        record_progress();  // The chip has run, even if no interrupt told of it.
        throw;
    }
    record_progress();
}

void Capture::record_ring(std::uint32_t doorbell) {
    const std::uint32_t base = read_register(host::kRingBase);
    const std::uint32_t words = read_register(host::kRingWords);
    if (words == 0) return;
    Ranges buffers;
    Ranges arrays;
    const std::uint32_t end = doorbell & (words - 1);
    for (std::uint32_t at = read_register(host::kRingWrite); at != end;) {
        const std::uint32_t count = (at < end ? end : words) - at;
        const std::uint64_t address = base + std::uint64_t{4} * at;
        if (!is_shared(address, std::uint64_t{4} * count)) break;  // The chip will fault.
        const std::byte* data = &shared_memory()[address];
        put({Kind::kRingWords, static_cast<std::uint32_t>(address), 4 * count}, data);
        find_buffers({reinterpret_cast<const std::uint32_t*>(data), count}, buffers, arrays);
        at = (at + count) & (words - 1);
    }
    for (const auto& [address, bytes] : buffers) {
        record_buffer(address, bytes);
        find_arrays_in_buffer(address, bytes, arrays);
    }
    record_arrays(arrays);
}

void Capture::find_buffers(std::span<const std::uint32_t> words, Ranges& buffers, Ranges& arrays) {
    using Call = hw::packet::Call;
    for (const std::uint32_t word : words) {
        if (payload_left_ == 0) {
            header_ = word;
            payload_left_ = hw::payload_words_of(word);
            payload_.clear();
            continue;
        }
        if (header_ == Call{}.header() || hw::opcode_of(header_) == hw::Opcode::kDraw) payload_.push_back(word);
        if (--payload_left_ != 0) continue;
        if (header_ == Call{}.header()) {
            buffers.emplace(payload_[Call::kAddress], std::uint64_t{4} * payload_[Call::kWords]);
        }
        add_host_arrays(header_, payload_, arrays);
    }
}

void Capture::find_arrays_in_buffer(std::uint32_t address, std::uint64_t bytes, Ranges& arrays) {
    if (address % 4 != 0 || !is_shared(address, 1)) return;
    std::span words(reinterpret_cast<const std::uint32_t*>(&shared_memory()[address]),
                    std::min<std::uint64_t>(bytes, shared_memory().size() - address) / 4);
    while (!words.empty() && words[0] != 0 && hw::payload_words_of(words[0]) < words.size()) {
        const auto payload = words.subspan(1, hw::payload_words_of(words[0]));
        add_host_arrays(words[0], payload, arrays);
        words = words.subspan(1 + payload.size());
    }
}

/// Interleaved arrays overlap, and are recorded as one.
void Capture::record_arrays(const Ranges& arrays) {
    for (auto next = arrays.begin(); next != arrays.end();) {
        const std::uint32_t begin = next->first;
        std::uint64_t end = begin + next->second;
        while (++next != arrays.end() && next->first < end) end = std::max(end, next->first + next->second);
        record_buffer(begin, end - begin);
    }
}

void Capture::record_buffer(std::uint32_t address, std::uint64_t bytes) {
    if (!is_shared(address, 1)) return;
    const auto size = static_cast<std::uint32_t>(std::min<std::uint64_t>(bytes, shared_memory().size() - address));
    const std::byte* data = &shared_memory()[address];
    if (std::memcmp(copies_.at(address), data, size) == 0) return put({Kind::kSameBuffer, address, size});
    std::memcpy(copies_.at(address), data, size);
    put({Kind::kBuffer, address, size}, data);
}

}  // namespace ochre::replay::stream
