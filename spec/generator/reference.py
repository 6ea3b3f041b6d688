"""Writes the reference page."""
from collections.abc import Iterator

from description import Description, Field, Register


def bits(field: Field) -> str:
    return str(field.low) if field.width == 1 else f"{field.low + field.width - 1}:{field.low}"


def field_rows(fields: list[Field]) -> Iterator[str]:
    for field in fields:
        kind = {"unsigned": "", "signed": " Signed."}.get(field.type, f" See [{field.type}](#enumerations).")
        yield f"| | {bits(field)} `{field.name}` | {field.doc}{kind} |"


def register_table(registers: list[Register], with_access: bool) -> Iterator[str]:
    yield "\n| Address | Register and fields | Meaning |\n|---|---|---|"
    for register in registers:
        notes = [register.access] if with_access else []
        notes += [f"{register.words} words"] * (register.words > 1)
        notes += [register.type.replace("_", " ")] * (register.type != "word")
        notes += [f"{register.count} of them, {register.stride:#x} apart"] * (register.count > 1)
        notes += ["internal"] * register.internal
        shape = f" ({', '.join(notes)})" if notes else ""
        yield f"| {register.address:#05x} | **`{register.name}`**{shape} | {register.doc} |"
        yield from field_rows(register.fields)


def page(description: Description) -> Iterator[str]:
    yield "# Registers and packets\n"
    yield "Generated from `spec/interface/` by `cmake --build build --target reference`."
    yield "[Programming the chip](programming.md) tells how to use them, and how surfaces lie in memory."
    yield "\n## Host registers\n\nThe host reads and writes these 32-bit registers at byte addresses."
    yield from register_table(description.host_registers, True)
    yield "\n## Packets\n\nA header word holds the opcode in bits 31:24, the packet's fields in 23:12 and the number"
    yield "of payload words in 11:0.\n\n| Opcode | Packet, fields and payload | Meaning |\n|---|---|---|"
    for packet in description.packets:
        yield f"| {packet.opcode:#04x} | **`{packet.name}`** | {packet.doc} |"
        yield from field_rows(packet.fields)
        for place, (word, doc) in enumerate(packet.payload or []):
            yield f"| | word {place} `{word}` | {doc} |"
    yield "\n## State registers\n\nPackets write these by word address. All reset to 0. A write travels down the"
    yield "pipeline in order with the drawing, and ends at the block that owns the register."
    for block in description.blocks:
        yield f"\n### {block}"
        yield from register_table([r for r in description.registers if description.owner(r) == block], False)
    yield "\n## Enumerations\n\n| Name | Values | Meaning |\n|---|---|---|"
    for enum in description.enums.values():
        values = ", ".join(f"{number} `{value}`" for number, value in enumerate(enum.values))
        yield f"| `{enum.name}` | {values} | {enum.doc} |"
