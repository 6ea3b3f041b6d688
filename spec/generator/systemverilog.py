"""Writes the SystemVerilog package."""
import math
from collections.abc import Iterator

from description import Description, Field, Packet, Register, camel

KEYWORDS = {"logic", "type"}

HEADER = """\
  typedef logic [11:0] length_t;  // Of a payload, in words.
  typedef struct packed {
    logic [7:0] opcode;
    logic [11:0] fields;
    length_t length;
  } header_t;"""


def enumerations(description: Description) -> Iterator[str]:
    # Constants and not enums, since a register's field can hold a value that has no name.
    owners = [*description.host_registers, *description.registers]
    fields = [field for register in owners for field in register.fields]
    fields += [field for packet in description.packets for field in packet.fields]
    for enum in description.enums.values():
        least = (len(enum.values) - 1).bit_length()
        width = max((field.width for field in fields if field.type == enum.name), default=least)
        yield f"  typedef logic [{width - 1}:0] {enum.name}_e;"
        for number, value in enumerate(enum.values):
            yield f"  localparam {enum.name}_e {camel(enum.name)}{camel(value)} = {width}'d{number};"


def struct(name: str, fields: list[Field]) -> Iterator[str]:
    """The fields without the gaps between them, and the function that takes them from a word."""
    if not fields:
        return
    ordered = sorted(fields, key=lambda field: -field.low)
    bits = sum(field.width for field in fields)
    yield f"  localparam int {camel(name)}Bits = {bits};"
    yield "  typedef struct packed {"
    for field in ordered:
        yield f"    logic [{field.width - 1}:0] {field.name}{'_' * (field.name in KEYWORDS)};  // {field.doc}"
    yield f"  }} {name}_t;"
    parts = ", ".join(f"word[{field.low + field.width - 1}:{field.low}]" for field in ordered)
    yield f"  function automatic {name}_t unpack_{name}(logic [31:0] word);"
    yield f"    return {{{parts}}};\n  endfunction"


def payload(packet: Packet) -> Iterator[str]:
    """Its first word has the lowest bits."""
    if packet.payload:
        yield "  typedef struct packed {"
        for word, doc in reversed(packet.payload):
            yield f"    logic [31:0] {word};  // {doc}"
        yield f"  }} {packet.name}_payload_t;"


def address_test(name: str, registers: list[Register]) -> Iterator[str]:
    runs: list[list[int]] = []
    for address in sorted(address for register in registers for address in register.addresses()):
        if runs and runs[-1][1] == address - 1:
            runs[-1][1] = address
        else:
            runs.append([address, address])
    terms = " ||\n        ".join(f"address - 12'h{first:x} <= 12'd{last - first}" for first, last in runs)
    yield f"  function automatic logic {name}(logic [11:0] address);\n    return {terms};\n  endfunction"


def host_registers(description: Description) -> Iterator[str]:
    """The host reads these, so their fields can also be put back into a word."""
    for register in description.host_registers:
        name = f"host_{register.name}"
        yield f"  localparam logic [11:0] {camel(name)} = 12'h{register.address:x};"
        yield from struct(name, register.fields)
        if register.fields:
            parts = " | ".join(f"32'(fields.{field.name}) << {field.low}" for field in register.fields)
            yield f"  function automatic logic [31:0] pack_{name}({name}_t fields);\n    return {parts};\n  endfunction"


def registers(description: Description) -> Iterator[str]:
    for block, (first, last) in description.blocks.items():
        yield f"  function automatic logic owned_by_{block}(logic [11:0] address);"
        yield f"    return address - 12'h{first:x} <= 12'd{last - first};\n  endfunction"
    for register in description.registers:
        yield f"  localparam logic [11:0] Reg{camel(register.name)} = 12'h{register.address:x};"
        if register.count > 1:
            yield f"  localparam logic [11:0] Reg{camel(register.name)}Stride = 12'd{register.stride};"
            yield f"  localparam int Reg{camel(register.name)}Count = {register.count};"
        if description.owner(register) != "geometry":
            yield from struct(register.name, register.fields)
    yield from address_test("is_writable", [register for register in description.registers if not register.internal])
    yield from address_test(
        "holds_device_address", [register for register in description.registers if register.type == "device_address"])


def packets(description: Description) -> Iterator[str]:
    yield HEADER
    for packet in description.packets:
        yield f"  localparam logic [7:0] Op{camel(packet.name)} = 8'h{packet.opcode:x};"
        yield from struct(f"{packet.name}_packet", packet.fields)
        yield from payload(packet)
    yield "  function automatic fault_e framing_fault(header_t header);\n    case (header.opcode)"
    for packet in description.packets:
        test = "" if packet.payload is None else f"header.length != 12'd{len(packet.payload)} ? FaultBadLength : "
        yield f"      Op{camel(packet.name)}: framing_fault = {test}FaultNone;"
    yield "      default: framing_fault = FaultBadOpcode;\n    endcase\n  endfunction"


def table(name: str, width: int, entries: list[float]) -> str:
    items = ", ".join(f"{width}'d{round(entry)}" for entry in reversed(entries))
    return f"  localparam logic [{width * len(entries) - 1}:0] {name} = {{{items}}};"


def package(description: Description) -> Iterator[str]:
    yield "// Generated from spec/interface. Do not edit."
    yield "// No block needs every name, nor every bit of a word. Fields never become names in C++."
    yield "// verilator lint_off UNUSED\n// verilator lint_off SYMRSVDWORD\npackage hw;"
    yield from enumerations(description)
    yield from host_registers(description)
    yield from registers(description)
    yield from packets(description)
    yield table("Log2Table", 8, [256 * math.log2(1 + i / 64) for i in range(64)])
    yield table("Exp2Table", 17, [65536 * 2 ** (-i / 256) for i in range(256)])
    yield "endpackage\n// verilator lint_on UNUSED\n// verilator lint_on SYMRSVDWORD"
