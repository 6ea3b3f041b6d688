"""The inputs that each fuzzer starts from, and the words that it may put into them."""
import gzip
import random
import re
import struct
import xml.etree.ElementTree as ET
from pathlib import Path

from apitrace_writer import Enum, Struct, Writer, pointer, string, uint
from registry import supported_commands

ROOT = Path(__file__).resolve().parents[2]
SEEDS = 150
BUFFER_USAGES = (0x88E0, 0x88E4)  # In host memory, and in device memory.
SMALL = [-1, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 8, 16]
NUMBERS = [0.0, 0.0, 1.0, 1.0, -1.0, 0.5, -0.25, 0.9, 2.0, 30.0, 1e30]


def enums(gl_xml):
    """Those of OpenGL 1.3 and before."""
    return [enum for enum in ET.parse(gl_xml).iterfind("enums/enum")
            if 0 <= int(enum.get("value"), 0) < 0x84E3 and enum.get("name").startswith("GL_")]


class Calls:
    """Series of GL calls with likely arguments, that end in a triangle to show what they did."""

    def __init__(self, gl_xml):
        self.random = random.Random(0)
        self.commands = supported_commands(gl_xml)
        self.groups = {}
        for enum in enums(gl_xml):
            for group in enum.get("group", "").split(",") + [None]:
                self.groups.setdefault(group, []).append(Enum(enum.get("name"), int(enum.get("value"), 0)))
        self.due = []

    def argument(self, parameter):
        pick = self.random.choice
        if parameter.is_output:
            return None
        if parameter.is_pointer:
            return [pick(NUMBERS if parameter.element in ("GLfloat", "GLdouble") else SMALL[1:]) for _ in range(16)]
        if parameter.element in ("GLenum", "GLbitfield") or parameter.name == "internalformat":
            return pick(self.groups.get(parameter.group, self.groups[None])[:40])
        return pick(NUMBERS if parameter.element in ("GLfloat", "GLdouble") else SMALL)

    def series(self):
        if not self.due:
            # Variants of the vertex attributes, such as glColor3sv, are half of the commands, and differ little.
            self.due = self.commands + 3 * [each for each in self.commands if not re.search(r"\d[a-z]", each.name)]
            self.random.shuffle(self.due)
        commands, self.due = self.due[:8], self.due[8:]
        calls = [(command.name, *map(self.argument, command.parameters)) for command in commands]
        return [*calls, ("glBegin", 4), ("glVertex2f", -1.0, -1.0), ("glVertex2f", 1.0, 0.0), ("glVertex2f", 0.0, 1.0),
                ("glEnd",)]


def buffer_calls(usage):
    """Random calls would hardly ever draw from a buffer, or write to a mapping."""
    array, element = Enum("GL_ARRAY_BUFFER", 0x8892), Enum("GL_ELEMENT_ARRAY_BUFFER", 0x8893)
    return [("glBindBuffer", array, 1), ("glBufferData", array, 16, b"0123456789abcdef", usage),
            ("glEnableClientState", 0x8074), ("glVertexPointer", 2, 0x1402, 0, 4), ("glDrawArrays", 4, 0, 3),
            ("glMapBuffer", array, 0x88BA), ("memcpy", 4, b"abcd", 4), ("glUnmapBuffer", array),
            ("glMultiDrawElements", 0, [2, 1], 0x1401, [0, 1, 9], 2), ("glBindBuffer", element, 1),
            ("glBufferSubData", element, 1, 2, b"xy"), ("glDrawElements", 5, 7, 0x1403, 2)]


def as_text(value):
    if isinstance(value, bytes):
        return "(GLubyte[])" + as_text(list(value))
    if isinstance(value, list):
        return "{" + ", ".join(map(as_text, value)) + "}"
    return "NULL" if value is None else value.name if isinstance(value, Enum) else str(value)


def text(gl_xml):
    calls = Calls(gl_xml)
    for number in range(SEEDS):
        window = f"ochreWindow(8, 8, {'GL_COLOR_INDEX' if number % 8 == 0 else 'GL_RGBA8'}, GL_DEPTH24_STENCIL8)\n"
        trace = window + "".join(f"{name}({', '.join(map(as_text, rest))})\n" for name, *rest in calls.series())
        yield trace.encode({1: "utf-16", 2: "utf-32", 3: "utf-8-sig"}.get(number, "utf-8"))
    yield gzip.compress(trace.encode(), mtime=0)
    for usage in BUFFER_USAGES:
        lines = (f"{name}({', '.join(map(as_text, rest))})\n" for name, *rest in buffer_calls(usage))
        yield (window + "".join(lines)).encode()
    yield b"1 glViewport(x = 0, y = 0, width = 4, height = 4)\r\n2 glColor3fv(v = {1, 0xFFu, 1.0f}) // fake\r\n"
    for path in sorted(ROOT.glob("traces/**/*.gl")):
        lines = re.sub(r"repeat \d\d+", "repeat 4", path.read_text()).splitlines()
        yield "\n".join("ochreWindow(16, 16," + line.split(",", 2)[2] if line.startswith("ochreWindow") else line
                        for line in lines).encode()


def open_window(trace, system):
    display, context = pointer(0x10), pointer(0x20)
    if system == "glX":
        visual = [Struct("XVisualInfo", {"visual": pointer(1), "visualid": 33})]
        trace.call("glXChooseVisual", display, 0, [4, 0], result=visual)
        trace.call("glXCreateContext", display, visual, None, True, result=context)
        trace.call("glXMakeCurrent", display, 7, context, result=True)
    elif system == "egl":
        trace.call("eglBindAPI", 0x30A2, result=1)
        trace.call("eglCreateContext", display, None, None, result=context)
        trace.call("eglMakeCurrent", display, 7, 7, context, result=1)
    else:
        trace.call("wglCreateContext", 7, result=context)
        trace.call("wglCreateContext", 7, result=pointer(0x30))
        trace.call("wglShareLists", context, pointer(0x30), result=1)
        trace.call("wglMakeCurrent", 7, context, result=1)
        trace.call("wglDeleteContext", pointer(0x30), thread=1)
    trace.call("glViewport", 0, 0, 8, 8)


def apitrace(gl_xml):
    for usage in BUFFER_USAGES:
        trace = Writer()
        open_window(trace, "glX")
        for call in buffer_calls(usage):
            trace.call(*call)
        yield trace.data
    calls = Calls(gl_xml)
    for number in range(SEEDS):
        trace = Writer(number % 7)
        system = ("glX", "egl", "wgl")[number % 3]
        open_window(trace, system)
        for name, *rest in calls.series():
            blobs = number % 2 == 0
            trace.call(name, *(bytes(64) if blobs and isinstance(value, list) else value for value in rest))
        trace.call(system + "SwapBuffers", *[pointer(0x10), 7][system == "wgl":])
        yield trace.data
    yield trace.file()
    yield gzip.compress(trace.data, mtime=0)
    # Brotli: one block that is stored as it is, and an empty last one.
    yield ((len(trace.data) - 1) << 4 | 1 << 20).to_bytes(3, "little") + trace.data + b"\3"


def cmdproc(_gl_xml):
    """Its mutator makes its own streams."""
    yield struct.pack("<2I", 0, 0x01000000)


def server(_gl_xml):
    def action(kind, client, data=b""):
        return bytes([32 * kind + client, len(data)]) + data

    def request(kind, a=0, b=0, words=b"", client=0):
        return action(0, client, struct.pack("<3I", kind, a, b) + words) + action(4, client)

    def hello(client):
        return action(2, client) + request(1, 0x4F434852, 1, client=client)

    ring = struct.pack("<4I", 0x01000001, 0, 0x01000000, 0)
    draw = action(5, 0, ring) + request(3, 0x14, 64) + request(3, 0x28, 3) + request(3, 0x18, 4) + request(4)
    for rest in (draw, request(3, 0x80, 1 << 28) + draw, request(2, 8) + request(5, words=b"cycles") + request(7),
                 request(6, 0, 1, b"glEnable") + request(6, 1, 2, b"\xff"), hello(1) + action(3, 0) + hello(2),
                 b"".join(action(2, client) for client in range(1, 20))):
        yield hello(0) + rest


def dictionary(name, gl_xml):
    commands = [command.name for command in supported_commands(gl_xml)]
    constants = {int(enum.get("value"), 0): enum.get("name") for enum in reversed(enums(gl_xml))}
    if name == "apitrace":
        return [*map(string, commands), *map(uint, [*constants, 2**31 - 1, 2**31, 2**32 - 1, 2**63, 2**64 - 1])]
    if name == "text":
        syntax = ("repeat let as format ochreSwap() blob( NULL M_PI (GLubyte) /* */ << && 0x7FFFFFFF -2147483648 1e38 "
                  "nan inf gluLookAt gluPerspective ochreDisplayPalette clamp( pow( fmod( memcpy( (GLfloat[])")
        return [word.encode() for word in (*commands, *constants.values(), *syntax.split())]
    return []
