"""Writes each entry point as a call of the function in api/commands.hpp that does its work."""
import re
from collections.abc import Iterator

from registry import Command

NOT_COMPILED = re.compile(r"Get\w+|Is\w+|Gen\w+|Delete\w+|\w+Pointer|\w+Client(State|Attrib)|ClientActiveTexture|"
                          r"InterleavedArrays|AreTexturesResident|NewList|EndList|PixelStore[fi]|ReadPixels|"
                          r"(Bind|Map|Unmap)Buffer|Buffer(Sub)?Data|(Lock|Unlock)Arrays|\w+PointerWithCount|"
                          r"RenderMode|(Select|Feedback)Buffer|Flush|Finish")
ONLY_PACKETS = re.compile(r"Begin|End|Material[fi]v?|ArrayElement|(Multi)?DrawArrays|(Multi)?Draw(Range)?Elements")
ALLOWED_IN_PRIMITIVES = re.compile(r"CallLists?|EvalCoord\w+|EvalPoint\d")
TAKES_PROXIES = re.compile(r"(Compressed)?TexImage\dD|ColorTable")
ATTRIBUTE = re.compile(r"(Vertex|Normal|Color|SecondaryColor|Index|EdgeFlag|FogCoord|TexCoord|MultiTexCoord|"
                       r"RasterPos|WindowPos)(\d?)(u?[bsi]|[fd])?v?")
SLOTS = {"Vertex": "Position", "TexCoord": "Texcoord0"}
IMAGE = "ClientImage{{context->client.unpack, {}}}"
VOLUME = IMAGE.format("width, height, format, type, $, depth")
# What stands for the dimensions that a texture command lacks, by the end of its name.
ABSENT_DIMENSIONS = {"1D": {"height": "1", "yoffset": "0", "depth": "1", "zoffset": "0"},
                     "2D": {"depth": "1", "zoffset": "0"}}

# A pattern of names, the function, and its arguments. Group 1 of the pattern is \1, `*` is every parameter but the
# last, and `$` is the last. Any other command goes to the function of its own name, without a type suffix, as it is.
RULES = [
    (r"(Light|LightModel|Material|Fog|TexEnv|TexGen|TexParameter|PixelStore|PixelTransfer)[fid]", r"\1",
     "*, Params($)"),
    (r"(Light|LightModel|Material|Fog|TexEnv|TexGen|TexParameter)[fid]v", r"\1", "*, Params(pname, $)"),
    (r"PointParameter[fi]", "PointParameter", "*, Params($)"),
    (r"PointParameter[fi]v", "PointParameter", "*, Params(pname, $)"),
    (r"Get(?:Boolean|Integer|Float|Double)v", "Get", "pname, Reply($)"),
    (r"(GetPointer|GetBufferPointer)v", r"\1", "*, $"),
    (r"(GetClipPlane)", r"\1", "*, Reply($)"),
    (r"(Get\w+?)(?:u[is]|[fid])v", r"\1", "*, Reply($)"),
    (r"(LoadMatrix|MultMatrix)[fd]", r"\1", "matrix_from(m)"),
    (r"(Load|Mult)TransposeMatrix[fd]", r"\1Matrix", "transposed(matrix_from(m))"),
    (r"(Translate|Rotate|Scale|Rect|MapGrid\d|EvalCoord2)[sifd]", r"\1", "*, $"),
    (r"EvalCoord1[fd]", "EvalCoord1", "u"),
    (r"EvalCoord1[fd]v", "EvalCoord1", "u[0]"),
    (r"EvalCoord2[fd]v", "EvalCoord2", "u[0], u[1]"),
    (r"Rect[sifd]v", "Rect", "v1[0], v1[1], v2[0], v2[1]"),
    (r"ClipPlane", "ClipPlane", "plane, vector_from(4, equation)"),
    (r"Map(\d)[fd]", "Map", r"\1, target, control_points(*, $)"),
    (r"PixelMap(?:u[is]|f)v", "PixelMap", "map, pixel_map_values(*, $)"),
    (r"CallLists", "CallLists", "*, list_offsets(*, $)"),
    (r"PrioritizeTextures", "PrioritizeTextures", "n, copy_of(n, textures), copy_of(n, priorities)"),
    (r"PolygonStipple", "PolygonStipple", IMAGE.format("32, 32, GL_COLOR_INDEX, GL_BITMAP, $")),
    (r"Bitmap", "Bitmap", IMAGE.format("width, height, GL_COLOR_INDEX, GL_BITMAP, $") + ", xorig, yorig, xmove, ymove"),
    (r"DrawPixels", "DrawPixels", IMAGE.format("*, $")),
    (r"ColorTable", "ColorTable", "target, internalFormat, " + IMAGE.format("width, 1, format, type, $")),
    (r"ColorSubTable", "ColorSubTable", "target, start, " + IMAGE.format("count, 1, format, type, $")),
    (r"TexImage([12])D", "TexImage",
     r"\1, target, level, internalformat, border, " + IMAGE.format("width, height, format, type, $")),
    (r"TexImage3D", "TexImage", "3, target, level, internalformat, border, " + VOLUME),
    (r"TexSubImage([12])D", "TexSubImage",
     r"\1, target, level, xoffset, yoffset, zoffset, " + IMAGE.format("width, height, format, type, $")),
    (r"TexSubImage3D", "TexSubImage", "3, target, level, xoffset, yoffset, zoffset, " + VOLUME),
    (r"CopyTexImage(\d)D", "CopyTexImage", r"\1, target, level, internalformat, Rect{x, y, width, height}, border"),
    (r"CopyTexSubImage(\d)D", "CopyTexSubImage",
     r"\1, target, level, xoffset, yoffset, zoffset, Rect{x, y, width, height}"),
    (r"CompressedTexImage(\d)D", "CompressedTexImage",
     r"\1, target, level, border, CompressedImage{width, height, depth, internalformat, imageSize, $}"),
    (r"CompressedTexSubImage(\d)D", "CompressedTexSubImage",
     r"\1, target, level, xoffset, yoffset, zoffset, CompressedImage{width, height, depth, format, imageSize, $}"),
]


def snake_case(name: str) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", name).lower()


def call_of(name: str, parameters: list[str]) -> tuple[str, list[str]]:
    """The function that does the work, and its arguments after the context."""
    for pattern, function, arguments in RULES:
        if match := re.fullmatch(pattern, name):
            text = match.expand(arguments).replace("*", ", ".join(parameters[:-1])).replace("$", parameters[-1])
            for parameter, value in ABSENT_DIMENSIONS.get(name[-2:], {}).items():
                text = text.replace(parameter, value)
            return snake_case(match.expand(function)), [text]
    return snake_case(name), parameters


def attribute_body(command: Command, family: str, count: int) -> Iterator[str]:
    last = command.parameters[-1]
    values = last.name
    if not last.is_pointer:
        values = "values"
        yield f"const {last.element} values[] = {{{', '.join(p.name for p in command.parameters[-count:])}}};"
    if family.endswith("Pos"):
        yield f'run_or_record<api::{snake_case(family)}>(*context, "{command.name}", vector_from({count}, {values}));'
    elif family == "MultiTexCoord":
        yield (f'run_packets<api::multi_tex_coord<{count}, {last.element}>>(*context, "{command.name}", target, '
               f"&{values}[0]);")
    else:
        yield f"api::attribute<{count}>(*context, hw::Attribute::k{SLOTS.get(family, family)}, {values});"


def body(command: Command) -> Iterator[str]:
    name = re.sub(r"(EXT|ARB)$", "", command.function)
    if command.name.endswith("PointerEXT") and "count" in (parameter.name for parameter in command.parameters):
        name += "WithCount"
    if match := ATTRIBUTE.fullmatch(name):
        yield from attribute_body(command, match[1], int(match[2] or 1))
        return
    function, arguments = call_of(name, [parameter.name for parameter in command.parameters])
    allowed = ", Allowed::kAnywhere" if ALLOWED_IN_PRIMITIVES.fullmatch(name) else ""
    call = f"""<api::{function}{allowed}>({", ".join(["*context", f'"{command.name}"', *arguments])});"""
    if TAKES_PROXIES.fullmatch(name):
        yield f"if (api::is_proxy(target)) return run_now{call}"
    if NOT_COMPILED.fullmatch(name):
        yield f"return run_now{call}"
    else:
        yield f"run_packets{call}" if ONLY_PACKETS.fullmatch(name) else f"run_or_record{call}"


def definitions(commands: list[Command]) -> Iterator[str]:
    for header in ("api/arguments", "api/attribute", "api/dispatch", "gl"):
        yield f'#include "driver/{header}.hpp"'
    yield "namespace ochre::gl {\nusing namespace driver;"
    for command in commands:
        yield f"{command.result} {command.function}({command.signature}) {{"
        yield "    Context* const context = current_context;"
        yield f"    if (context == nullptr) return{'' if command.result == 'void' else ' {}'};"
        yield from (f"    {line}" for line in body(command))
        yield "}"
    yield "}  // namespace ochre::gl"
