"""Reads and checks the description of the hardware interface."""
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any


class DescriptionError(Exception):
    """The description contradicts itself."""


@dataclass(frozen=True)
class Enum:
    name: str
    doc: str
    values: list[str]


@dataclass(frozen=True)
class Field:
    name: str
    low: int
    width: int
    type: str  # "unsigned", "signed" or an enumeration's name
    doc: str

    @property
    def mask(self) -> int:
        return (1 << self.width) - 1


@dataclass(frozen=True)
class Register:
    name: str
    address: int
    doc: str
    fields: list[Field]
    words: int
    count: int
    stride: int
    type: str  # "word", "float" or "device_address"
    internal: bool
    access: str

    def addresses(self) -> list[int]:
        return [self.address + i * self.stride + word for i in range(self.count) for word in range(self.words)]


@dataclass(frozen=True)
class Packet:
    name: str
    opcode: int
    doc: str
    fields: list[Field]
    payload: list[tuple[str, str]] | None  # None: any length


@dataclass(frozen=True)
class Description:
    enums: dict[str, Enum]
    blocks: dict[str, tuple[int, int]]
    host_registers: list[Register]
    registers: list[Register]
    packets: list[Packet]

    def owner(self, register: Register) -> str:
        for block, (first, last) in self.blocks.items():
            if first <= register.address and register.addresses()[-1] <= last:
                return block
        raise DescriptionError(f"{register.name}: address {register.address:#x} is in no block's range")


def camel(name: str) -> str:
    return "".join(part.capitalize() for part in name.split("_"))


def read_fields(owner: str, entry: dict[str, Any], enums: dict[str, Enum], free_bits: int) -> list[Field]:
    fields = []
    for name, (low, width, *kind, doc) in entry.get("fields", {}).items():
        field = Field(name, low, width, kind[0] if kind else "unsigned", doc)
        if field.mask << low & ~free_bits:
            raise DescriptionError(f"{owner}.{name}: bits {low + width - 1}:{low} are not free")
        free_bits &= ~(field.mask << low)
        if field.type not in ("unsigned", "signed"):
            if field.type not in enums:
                raise DescriptionError(f"{owner}.{name}: no enumeration is named {field.type}")
            if len(enums[field.type].values) > 1 << width:
                raise DescriptionError(f"{owner}.{name}: {width} bits cannot hold every {field.type}")
        fields.append(field)
    return fields


def read_registers(entries: dict[str, Any], enums: dict[str, Enum]) -> list[Register]:
    registers = []
    taken: dict[int, str] = {}
    for name, entry in entries.items():
        count, stride = entry.get("repeat", (1, 0))
        register = Register(
            name, entry["address"], entry["doc"], read_fields(name, entry, enums, 0xFFFFFFFF), entry.get("words", 1),
            count, stride, entry.get("type", "word"), entry.get("internal", False), entry.get("access", "write"))
        for address in register.addresses():
            if address in taken:
                raise DescriptionError(f"{name}: address {address:#x} already belongs to {taken[address]}")
            taken[address] = name
        registers.append(register)
    return sorted(registers, key=lambda register: register.address)


def read_packets(entries: dict[str, Any], enums: dict[str, Enum]) -> list[Packet]:
    packets: dict[int, Packet] = {}
    for name, entry in entries.items():
        opcode = entry["opcode"]
        if opcode in packets:
            raise DescriptionError(f"{name}: opcode {opcode:#x} already belongs to {packets[opcode].name}")
        payload = [(word, doc) for word, doc in entry["payload"]] if "payload" in entry else None
        packets[opcode] = Packet(name, opcode, entry["doc"], read_fields(name, entry, enums, 0x00FFF000), payload)
    return list(packets.values())


def read_description(folder: Path) -> Description:
    def table(name: str) -> dict[str, Any]:
        return tomllib.loads((folder / f"{name}.toml").read_text(encoding="utf-8"))

    enums = {name: Enum(name, entry["doc"], entry["values"]) for name, entry in table("enums").items()}
    return Description(
        enums,
        {name: (first, last) for name, (first, last) in table("blocks").items()},
        read_registers(table("host_registers"), enums),
        read_registers(table("registers") | table("geometry_registers"), enums),
        read_packets(table("packets"), enums))
