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

const std::uint32_t* Decoder::next_packet() {
    in_indirect_ = indirect_left_ != 0;
    Window& window = in_indirect_ ? indirect_window_ : ring_window_;
    packet_address_ = in_indirect_ ? indirect_address_ : ring_.base + 4 * ring_read_;
    while (window.size() == 0 || window.size() <= hw::payload_words_of(window.words[window.at])) {
        if (!fill(window, in_indirect_)) {
            return nullptr;
        }
    }
    const std::uint32_t* packet = &window.words[window.at];
    const std::uint32_t length = 1 + hw::payload_words_of(*packet);
    window.at += length;
    if (in_indirect_) {
        indirect_address_ += 4 * length;
        indirect_left_ -= length;
    } else {
        ring_read_ = (ring_read_ + length) & (ring_.words - 1);
    }
    return packet;
}

bool Decoder::fill(Window& window, bool indirect) {
    if (indirect) {
        if (indirect_left_ == window.size()) {
            raise(hw::Fault::kBadIndirectBuffer);  // Its last packet runs past its end.
            return false;
        }
        return read_ahead(window, indirect_address_ + 4 * window.size(), indirect_left_ - window.size());
    }
    if (ring_.words == 0) {
        return false;
    }
    if (window.size() != 0 && hw::payload_words_of(window.words[window.at]) + 1 >= ring_.words) {
        raise(hw::Fault::kBadLength);  // The ring could never hold the whole packet.
        return false;
    }
    const std::uint32_t from = (ring_read_ + window.size()) & (ring_.words - 1);
    const std::uint32_t words = std::min((ring_.write - from) & (ring_.words - 1), ring_.words - from);
    return words != 0 && read_ahead(window, ring_.base + 4 * from, words);
}

bool Decoder::read_ahead(Window& window, std::uint32_t address, std::uint32_t words) {
    std::copy(window.words.begin() + window.at, window.words.begin() + window.end, window.words.begin());
    window.end = window.size();
    window.at = 0;
    words = std::min(words, kWindowWords - window.end);
    // Shorter reads find the packets that lie before a bad address, so that the fault names the right one.
    for (; words != 0; words /= 2) {
        if (host_.read(address, {&window.words[window.end], words})) {
            window.end += words;
            return true;
        }
    }
    raise(hw::Fault::kBadHostAddress);
    return false;
}

}  // namespace ochre::model
