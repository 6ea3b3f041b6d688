"""The latencies and depths of spec/structure, for both sides. A latency of 1 is a plain FIFO."""
import tomllib
from collections.abc import Iterator
from pathlib import Path

from description import camel


def constants(folder: Path) -> Iterator[tuple[str, int, str]]:
    for path in sorted(folder.glob("*.toml")):
        for name, (value, doc) in tomllib.loads(path.read_text(encoding="utf-8")).items():
            yield camel(name), value, doc


def header(folder: Path) -> Iterator[str]:
    yield "// Generated from spec/structure. Do not edit.\n#pragma once\n\n#include <cstdint>\n"
    yield "namespace ochre::model::structure {\n"
    for name, value, doc in constants(folder):
        yield f"inline constexpr std::uint32_t k{name} = {value};  ///< {doc}"
    yield "\n}  // namespace ochre::model::structure"


def package(folder: Path) -> Iterator[str]:
    yield "// verilator lint_off UNUSED\n// verilator lint_off DECLFILENAME\npackage structure;"
    for name, value, doc in constants(folder):
        yield f"  localparam int {name} = {value};  // {doc}"
    yield "endpackage\n// verilator lint_on UNUSED\n// verilator lint_on DECLFILENAME"
