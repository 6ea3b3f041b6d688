// The decoder's supply of whole packets.
#include <algorithm>

#include "model/cmdproc/decoder.hpp"

namespace ochre::model {
namespace {

constexpr std::uint32_t kWindowWords = 2 * (hw::kMaxPayloadWords + 1);

}  // namespace

Decoder::Decoder(const Config::Cmdproc& config, const RingRegisters& ring, HostMemory& host, DeviceMemory memory,
                 RawSink& next)
    : ring_(ring), host_(host), memory_(memory), next_(next), fetcher_(config, host, memory, next) {
    ring_window_.words.resize(kWindowWords);
    indirect_window_.words.resize(kWindowWords);
}

void Decoder::rewind() {
    ring_read_ = 0;
    ring_window_.at = ring_window_.end = 0;
}

bool Decoder::run(std::uint32_t budget) {
    steps_ = 0;
    while (steps_ < budget && !waiting_ && (fault_.code == hw::Fault::kNone || fetcher_.busy())) {
        if (copy_.rows_left != 0) {
            copy_row();
        } else if (must_go_on()) {
            if (fetcher_.busy()) {
                steps_ += fetcher_.next_vertex();
            } else {
                download_line();
            }
            if (!must_go_on()) {
                break;  // While the pipeline drains, no further packet may start.
            }
        } else if (const std::uint32_t* packet = next_packet()) {
            header_ = packet[0];
            header_pending_ = true;
            execute(header_, {packet + 1, hw::payload_words_of(header_)});
        } else {
            break;
        }
    }
    return steps_ != 0;
}

bool Decoder::stops_for_refused_write() const {
    const hw::Opcode last = hw::opcode_of(header_);
    return refused_write_.code != hw::Fault::kNone && (last == hw::Opcode::kSync || last == hw::Opcode::kSwap);
}

const std::uint32_t* Decoder::next_packet() {
    if (stops_for_refused_write()) [[unlikely]] {
        return nullptr;
    }
    in_indirect_ = indirect_left_ != 0;
    Window& window = in_indirect_ ? indirect_window_ : ring_window_;
    packet_address_ = in_indirect_ ? indirect_address_ : ring_.base + 4 * ring_read_;
    if (window.size() == 0) {
        if (words_written() == 0) {
            return nullptr;
        }
        if (!fill(window)) {
            raise(hw::Fault::kBadHostAddress);
            return nullptr;
        }
    }
    const std::uint32_t length = 1 + hw::payload_words_of(window.words[window.at]);
    if (window.size() < length) {
        if (!is_written(length)) {
            return nullptr;
        }
        while (window.size() < length && fill(window)) {
        }
    }
    const std::uint32_t* packet = &window.words[window.at];
    readable_words_ = std::min(length, window.size()) - 1;
    window.at += 1 + readable_words_;
    if (in_indirect_) {
        indirect_address_ += 4 * length;
        indirect_left_ -= length;
    } else {
        ring_read_ = (ring_read_ + length) & (ring_.words - 1);
    }
    return packet;
}

/// From the next packet on.
std::uint32_t Decoder::words_written() const {
    return in_indirect_ ? indirect_left_ : ring_.words == 0 ? 0 : (ring_.write - ring_read_) & (ring_.words - 1);
}

/// Whether the host has written all of the next packet. If it never can, that is a fault.
bool Decoder::is_written(std::uint32_t length) {
    if (length <= words_written()) {
        return true;
    }
    if (in_indirect_) {
        raise(hw::Fault::kBadIndirectBuffer);
    } else if (length >= ring_.words) {
        raise(hw::Fault::kBadLength);
    }
    return false;
}

/// Reads more of what the host has written. False if the bus refuses the next word.
bool Decoder::fill(Window& window) {
    const std::uint32_t unread = words_written() - window.size();
    if (in_indirect_) {
        return read_ahead(window, indirect_address_ + 4 * window.size(), unread);
    }
    const std::uint32_t from = (ring_read_ + window.size()) & (ring_.words - 1);
    return read_ahead(window, ring_.base + 4 * from, std::min(unread, ring_.words - from));
}

bool Decoder::read_ahead(Window& window, std::uint32_t address, std::uint32_t words) {
    std::copy(window.words.begin() + window.at, window.words.begin() + window.end, window.words.begin());
    window.end = window.size();
    window.at = 0;
    words = std::min(words, kWindowWords - window.end);
    // Shorter reads find the words that lie before a bad address.
    for (; words != 0; words /= 2) {
        if (host_.read(address, {&window.words[window.end], words})) {
            window.end += words;
            return true;
        }
    }
    return false;
}

}  // namespace ochre::model
