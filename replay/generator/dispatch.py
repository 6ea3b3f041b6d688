"""Makes the replayer's tables from the Khronos registry: a function for each GL call, and the names of constants."""
import argparse
import sys
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from pathlib import Path

from registry import GL_XML, Command, Parameter, supported_commands

# Calls that replay/client_calls.hpp plays, since they touch client state or read through it.
CLIENT_CALLS = {
    "glArrayElement", "glClientActiveTextureARB", "glColorPointer", "glDisableClientState", "glDrawArrays",
    "glDrawElements", "glDrawRangeElementsEXT", "glEdgeFlagPointer", "glEnableClientState", "glIndexPointer",
    "glInterleavedArrays", "glNormalPointer", "glPixelStoref", "glPixelStorei", "glPopClientAttrib",
    "glPushClientAttrib", "glSecondaryColorPointerEXT", "glTexCoordPointer", "glVertexPointer",
}
# OpenGL 1.1 lets a program choose any name for a list or texture, so replay uses the recorded names as they are.
# That also holds for glListBase and glCallLists, whose sums no table of names could translate.
NAME_MAKERS = {"glGenLists", "glGenTextures"}
DRAWS = ("glAccum", "glBegin", "glBitmap", "glCallList", "glCallLists", "glClear", "glCopyPixels", "glDrawArrays",
         "glDrawElements", "glDrawPixels", "glDrawRangeElementsEXT", "glEvalMesh1", "glEvalMesh2", "glRectd",
         "glRectdv", "glRectf", "glRectfv", "glRecti", "glRectiv", "glRects", "glRectsv")

# How much a call reads or writes, where the registry gives neither a number nor a parameter. `{}` is the argument.
POINTERS = {
    "glBitmap": "a.bitmap({}, width, height)",
    "glCallLists": "a.list_names({}, n, type)",
    "glColorSubTableEXT": "a.image({}, format, type, count, 1)",
    "glColorTableEXT": "is_proxy(target) ? nullptr : a.image({}, format, type, width, 1)",
    "glDrawPixels": "a.image({}, format, type, width, height)",
    "glGetColorTableEXT": "a.image_output(format, type, kMaxPaletteWidth, 1)",
    "glGetPolygonStipple": "static_cast<GLubyte*>(a.image_output(GL_COLOR_INDEX, GL_BITMAP, 32, 32))",
    "glGetTexImage": "a.image_output(format, type, kMaxTextureSide, kMaxTextureSide)",
    "glMap1d": "a.array<GLdouble>({}, map_size(target, stride, order, 1, 1))",
    "glMap1f": "a.array<GLfloat>({}, map_size(target, stride, order, 1, 1))",
    "glMap2d": "a.array<GLdouble>({}, map_size(target, ustride, uorder, vstride, vorder))",
    "glMap2f": "a.array<GLfloat>({}, map_size(target, ustride, uorder, vstride, vorder))",
    "glPolygonStipple": "a.bitmap({}, 32, 32)",
    "glReadPixels": "a.image_output(format, type, width, height)",
    "glTexImage1D": "a.texture_image({}, target, format, type, width, 1)",
    "glTexImage2D": "a.texture_image({}, target, format, type, width, height)",
    "glTexSubImage1D": "a.image({}, format, type, width, 1)",
    "glTexSubImage2D": "a.image({}, format, type, width, height)",
}

# What the registry on the system lacks: C's and Xlib's words, the EGL values that replay reads, and our own.
EXTRA_CONSTANTS = {
    "NULL": 0, "nullptr": 0, "None": 0, "false": 0, "true": 1, "False": 0, "True": 1, "FALSE": 0, "TRUE": 1,
    "EGL_TRUE": 1, "EGL_OPENGL_ES_API": 0x30A0, "EGL_OPENVG_API": 0x30A1, "EGL_OPENGL_API": 0x30A2,
    "PFD_TYPE_COLORINDEX": 1,
}


def pointer(command: Command, index: int, parameter: Parameter) -> str:
    length = parameter.length or ""
    counted = length.isdigit() or length in (other.name for other in command.parameters)
    if command.name in POINTERS:
        return POINTERS[command.name].format(index)
    if parameter.is_output and command.name.startswith("glGet") and parameter.type != "void *":
        return f"a.output<{parameter.type.removesuffix('*')}>(kMaxQueryResults)"
    if counted:
        return (f"a.output<{parameter.element}>({length})" if parameter.is_output
                else f"a.array<{parameter.element}>({index}, {length})")
    if length == "COMPSIZE(pname)":
        return f"a.array<{parameter.element}>({index}, parameter_count(pname))"
    sys.exit(f"{command.name}: add the size of '{parameter.name}' to POINTERS in {__file__}")


def body(command: Command) -> Iterator[str]:
    if command.name in NAME_MAKERS:
        return
    if command.name in CLIENT_CALLS:
        yield f"client::{command.function}(a);"
        return
    numbered = list(enumerate(command.parameters))
    yield from (f"const auto {p.name} = a.get<{p.type}>({i});" for i, p in numbered if not p.is_pointer)
    yield from (f"auto* const {p.name} = {pointer(command, i, p)};" for i, p in numbered if p.is_pointer)
    if command.name == "glViewport":
        yield "a.windows().hold_viewport(x, y, width, height);"
    yield f"gl::{command.function}({', '.join(p.name for p in command.parameters)});"


def dispatch(gl_xml: Path) -> Iterator[str]:
    yield '#include "driver/gl.hpp"\n#include "replay/client_calls.hpp"\n#include "replay/gl_sizes.hpp"'
    yield '#include "replay/window_system.hpp"\nnamespace ochre::replay {\nnamespace {'
    rows = {}
    for command in supported_commands(gl_xml):
        yield f"void {command.function}([[maybe_unused]] Arguments& a) {{ {' '.join(body(command))} }}"
        role = "kDraw" if command.name in DRAWS else "kState"
        names = ", ".join(parameter.name for parameter in command.parameters)
        members = f'Function::Role::{role}, {len(command.parameters)}, {command.function}, "{names}"'
        for name in (command.name, *command.aliases):
            rows[name] = f'{{"{name}", {members}}},'
    yield "constexpr Function kFunctions[] = {"
    yield from (rows[name] for name in sorted(rows))
    yield "};\n}\nstd::span<const Function> gl_functions() { return kFunctions; }\n}"


def names(gl_xml: Path) -> Iterator[str]:
    constants = dict(EXTRA_CONSTANTS)
    functions = set()
    for api in ("gl", "glx", "wgl"):
        root = ET.parse(gl_xml.with_stem(api)).getroot()
        functions |= {name.text or "" for name in root.iterfind("commands/command/proto/name")}
        for enum in root.iterfind("enums/enum"):
            value = enum.attrib["value"]
            if value[0].isdigit() and enum.get("api", "gl") == "gl" and int(value, 0) < 1 << 32:
                constants[enum.attrib["name"]] = int(value, 0)
    yield '#include "replay/functions.hpp"\nnamespace ochre::replay {\nconstexpr Constant kConstants[] = {'
    yield from (f'{{"{name}", {value}}},' for name, value in sorted(constants.items()))
    yield "};\nconstexpr const char* kNames[] = {"
    yield from (f'"{name}",' for name in sorted(functions))
    yield "};\nstd::span<const Constant> registry_constants() { return kConstants; }"
    yield "std::span<const char* const> registry_function_names() { return kNames; }\n}"


def main() -> None:
    writers = {"dispatch.cpp": dispatch, "names.cpp": names}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help=f"named one of {', '.join(writers)}")
    parser.add_argument("--registry", type=Path, default=GL_XML)
    args = parser.parse_args()
    lines = ["// Generated from the Khronos registry. Do not edit.", *writers[args.output.name](args.registry)]
    args.output.parent.mkdir(parents=True, exist_ok=True)
    args.output.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
