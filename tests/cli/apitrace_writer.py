"""Writes apitrace's binary format, from its specification. The tests check it against apitrace itself."""
import struct
from dataclasses import dataclass


@dataclass
class Enum:
    name: str
    value: int


class Bitmask(Enum):
    pass


@dataclass
class Struct:
    name: str
    members: dict


@dataclass
class Raw:
    """A value that is already encoded."""
    data: bytes


def uint(value):
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + uint(value >> 7)


def string(text):
    data = text.encode() if isinstance(text, str) else text
    return uint(len(data)) + data


def pointer(address):
    return Raw(b"\x0d" + uint(address))


def double(value):
    return Raw(b"\x06" + struct.pack("<d", value))


def snappy(data, chunk_bytes=50):
    """Chunks of one literal each."""
    chunks = (data[start:start + chunk_bytes] for start in range(0, len(data), chunk_bytes))
    packed = (uint(len(chunk)) + b"\xf8" + (len(chunk) - 1).to_bytes(3, "little") + chunk for chunk in chunks)
    return b"at" + b"".join(struct.pack("<I", len(chunk)) + chunk for chunk in packed)


class Writer:
    def __init__(self, version=6):
        self.version = version
        self.data = uint(version) + (uint(6) + string("process.name") + string("test") + b"\0" if version >= 6 else b"")
        self.signatures = {}
        self.calls = 0

    def signature(self, key, definition):
        if key in self.signatures:
            return uint(self.signatures[key])
        self.signatures[key] = 100 + len(self.signatures)
        return uint(self.signatures[key]) + definition

    def value(self, value):
        match value:
            case None:
                return b"\0"
            case bool():
                return b"\2" if value else b"\1"
            case int():
                return (b"\3" if value < 0 else b"\4") + uint(abs(value))
            case float():
                return b"\5" + struct.pack("<f", value)
            case str() | bytes():
                return (b"\7" if isinstance(value, str) else b"\x08") + string(value)
            case Bitmask(name, number):
                return b"\x0a" + self.signature(name, uint(1) + string(name) + uint(number)) + uint(number)
            case Enum(name, number) if self.version < 3:
                return b"\x09" + self.signature(name, string(name) + self.value(number))
            case Enum(name, number):
                return b"\x09" + self.signature(name, uint(1) + string(name) + self.value(number)) + self.value(number)
            case list():
                return b"\x0b" + uint(len(value)) + b"".join(map(self.value, value))
            case Struct(name, members):
                head = self.signature(name, string(name) + uint(len(members)) + b"".join(map(string, members)))
                return b"\x0c" + head + b"".join(map(self.value, members.values()))
        return value.data

    def enter(self, name, *arguments, thread=0, fake=False):
        names = b"".join(string(f"a{i}") for i in range(len(arguments)))
        self.data += b"\0" + (uint(thread) if self.version >= 4 else b"")
        self.data += self.signature(name, string(name) + uint(len(arguments)) + names)
        self.data += b"".join(b"\1" + uint(i) + self.value(argument) for i, argument in enumerate(arguments))
        if self.version >= 5:
            self.data += b"\4" + uint(1) + self.signature("frame", b"\1" + string("lib") + b"\4" + uint(300) + b"\0")
        if self.version >= 6:
            self.data += b"\5" + uint(int(fake))
        self.data += b"\0"
        self.calls += 1
        return self.calls - 1

    def leave(self, number, result=None):
        self.data += b"\1" + uint(number) + (b"" if result is None else b"\2" + self.value(result)) + b"\0"

    def call(self, name, *arguments, result=None, thread=0, fake=False):
        self.leave(self.enter(name, *arguments, thread=thread, fake=fake), result)

    def file(self):
        return snappy(self.data)
