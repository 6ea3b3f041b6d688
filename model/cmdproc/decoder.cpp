// What each packet does.
#include "model/cmdproc/decoder.hpp"

#include "spec/tables.hpp"

namespace ochre::model {
namespace {

using Kind = DecodeWork::Kind;

constexpr std::uint32_t kAddresses = 4096;
constexpr std::uint32_t kLineWords = hw::kLineBytes / 4;
constexpr std::uint32_t kNoLine = 0xFFFFFFFF;

enum class Accepts : std::uint8_t { kNothing, kAnyValue, kDeviceAddress };

constexpr auto kAccepts = [] {
    std::array<Accepts, kAddresses> accepts{};
    for (const hw::RegisterInfo& info : hw::tables::kRegisters) {
        for (std::uint32_t i = 0; i < info.count * info.words && !info.internal; ++i) {
            accepts[info.address + i / info.words * info.stride + i % info.words] =
                info.type == hw::RegisterType::kDeviceAddress ? Accepts::kDeviceAddress : Accepts::kAnyValue;
        }
    }
    return accepts;
}();

constexpr int kAnyLength = -1;
constexpr int kNoSuchOpcode = -2;

constexpr auto kPayloadWords = [] {
    std::array<int, 256> words{};
    words.fill(kNoSuchOpcode);
    for (const hw::PacketInfo& info : hw::tables::kPackets) {
        words[info.opcode] = info.fixed_length ? static_cast<int>(info.payload.size()) : kAnyLength;
    }
    return words;
}();

bool is_legal(hw::VertexLayout layout) {
    return static_cast<std::uint32_t>(layout.slot) < hw::kAttributeSlots && layout.type <= hw::ComponentType::kFloat32;
}

std::uint32_t words_of(hw::VertexLayout layout) { return hw::attribute_words(layout.type, layout.last_component + 1); }

RawWords padded(const std::uint32_t* words, std::uint32_t count) {
    return {words[0], count > 1 ? words[1] : 0, count > 2 ? words[2] : 0, count > 3 ? words[3] : 0};
}

/// Sends the pixels that it is given on in runs, the last when it ends.
class PixelRun {
public:
    explicit PixelRun(RawSink& next) : next_(next) {}
    PixelRun(const PixelRun&) = delete;
    PixelRun& operator=(const PixelRun&) = delete;
    ~PixelRun() noexcept(false) { send(); }

    void add(const RawWords& pixel) {
        pixels_[count_++] = pixel;
        if (count_ == pixels_.size()) {
            send();
        }
    }

    void send() {
        if (count_ != 0) {
            next_.pixels(std::span(pixels_).first(std::exchange(count_, 0)));
        }
    }

private:
    RawSink& next_;
    std::array<RawWords, kPixelsAtOnce> pixels_;
    std::size_t count_ = 0;
};

}  // namespace

void Decoder::raise(hw::Fault code) {
    if (fault_.code == hw::Fault::kNone) {
        fault_ = {code, packet_address_};
    }
}

void Decoder::hear_of_refused_write(std::uint32_t address) {
    if (refused_write_.code == hw::Fault::kNone) {
        refused_write_ = {hw::Fault::kBadHostAddress, address};
    }
}

inline void Decoder::record(Kind kind, std::uint32_t words, std::uint32_t value, std::uint32_t address) {
    ++steps_;
    if (work_ != nullptr) {
        work_->push({.kind = kind,
                     .starts_packet = header_pending_,
                     .words = static_cast<std::uint16_t>(words + header_pending_),
                     .header = header_,
                     .value = value,
                     .address = address});
        header_pending_ = false;
    }
}

void Decoder::read_line(Kind kind, std::uint32_t line) {
    if (read_listener_) [[unlikely]] {
        read_listener_(kind == Kind::kDownloadLine, line);
    }
    record(kind, 0, line);
}

void Decoder::send_control(Control token, std::uint32_t words, Kind kind) {
    record(kind, words);
    waiting_ = kind != Kind::kToken;
    next_.control(token);
}

inline void Decoder::send_attribute(hw::VertexLayout layout, const std::uint32_t* words, std::uint32_t count) {
    record(Kind::kToken, count);
    next_.attribute(layout, padded(words, count));
}

/// For a packet that is known to run, if it is one that ends a stretch.
void Decoder::tally(std::uint32_t header, std::size_t payload_words) {
    using enum hw::Opcode;
    Stretch& stretch = stretches_->open;
    switch (const hw::Opcode opcode = hw::opcode_of(header)) {
        case kSetRegisters:
        case kStreamRegister: {
            const std::uint32_t first = hw::packet::SetRegisters::unpack(header).address;
            stretch.fills |= hw::reg::kFill - first < (opcode == kSetRegisters ? payload_words : 1);
            stretch.writes[static_cast<std::size_t>(hw::owner(first))] += payload_words;
            ++stretch.state_packets;
            break;
        }
        case kBegin:
        case kDraw:
            stretch.draws = true;
            break;
        case kPixels:
        case kCopyPixels:
        case kDownload:
            stretch.transfers = true;
            break;
        case kMark:
        case kSync:
        case kSwap:
            stretch.syncs = opcode != kMark;
            stretches_->ended.push(std::exchange(stretch, {}));
            break;
        default:
            break;
    }
}

void Decoder::execute(std::uint32_t header, std::span<const std::uint32_t> payload) {
    const int expected_words = kPayloadWords[static_cast<std::size_t>(hw::opcode_of(header))];
    if (expected_words != kAnyLength && expected_words != static_cast<int>(payload.size())) {
        return raise(expected_words == kNoSuchOpcode ? hw::Fault::kBadOpcode : hw::Fault::kBadLength);
    }
    if ((expected_words != kAnyLength || hw::opcode_of(header) == hw::Opcode::kNop) && !has_words(payload.size())) {
        return;
    }
    if (stretches_ != nullptr) {
        tally(header, payload.size());
    }
    switch (hw::opcode_of(header)) {
        case hw::Opcode::kNop:
            return record(Kind::kQuiet, payload.size());
        case hw::Opcode::kSetRegisters:
            return write_registers(hw::packet::SetRegisters::unpack(header).address, 1, payload);
        case hw::Opcode::kStreamRegister:
            return write_registers(hw::packet::StreamRegister::unpack(header).address, 0, payload);
        case hw::Opcode::kSetAttribute: {
            const auto packet = hw::packet::SetAttribute::unpack(header);
            const hw::VertexLayout layout{packet.slot, packet.type, packet.last_component};
            if (!is_legal(layout)) {
                return raise(hw::Fault::kBadState);
            }
            if (payload.size() != words_of(layout)) {
                return raise(hw::Fault::kBadLength);
            }
            if (has_words(payload.size())) {
                send_attribute(layout, payload.data(), payload.size());
            }
            return;
        }
        case hw::Opcode::kVertices:
            return send_vertices(hw::packet::Vertices::unpack(header).attributes, payload);
        case hw::Opcode::kDraw:
            return start_draw(header, payload);
        case hw::Opcode::kPixels:
            return send_pixels(hw::packet::Pixels::unpack(header), payload);
        case hw::Opcode::kCopyPixels:
            return start_copy(hw::packet::CopyPixels::unpack(header), payload);
        case hw::Opcode::kDownload:
            return start_download(payload);
        case hw::Opcode::kCall:
            return call(payload);
        case hw::Opcode::kBegin:
            return hw::packet::Begin::unpack(header).topology <= hw::Topology::kRasterPosition
                       ? send_control({hw::reg::kVertexRun, header}, 0)
                       : raise(hw::Fault::kBadState);
        case hw::Opcode::kEnd:
            return send_control({hw::reg::kVertexRun, 0}, 0);
        case hw::Opcode::kSync:
            return send_control({hw::reg::kEventSync, header}, 0,
                                hw::packet::Sync::unpack(header).palettes ? Kind::kPaletteSync : Kind::kSync);
        case hw::Opcode::kFence:
            return send_control({hw::reg::kEventFence, payload[0]}, 1);
        case hw::Opcode::kSwap:
            return send_control({hw::reg::kEventSwap, header}, 0, Kind::kSync);
        case hw::Opcode::kMark:
            return send_control({hw::reg::kEventMark, payload[0]}, 1);
    }
}

void Decoder::write_registers(std::uint32_t address, std::uint32_t step, std::span<const std::uint32_t> payload) {
    if (payload.empty()) {
        return record(Kind::kQuiet, 0);
    }
    for (std::size_t at = 0; at < payload.size() && has_words(at + 1); ++at) {
        const std::uint32_t value = payload[at];
        if (address >= kAddresses || kAccepts[address] == Accepts::kNothing) {
            return raise(hw::Fault::kBadRegister);
        }
        if (kAccepts[address] == Accepts::kDeviceAddress && value >= memory_.size()) {
            return raise(hw::Fault::kBadDeviceAddress);
        }
        if (hw::owner(address) != hw::Block::kCmdproc) {
            send_control({address, value}, 1);
        } else if (const auto layout = hw::VertexLayout::unpack(value); is_legal(layout)) {
            layout_[address - hw::reg::kVertexLayout] = layout;
            record(Kind::kQuiet, 1);
        } else {
            return raise(hw::Fault::kBadState);
        }
        address += step;
    }
}

void Decoder::send_vertices(std::uint32_t attributes, std::span<const std::uint32_t> payload) {
    if (attributes == 0 || attributes > hw::kAttributeSlots) {
        return raise(hw::Fault::kBadState);
    }
    if (payload.empty()) {
        return record(Kind::kQuiet, 0);
    }
    // As in hardware, a payload that ends inside a vertex is found out only there.
    std::uint32_t entry = 0;
    for (std::size_t at = 0; at < payload.size() || entry != 0; entry = entry + 1 == attributes ? 0 : entry + 1) {
        const std::uint32_t words = words_of(layout_[entry]);
        if (at + words > payload.size()) {
            return raise(hw::Fault::kBadLength);
        }
        if (!has_words(at + words)) {
            return;
        }
        send_attribute(layout_[entry], &payload[at], words);
        at += words;
    }
}

void Decoder::start_draw(std::uint32_t header, std::span<const std::uint32_t> payload) {
    const std::optional<hw::DrawCommand> draw = hw::DrawCommand::unpack(header, payload);
    if (!draw) {
        const std::uint32_t arrays = hw::packet::Draw::unpack(header).arrays;
        return raise(arrays == 0 || arrays > hw::kAttributeSlots ? hw::Fault::kBadState : hw::Fault::kBadLength);
    }
    send_control({hw::reg::kVertexDraw, header}, 0);
    // The post-transform cache counts on each index making one vertex.
    for (std::uint32_t i = 0; i < draw->fields.arrays && has_words(hw::draw_payload_words(i) + 1); ++i) {
        const hw::ArrayFormat& format = draw->array[i].format;
        const bool is_last = i + 1 == draw->fields.arrays;
        if (!is_legal({format.slot, format.type}) || (format.slot == hw::Attribute::kPosition) != is_last) {
            return raise(hw::Fault::kBadState);
        }
    }
    if (has_words(payload.size())) {
        record(Kind::kDraw, payload.size());
        fetcher_.start(*draw, payload);
    }
}

void Decoder::send_pixels(hw::packet::Pixels packet, std::span<const std::uint32_t> payload) {
    const std::uint32_t words_each = packet.size < 2 ? 1 : packet.size - 1;
    const std::uint32_t pixels_each = packet.size < 2 ? 4 >> packet.size : 1;
    if (words_each > 4 || packet.unused >= pixels_each) {
        return raise(hw::Fault::kBadState);
    }
    if (payload.empty()) {
        return record(Kind::kQuiet, 0);
    }
    PixelRun run(next_);
    for (std::size_t at = 0; at < payload.size(); at += words_each) {
        if (at + words_each > payload.size()) {
            return raise(hw::Fault::kBadLength);
        }
        if (!has_words(at + words_each)) {
            return;
        }
        if (pixels_each == 1) {
            record(Kind::kToken, words_each);
            run.add(padded(&payload[at], words_each));
            continue;
        }
        const std::uint32_t count = pixels_each - (at + 1 == payload.size() ? packet.unused : 0);
        for (std::uint32_t i = 0; i < count; ++i) {
            record(Kind::kToken, i == 0 ? 1 : 0);
            run.add({(payload[at] >> (i * (8 << packet.size))) & pixel_bits(packet.size)});
        }
    }
}

void Decoder::start_copy(hw::packet::CopyPixels packet, std::span<const std::uint32_t> payload) {
    using Packet = hw::packet::CopyPixels;
    const std::uint32_t origin = payload[Packet::kOrigin];
    const std::uint32_t size = payload[Packet::kSize];
    const Copy copy{block_address(payload[Packet::kBase]),
                    hw::ColorPitch::unpack(payload[Packet::kPitch]).blocks,
                    packet.bytes_log2,
                    origin & 0xFFFF,
                    origin >> 16,
                    size & 0xFFFF,
                    size >> 16,
                    kNoLine};
    if (copy.pixel_log2 > 2 || copy.x + copy.width > hw::kMaxSurfaceSize ||
        copy.y + copy.rows_left > hw::kMaxSurfaceSize) {
        return raise(hw::Fault::kBadState);
    }
    record(Kind::kQuiet, payload.size());
    if (copy.width != 0) {
        copy_ = copy;
    }
}

void Decoder::copy_row() {
    PixelRun run(next_);
    for (std::uint32_t x = copy_.x; x < copy_.x + copy_.width; ++x) {
        const std::uint32_t address = copy_.base + hw::pixel_offset(x, copy_.y, copy_.pitch, copy_.pixel_log2);
        if (line_of(address) != copy_.held_line) {
            if (address >= memory_.size()) {
                return raise(hw::Fault::kBadDeviceAddress);
            }
            if (read_listener_) [[unlikely]] {
                run.send();
            }
            copy_.held_line = line_of(address);
            read_line(Kind::kReadLine, copy_.held_line);
        }
        record(Kind::kToken, 0);
        run.add({memory_.pixel(address, copy_.pixel_log2)});
    }
    ++copy_.y;
    --copy_.rows_left;
}

void Decoder::start_download(std::span<const std::uint32_t> payload) {
    using Packet = hw::packet::Download;
    const std::uint32_t first = line_of(payload[Packet::kSource]);
    const std::uint32_t lines = payload[Packet::kLines];
    const std::uint32_t destination = line_of(payload[Packet::kDestination]) * hw::kLineBytes;
    if (std::uint64_t{first} + lines > memory_.size() / hw::kLineBytes) {
        return raise(hw::Fault::kBadDeviceAddress);
    }
    record(Kind::kQuiet, payload.size());
    download_ = {first, destination, lines};
}

void Decoder::download_line() {
    const auto [number, destination, lines_left] = download_;
    download_ = {number + 1, destination + hw::kLineBytes, lines_left - 1};
    read_line(Kind::kDownloadLine, number);
    const auto line = load<std::array<std::uint32_t, kLineWords>>(memory_.at(number * hw::kLineBytes));
    if (posted_ == nullptr) {
        return finish_download_line(host_.write(destination, line));
    }
    posted_->push_back({destination, {line.begin(), line.end()}, true});
    waiting_ = true;
}

void Decoder::finish_download_line(bool accepted) {
    waiting_ = false;
    if (!accepted) {
        raise(hw::Fault::kBadHostAddress);
    }
}

void Decoder::call(std::span<const std::uint32_t> payload) {
    const std::uint32_t address = payload[hw::packet::Call::kAddress];
    if (in_indirect_ || address % 4 != 0) {
        return raise(hw::Fault::kBadIndirectBuffer);
    }
    indirect_address_ = address;
    indirect_left_ = payload[hw::packet::Call::kWords];
    record(Kind::kCall, payload.size(), indirect_left_, address);
}

}  // namespace ochre::model
