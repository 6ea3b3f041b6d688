"""Makes the replayer's tables from the Khronos registry: a function for each GL call, and the names of constants."""
import argparse
import sys
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from pathlib import Path

from registry import GL_XML, Command, Parameter, supported_commands

# The data of the calls that specify vertex arrays, where it is not of the type that the call names.
ARRAYS = {
    "glEdgeFlagPointer": "a.vertex_array({}, GL_UNSIGNED_BYTE)",
    "glInterleavedArrays": "a.interleaved_arrays({}, format)",
}
# OpenGL lets a program choose any name for a list, texture or buffer, so replay uses the recorded names.
# That also holds for glListBase and glCallLists, whose sums no table of names could translate.
NAME_MAKERS = {"glGenBuffers", "glGenLists", "glGenQueries", "glGenTextures"}
DRAWS = ("glAccum", "glBegin", "glBitmap", "glCallList", "glCallLists", "glClear", "glCopyPixels", "glDrawArrays",
         "glDrawElements", "glDrawPixels", "glDrawRangeElements", "glEvalMesh1", "glEvalMesh2", "glMultiDrawArrays",
         "glMultiDrawElements", "glRectd", "glRectdv", "glRectf", "glRectfv", "glRecti", "glRectiv", "glRects",
         "glRectsv")

# How much a call reads or writes, where the registry gives neither a number nor a parameter. `{}` is the argument.
POINTERS = {
    "glBitmap": "a.bitmap({}, width, height)",
    "glBufferData": "a.buffer_data({}, size)",
    "glBufferSubData": "a.buffer_data({}, size)",
    "glCallLists": "a.list_names({}, n, type)",
    "glColorSubTableEXT": "a.image({}, format, type, count, 1)",
    "glColorTableEXT": "a.optional_image({}, target, format, type, width, 1)",
    "glDrawElements": "a.indices({}, count, type)",
    **{f"glCompressedTexImage{n}D": "a.optional_blocks({}, target, imageSize)" for n in (1, 2, 3)},
    **{f"glCompressedTexSubImage{n}D": "a.blocks({}, imageSize)" for n in (1, 2, 3)},
    "glDrawPixels": "a.image({}, format, type, width, height)",
    "glDrawRangeElements": "a.indices({}, count, type)",
    "glGetBufferSubData": "a.output<GLubyte>(size)",
    "glGetColorTableEXT": "a.image_output(format, type, kMaxPaletteWidth, 1)",
    "glGetCompressedTexImage": "a.output<GLubyte>(kMaxCompressedBytes)",
    "glGetPolygonStipple": "static_cast<GLubyte*>(a.image_output(GL_COLOR_INDEX, GL_BITMAP, 32, 32))",
    "glGetTexImage": "a.texture_output(target, format, type)",
    "glMap1d": "a.array<GLdouble>({}, driver::map_size(target, stride, order, stride, 1))",
    "glMap1f": "a.array<GLfloat>({}, driver::map_size(target, stride, order, stride, 1))",
    "glMap2d": "a.array<GLdouble>({}, driver::map_size(target, ustride, uorder, vstride, vorder))",
    "glMap2f": "a.array<GLfloat>({}, driver::map_size(target, ustride, uorder, vstride, vorder))",
    "glMultiDrawElements": "a.index_lists({}, count, type, drawcount)",
    "glPolygonStipple": "a.bitmap({}, 32, 32)",
    "glReadPixels": "a.image_output(format, type, width, height)",
    "glTexImage1D": "a.optional_image({}, target, format, type, width, 1)",
    "glTexImage2D": "a.optional_image({}, target, format, type, width, height)",
    "glTexImage3D": "a.optional_image({}, target, format, type, width, height, depth)",
    "glTexSubImage1D": "a.image({}, format, type, width, 1)",
    "glTexSubImage2D": "a.image({}, format, type, width, height)",
    "glTexSubImage3D": "a.image({}, format, type, width, height, depth)",
}

# A recorded program went on if a result was not available, and could count on it if it was. Replay does the same.
POLL = ("if (const auto recorded = a.call().numbers(a.call().arguments[2]); pname == GL_QUERY_RESULT_AVAILABLE && "
        "!recorded.empty()) return recorded[0] == 0 ? gl::Flush() : gl::GetQueryObjectuiv(id, GL_QUERY_RESULT, "
        "a.output<GLuint>(1));")
# Statements that come before a call, and may take its place.
GUARDS = {
    "glBindBuffer": "if (buffer == 0 && is_later_target(target)) return;",
    "glBindTexture": "if (texture == 0 && is_later_target(target)) return;",
    "glDisable": "if (is_later_capability(cap)) return;",
    "glGetQueryObjectiv": POLL,
    "glGetQueryObjectuiv": POLL,
    "glIsEnabled": "if (is_later_capability(cap)) return;",
}

# What the registry on the system lacks: C's and Xlib's words, the EGL and Windows values that replay reads.
EXTRA_CONSTANTS = {
    "NULL": 0, "nullptr": 0, "None": 0, "false": 0, "true": 1, "False": 0, "True": 1, "FALSE": 0, "TRUE": 1,
    "EGL_TRUE": 1, "EGL_OPENGL_ES_API": 0x30A0, "EGL_OPENVG_API": 0x30A1, "EGL_OPENGL_API": 0x30A2,
    "EGL_ALPHA_SIZE": 0x3021, "EGL_RED_SIZE": 0x3024, "EGL_DEPTH_SIZE": 0x3025, "EGL_STENCIL_SIZE": 0x3026,
    "EGL_CONFIG_ID": 0x3028, "EGL_NONE": 0x3038, "EGL_HEIGHT": 0x3056, "EGL_WIDTH": 0x3057,
    "EGL_SINGLE_BUFFER": 0x3085, "EGL_RENDER_BUFFER": 0x3086, "EGL_DONT_CARE": -1,
    "PFD_TYPE_COLORINDEX": 1, "PFD_DOUBLEBUFFER": 1, "PFD_SUPPORT_OPENGL": 0x20, "PFD_DEPTH_DONTCARE": 0x20000000,
    "PFD_DOUBLEBUFFER_DONTCARE": 0x40000000,
}


def pointer(command: Command, index: int, parameter: Parameter) -> str:
    length = parameter.length or ""
    counted = length.isdigit() or length in (other.name for other in command.parameters)
    if command.name in POINTERS and parameter.name != "count":
        return POINTERS[command.name].format(index)
    if parameter.is_output and command.name.startswith("glGet") and parameter.type != "void *":
        return f"a.output<{parameter.type.removesuffix('*')}>(kMaxQueryResults)"
    if counted:
        return (f"a.output<{parameter.element}>({length})" if parameter.is_output
                else f"a.array<{parameter.element}>({index}, {length})")
    if length == "COMPSIZE(pname)":
        return f"a.array<{parameter.element}>({index}, driver::parameter_count(pname))"
    sys.exit(f"{command.name}: add the size of '{parameter.name}' to POINTERS in {__file__}")


def body(command: Command) -> Iterator[str]:
    if command.name in NAME_MAKERS:
        return
    numbered = list(enumerate(command.parameters))
    yield from (f"const auto {p.name} = a.get<{p.type}>({i});" for i, p in numbered if not p.is_pointer)
    if command.name in GUARDS:
        yield GUARDS[command.name]
    if command.name in ARRAYS or command.name.removesuffix("EXT").endswith("Pointer"):
        index, last = numbered[-1]
        data = ARRAYS.get(command.name.removesuffix("EXT"), "a.vertex_array({}, type)")
        yield f"const BoundArray bound({data.format(index)});"
        yield f"const auto {last.name} = static_cast<{last.type}>(a.offset({index}));"
    else:
        yield from (f"auto* const {p.name} = {pointer(command, i, p)};" for i, p in numbered if p.is_pointer)
    if command.name == "glViewport":
        yield "a.windows().hold_viewport(a.call());"
    call = f"gl::{command.function}({', '.join(p.name for p in command.parameters)})"
    yield f"if ({call} != nullptr) a.note_mapping(target);" if command.name == "glMapBuffer" else f"{call};"
    if command.name in ("glFlush", "glFinish"):
        yield "a.windows().flush();"


def dispatch(gl_xml: Path) -> Iterator[str]:
    yield '#include "driver/gl.hpp"\n#include "replay/arguments.hpp"\n#include "replay/gl_sizes.hpp"'
    yield '#include "replay/later_features.hpp"'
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
