#include "replay/stream/disassembler.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "spec/interface.hpp"
#include "spec/tables.hpp"

namespace ochre::replay::stream {
namespace {

using Words = std::span<const std::uint32_t>;

constexpr std::size_t kWordsPerLine = 8;
constexpr std::uint64_t kNoWrap = ~std::uint64_t{0};

std::string fields_text(std::span<const hw::FieldInfo> fields, std::uint32_t word) {
    std::string text;
    for (const hw::FieldInfo& field : fields) {
        const std::uint32_t at_top = word << (32 - field.low - field.width);
        const std::uint32_t value = at_top >> (32 - field.width);
        text.append(" ").append(field.name).append("=");
        text += value < field.values.size() ? std::string(field.values[value])
                : field.name == "address"   ? fmt::format("{:#x}", value)
                : field.is_signed           ? std::to_string(static_cast<std::int32_t>(at_top) >> (32 - field.width))
                                            : std::to_string(value);
    }
    return text;
}

std::string register_text(std::uint32_t address, std::uint32_t value) {
    for (const hw::RegisterInfo& info : hw::tables::kRegisters) {
        const std::uint32_t offset = address - info.address;
        const std::uint32_t index = info.count > 1 ? offset / info.stride : 0;
        const std::uint32_t word = offset - index * info.stride;
        if (address < info.address || index >= info.count || word >= info.words) continue;
        std::string name(info.name);
        if (info.count > 1) name += fmt::format("[{}]", index);
        if (info.words > 1) name += fmt::format("[{}]", word);
        if (!info.fields.empty()) return name + ":" + fields_text(info.fields, value);
        return info.type == hw::RegisterType::kFloat ? fmt::format("{}: {}", name, std::bit_cast<float>(value))
                                                     : fmt::format("{}: {:#x}", name, value);
    }
    return fmt::format("no register at {:#x}: {:#x}", address, value);
}

/// `line` starts each further line.
std::string packet_text(std::uint32_t header, Words payload, const std::string& line) {
    const hw::Opcode opcode = hw::opcode_of(header);
    const auto* info =
        std::ranges::find(hw::tables::kPackets, static_cast<std::uint32_t>(opcode), &hw::PacketInfo::opcode);
    if (info == hw::tables::kPackets.end()) return fmt::format("bad opcode in {:#010x}", header);
    std::string text = std::string(info->name) + fields_text(info->fields, header);
    if (info->fixed_length && info->payload.size() != payload.size()) {
        return text + fmt::format(" with a bad length: {} words, not {}", payload.size(), info->payload.size());
    }
    const bool floats = opcode == hw::Opcode::kSetAttribute &&
                        hw::packet::SetAttribute::unpack(header).type == hw::ComponentType::kFloat32;
    for (std::size_t i = 0; i < payload.size(); ++i) {
        if (opcode == hw::Opcode::kSetRegisters) {
            text += line + register_text(hw::packet::SetRegisters::unpack(header).address + i, payload[i]);
        } else if (opcode == hw::Opcode::kStreamRegister) {
            text += line + register_text(hw::packet::StreamRegister::unpack(header).address, payload[i]);
        } else if (opcode == hw::Opcode::kDraw) {
            text += line + register_text(hw::reg::kDrawCount + i, payload[i]);
        } else if (opcode == hw::Opcode::kMark || opcode == hw::Opcode::kFence) {
            text += fmt::format(" {}={}", info->payload[i], payload[i]);
        } else if (info->fixed_length) {
            text += fmt::format(" {}={:#x}", info->payload[i], payload[i]);
        } else if (floats) {
            text += fmt::format(" {}", std::bit_cast<float>(payload[i]));
        } else {
            text += fmt::format("{}{:08x}", payload.size() > 4 && i % kWordsPerLine == 0 ? line : " ", payload[i]);
        }
    }
    return text;
}

}  // namespace

void Disassembler::write_register(std::uint32_t address, std::uint32_t value) {
    device_.write_register(address, value);
    if (address == hw::host::kRingWrite) {
        scan_ring();
    } else if (address == hw::host::kRingWords || address == hw::host::kControl) {
        scanned_ = device_.read_register(hw::host::kRingWrite);
    }
}

bool Disassembler::load(std::uint64_t base, std::uint64_t first, std::uint64_t mask, std::uint32_t count) {
    const std::span<const std::byte> memory = shared_memory();
    packet_.resize(count);
    for (std::uint32_t i = 0; i < count; ++i) {
        const std::uint64_t address = base + 4 * ((first + i) & mask);
        if (address + 4 > memory.size()) {
            output_(frames_, fmt::format("{:08x}  is outside shared memory\n", address));
            return false;
        }
        std::memcpy(&packet_[i], &memory[address], 4);
    }
    return true;
}

void Disassembler::show(std::uint64_t address, std::string_view indent) {
    const std::string text = packet_text(packet_[0], Words(packet_).subspan(1), fmt::format("\n{:12}{}", "", indent));
    output_(frames_, fmt::format("{:08x}  {}{}\n", address, indent, text));
    if (hw::opcode_of(packet_[0]) == hw::Opcode::kSwap) ++frames_;
}

void Disassembler::scan_ring() {
    const std::uint64_t base = device_.read_register(hw::host::kRingBase);
    const std::uint32_t mask = device_.read_register(hw::host::kRingWords) - 1;
    const std::uint32_t end = device_.read_register(hw::host::kRingWrite);
    while (scanned_ != end && load(base, scanned_, mask, 1)) {
        const std::uint32_t words = 1 + hw::payload_words_of(packet_[0]);
        if (words > ((end - scanned_) & mask) || !load(base, scanned_, mask, words)) return;
        show(base + 4 * std::uint64_t{scanned_}, "");
        scanned_ = (scanned_ + words) & mask;
        using Call = hw::packet::Call;
        if (packet_[0] == Call{}.header()) scan_buffer(packet_[1 + Call::kAddress], packet_[1 + Call::kWords]);
    }
}

void Disassembler::scan_buffer(std::uint32_t address, std::uint32_t words) {
    for (std::uint64_t at = 0; at < words && load(address, at, kNoWrap, 1); at += packet_.size()) {
        if (!load(address, at, kNoWrap, 1 + hw::payload_words_of(packet_[0]))) return;
        show(address + 4 * at, "  ");
        if (packet_[0] == 0) return;  // A runaway buffer would go on through all of the cleared memory.
    }
}

}  // namespace ochre::replay::stream
