"""Makes one source file of the driver from the Khronos registry."""
import argparse
from collections.abc import Iterator
from pathlib import Path

from entry_points import definitions
from registry import EXTENSIONS, GL_XML, Command, supported_commands


def header(commands: list[Command]) -> Iterator[str]:
    yield "#pragma once\n\n#include <GL/gl.h>\n#include <GL/glext.h>\n\nnamespace ochre::gl {"
    yield f'inline constexpr const char* kExtensions = "{" ".join(EXTENSIONS)}";'
    for command in commands:
        yield f"{command.result} {command.function}({command.signature});"
    yield "}  // namespace ochre::gl"


def exports(commands: list[Command]) -> Iterator[str]:
    """The entry points of a live program, under their C names, and the table behind get-proc-address."""
    yield '#include "driver/gl.hpp"\n#include "driver/live/entry_points.hpp"\nextern "C" {'
    table = []
    for command in commands:
        arguments = ", ".join(parameter.name for parameter in command.parameters)
        for symbol in command.symbols:
            yield (f"{command.result} {symbol}({command.signature}) "
                   f"{{ return ochre::live::call<ochre::gl::{command.function}>({arguments}); }}")
        table += [(name, command.name) for name in (command.name, *command.aliases)]
    yield "}\nstd::span<const ochre::live::EntryPoint> ochre::live::entry_points() {"
    yield "    static const EntryPoint kTable[] = {"
    yield from (f'        {{"{name}", reinterpret_cast<void*>(&{function})}},' for name, function in sorted(table))
    yield "    };\n    return kTable;\n}"


WRITERS = {"gl.hpp": header, "gl.cpp": definitions, "exports.cpp": exports}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help=f"named one of {', '.join(WRITERS)}")
    parser.add_argument("--registry", type=Path, default=GL_XML)
    args = parser.parse_args()
    if args.output.name not in WRITERS:
        parser.error(f"cannot make {args.output.name}, only {', '.join(WRITERS)}")
    lines = ["// Generated from gl.xml. Do not edit.", *WRITERS[args.output.name](supported_commands(args.registry))]
    args.output.parent.mkdir(parents=True, exist_ok=True)
    args.output.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
