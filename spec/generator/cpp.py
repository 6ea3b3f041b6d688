"""Writes the C++ encoders, decoders and name tables."""
from collections.abc import Iterator

from description import Description, Field, Packet, Register, camel

BANNER = "// Generated from spec/interface. Do not edit.\n#pragma once\n"


def field_type(field: Field) -> str:
    if field.type == "unsigned":
        return "bool" if field.width == 1 else "std::uint32_t"
    return "std::int32_t" if field.type == "signed" else f"hw::{camel(field.type)}"


def decoded(field: Field) -> str:
    if field.type == "signed":
        return f"static_cast<std::int32_t>(word << {32 - field.low - field.width}) >> {32 - field.width}"
    return f"static_cast<{field_type(field)}>((word >> {field.low}) & {field.mask:#x}U)"


def members(fields: list[Field]) -> Iterator[str]:
    for field in fields:
        yield f"    {field_type(field)} {field.name}{{}};  ///< {field.doc}"


def encoded(fields: list[Field]) -> list[str]:
    return [f"(static_cast<std::uint32_t>({field.name}) & {field.mask:#x}U) << {field.low}" for field in fields]


def unpack(name: str, fields: list[Field]) -> Iterator[str]:
    yield f"    static constexpr {name} unpack([[maybe_unused]] std::uint32_t word) {{"
    yield f"        return {{{', '.join(decoded(field) for field in fields)}}};\n    }}"


def register_struct(register: Register) -> Iterator[str]:
    name = camel(register.name)
    yield f"/// {register.doc}\nstruct {name} {{"
    yield from members(register.fields)
    yield f"    constexpr std::uint32_t pack() const {{ return {' | '.join(encoded(register.fields))}; }}"
    yield from unpack(name, register.fields)
    yield "};"


def register_address(register: Register) -> Iterator[str]:
    yield f"/// {register.doc}"
    yield f"inline constexpr std::uint32_t k{camel(register.name)} = {register.address:#x};"
    if register.count > 1:
        yield (f"constexpr std::uint32_t {register.name}(std::uint32_t i) "
               f"{{ return {register.address:#x} + i * {register.stride}; }}")


def packet_struct(packet: Packet) -> Iterator[str]:
    name = camel(packet.name)
    yield f"/// {packet.doc}\nstruct {name} {{"
    yield from members(packet.fields)
    parts = [f"{packet.opcode << 24:#x}U", *encoded(packet.fields)]
    if packet.payload is None:
        yield (f"    constexpr std::uint32_t header(std::uint32_t payload_words) const "
               f"{{ return {' | '.join(parts)} | payload_words; }}")
    else:
        yield f"    static constexpr std::uint32_t kPayloadWords = {len(packet.payload)};"
        for place, (word, doc) in enumerate(packet.payload):
            yield f"    static constexpr std::uint32_t k{camel(word)} = {place};  ///< Payload word: {doc}"
        yield f"    constexpr std::uint32_t header() const {{ return {' | '.join(parts)} | kPayloadWords; }}"
    yield from unpack(name, packet.fields)
    yield "};"


def interface(description: Description) -> Iterator[str]:
    yield BANNER + "#include <cstdint>\n\nnamespace ochre::hw {"
    for enum in description.enums.values():
        values = ", ".join(f"k{camel(value)}" for value in enum.values)
        yield f"/// {enum.doc}\nenum class {camel(enum.name)} : std::uint8_t {{ {values} }};"
    yield f"enum class Block : std::uint8_t {{ {', '.join(f'k{camel(block)}' for block in description.blocks)} }};"
    yield "/// The block at which a write to this state register ends.\nconstexpr Block owner(std::uint32_t address) {"
    *blocks, last_block = description.blocks
    for block in blocks:
        yield f"    if (address <= {description.blocks[block][1]:#x}) return Block::k{camel(block)};"
    yield f"    return Block::k{camel(last_block)};\n}}"
    yield "namespace host {"
    for register in description.host_registers:
        yield from register_address(register)
        if register.fields:
            yield from register_struct(register)
    yield "}  // namespace host\nnamespace reg {"
    for register in description.registers:
        yield from register_address(register)
    yield "}  // namespace reg"
    for register in description.registers:
        if register.fields:
            yield from register_struct(register)
    opcodes = ", ".join(f"k{camel(packet.name)} = {packet.opcode:#x}" for packet in description.packets)
    yield f"enum class Opcode : std::uint8_t {{ {opcodes} }};"
    yield "inline constexpr std::uint32_t kMaxPayloadWords = 0xFFF;"
    yield "constexpr Opcode opcode_of(std::uint32_t header) { return static_cast<Opcode>(header >> 24); }"
    yield "constexpr std::uint32_t payload_words_of(std::uint32_t header) { return header & kMaxPayloadWords; }"
    yield "namespace packet {"
    for packet in description.packets:
        yield from packet_struct(packet)
    yield "}  // namespace packet\n}  // namespace ochre::hw"


def array(element: str, name: str, items: list[str]) -> str:
    return f"inline constexpr std::array<{element}, {len(items)}> {name}{{{{{', '.join(items)}}}}};"


def field_table(name: str, fields: list[Field]) -> str:
    def entry(field: Field) -> str:
        values = "{}" if field.type in ("unsigned", "signed") else f"k{camel(field.type)}Names"
        return f'{{"{field.name}", {field.low}, {field.width}, {int(field.type == "signed")}, {values}}}'

    return array("FieldInfo", name, [entry(field) for field in fields])


def tables(description: Description) -> Iterator[str]:
    yield BANNER + '#include <array>\n\n#include "spec/table_types.hpp"\n\nnamespace ochre::hw::tables {'
    for enum in description.enums.values():
        yield array("std::string_view", f"k{camel(enum.name)}Names", [f'"{value}"' for value in enum.values])
    registers = []
    for register in description.registers:
        fields = f"k{camel(register.name)}Fields"
        yield field_table(fields, register.fields)
        registers.append(f'\n{{"{register.name}", {register.address:#x}, {register.words}, {register.count}, '
                         f"{register.stride}, RegisterType::k{camel(register.type)}, "
                         f"{int(register.internal)}, {fields}}}")
    yield array("RegisterInfo", "kRegisters", registers)
    packets = []
    for packet in description.packets:
        name = f"k{camel(packet.name)}Packet"
        yield field_table(f"{name}Fields", packet.fields)
        yield array("std::string_view", f"{name}Words", [f'"{word}"' for word, _ in packet.payload or []])
        packets.append(f'\n{{"{packet.name}", {packet.opcode:#x}, {int(packet.payload is not None)}, '
                       f"{name}Fields, {name}Words}}")
    yield array("PacketInfo", "kPackets", packets)
    yield "}  // namespace ochre::hw::tables"
