#include "model/check/fault_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/check/state_registers.hpp"
#include "spec/draw.hpp"
#include "spec/tables.hpp"

namespace ochre::model {
namespace {

struct Packet {
    std::uint32_t header = 0;
    std::vector<std::uint32_t> payload;  ///< As much as can be read.
    const hw::PacketInfo* info = nullptr;

    hw::Opcode opcode() const { return hw::opcode_of(header); }
    std::uint32_t word(std::size_t place) const { return place < payload.size() ? payload[place] : 0; }

    /// "`fence` (header 0x0d000001)"
    std::string text() const {
        std::string fields;
        for (const hw::FieldInfo& field : info->fields) {
            fields += fmt::format(field.name == "address" ? fmt::runtime(" {}={:#x}") : fmt::runtime(" {}={}"),
                                  field.name, field_value(field, header));
        }
        return fmt::format("`{}` (header {:#010x}{}{})", info->name, header, fields.empty() ? "" : ":", fields);
    }

    /// The register writes that it asks for, if it is of that kind.
    std::vector<Control> writes() const {
        std::vector<Control> writes;
        if (opcode() == hw::Opcode::kSetRegisters || opcode() == hw::Opcode::kStreamRegister) {
            std::uint32_t address = hw::packet::SetRegisters::unpack(header).address;
            for (const std::uint32_t value : payload) {
                writes.push_back({address, value});
                address += opcode() == hw::Opcode::kSetRegisters ? 1 : 0;
            }
        }
        return writes;
    }
};

std::optional<Packet> read_packet(std::uint32_t address, const RingRegisters& ring, HostMemory& host) {
    Packet packet;
    if (!host.read(address, {&packet.header, 1})) {
        return std::nullopt;
    }
    const auto* info =
        std::ranges::find(hw::tables::kPackets, static_cast<std::uint32_t>(packet.opcode()), &hw::PacketInfo::opcode);
    if (info == hw::tables::kPackets.end()) {
        return packet;
    }
    packet.info = info;
    const std::uint32_t index = (address - ring.base) / 4;
    for (std::uint32_t i = 1, word = 0; i <= hw::payload_words_of(packet.header); ++i) {
        if (!host.read(index < ring.words ? ring.base + 4 * ((index + i) % ring.words) : address + 4 * i, {&word, 1})) {
            break;
        }
        packet.payload.push_back(word);
    }
    return packet;
}

std::string bad_opcode(const Packet& packet) {
    if (packet.header == 0) {
        return "the header is 0, as in memory where no packet was put; check ring_base, ring_write (which counts "
               "words) and the length of the packet before";
    }
    return fmt::format(
        "the header {:#010x} has opcode {:#x}, which no packet has; check the length of the packet before",
        packet.header, packet.header >> 24);
}

std::string bad_length(const Packet& packet, const RingRegisters& ring) {
    const std::uint32_t words = hw::payload_words_of(packet.header);
    const std::string found = fmt::format("{} has a payload of length {}", packet.text(), words);
    if (packet.info->fixed_length && words != packet.info->payload.size()) {
        return fmt::format("{}, but takes {}", found, packet.info->payload.size());
    }
    if (const auto attribute = hw::packet::SetAttribute::unpack(packet.header);
        packet.opcode() == hw::Opcode::kSetAttribute) {
        return fmt::format("{}, but takes {}; `last_component` is the number of components less one", found,
                           hw::attribute_words(attribute.type, attribute.last_component + 1));
    }
    if (const std::uint32_t needed = hw::draw_payload_words(hw::packet::Draw::unpack(packet.header).arrays);
        packet.opcode() == hw::Opcode::kDraw && words != needed) {
        return fmt::format("{}, but takes {}", found, needed);
    }
    if (words + 1 >= ring.words) {
        return fmt::format("{}, which never fits in a ring of {} words", found, ring.words);
    }
    return found + (packet.opcode() == hw::Opcode::kVertices ? ", which ends inside a vertex of `vertex_layout`"
                                                             : ", which ends inside a pixel");
}

std::string bad_register(const Packet& packet) {
    for (const Control write : packet.writes()) {
        const std::optional<RegisterWord> place = find_register(write.address);
        if (!place) {
            return fmt::format("{} writes to {:#x}, where there is no state register; their addresses count words",
                               packet.text(), write.address);
        }
        if (place->info->internal) {
            return fmt::format("{} writes to {}, which is internal", packet.text(), place->name());
        }
    }
    return packet.text() + " writes to no state register";
}

std::string bad_device_address(const Packet& packet, std::uint64_t memory_bytes) {
    std::string found = fmt::format("{} reads a range from {:#x}", packet.text(), packet.word(0));
    for (const Control write : packet.writes()) {
        const std::optional<RegisterWord> place = find_register(write.address);
        if (place && place->info->type == hw::RegisterType::kDeviceAddress && write.value >= memory_bytes) {
            found = register_text(write.address, write.value);
            break;
        }
    }
    return fmt::format("{}, but device memory ends at {:#x} (memory.size_mib)", found, memory_bytes);
}

std::string bad_indirect_buffer(const Packet& packet) {
    if (packet.opcode() != hw::Opcode::kCall) {
        return packet.text() + " runs past the end of its indirect buffer";
    }
    const std::uint32_t address = packet.word(hw::packet::Call::kAddress);
    return address % 4 != 0 ? fmt::format("`call` has the address {:#x}, which must be a multiple of 4", address)
                            : "an indirect buffer may not hold a `call`";
}

std::string bad_state(const Packet& packet) {
    if (hw::DrawCommand::unpack(packet.header, packet.payload)) {
        return packet.text() + " needs arrays of slots and types that exist, with `position` last and only there";
    }
    if (packet.opcode() == hw::Opcode::kCopyPixels) {
        return fmt::format("{} needs pixels of at most 4 bytes, and a rectangle within {} on a side", packet.text(),
                           hw::kMaxSurfaceSize);
    }
    return packet.text() + (packet.writes().empty() ? " has a field outside its range"
                                                    : " gives `vertex_layout` a slot or type that does not exist");
}

std::string cause_of(FaultRecord fault, const RingRegisters& ring, HostMemory& host, std::uint64_t memory_bytes) {
    if (fault.code == hw::Fault::kHang) {
        return "the watchdog saw work that did not move";
    }
    const std::optional<Packet> packet = read_packet(fault.address, ring, host);
    if (!packet) {
        return "the bus has no host memory there; check ring_base, `call`, store_state, feedback_address and "
               "report_address";
    }
    if (fault.code == hw::Fault::kBadHostAddress) {
        return packet->opcode() == hw::Opcode::kDownload
                   ? fmt::format("the bus refused part of the `download` to {:#x}",
                                 packet->word(hw::packet::Download::kDestination))
                   : "the bus refused a transfer that starts there; it runs past the end of host memory";
    }
    if (packet->info == nullptr) {
        return bad_opcode(*packet);
    }
    switch (fault.code) {
        case hw::Fault::kBadLength:
            return bad_length(*packet, ring);
        case hw::Fault::kBadRegister:
            return bad_register(*packet);
        case hw::Fault::kBadDeviceAddress:
            return bad_device_address(*packet, memory_bytes);
        case hw::Fault::kBadIndirectBuffer:
            return bad_indirect_buffer(*packet);
        case hw::Fault::kBadState:
            return bad_state(*packet);
        default:
            return "the packet has changed since the chip read it";
    }
}

}  // namespace

FaultReport explain_fault(FaultRecord fault, const RingRegisters& ring, HostMemory& host,
                          std::uint64_t device_memory_bytes) {
    const auto code = static_cast<std::size_t>(fault.code);
    return {std::string(code < hw::tables::kFaultNames.size() ? hw::tables::kFaultNames[code] : "unknown"),
            fault.address, cause_of(fault, ring, host, device_memory_bytes)};
}

}  // namespace ochre::model
