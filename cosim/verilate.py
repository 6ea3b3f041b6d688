"""Verilates the harness for one configuration, and gathers the result in two source files."""
import argparse
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def settings(config: str, folder: Path) -> dict[str, int]:
    """The settings that a preset or file changes, by their names as parameters."""
    preset = ROOT / "configs" / f"{config}.toml"
    path = preset if preset.is_file() else folder / config
    table = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    values = settings(table["extends"], path.parent) if "extends" in table else {}
    for section, entries in table.items():
        if isinstance(entries, dict):
            values |= {f"{section}_{key}".title().replace("_", ""): value for key, value in entries.items()}
    return values


def parameters(config: str, harness: Path) -> dict[str, int]:
    changed = settings(config, ROOT)
    defaults = re.findall(r"^ +parameter int (\w+) += (\d+)", harness.read_text(encoding="utf-8"), re.MULTILINE)
    return {name: changed.get(name, int(value)) for name, value in defaults}


def gather(folder: Path, config: str, values: dict[str, int]) -> None:
    """What runs in each cycle is worth optimizing; what runs once is not."""
    sources = sorted(path.name for path in folder.glob("*.cpp"))
    once = [name for name in sources if name.endswith(("__Slow.cpp", "__Syms.cpp"))]
    table = ", ".join(f'{{"{name}", {value}}}' for name, value in values.items())
    (folder / "once.cpp").write_text("".join(f'#include "{name}"\n' for name in once), encoding="utf-8")
    (folder / "cycle.cpp").write_text(
        "".join(f'#include "{name}"\n' for name in sources if name not in once)
        + '#include "cosim/verilated_harness.hpp"\n'
        + f"ochre::cosim::BuiltHarness built_{folder.name}() {{\n"
        + f"    static constexpr ochre::cosim::Parameter kParameters[] = {{{table}}};\n"
        + f'    return {{"{config}", kParameters, ochre::cosim::VerilatedHarness<{folder.name}>::make}};\n'
        + "}\n", encoding="utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("config", help="a preset or a TOML file")
    action = parser.add_mutually_exclusive_group(required=True)
    action.add_argument("--output", type=Path, help="a folder, which is replaced, and whose name is the class's")
    action.add_argument("--lint", action="store_true", help="only check the RTL, with all warnings on")
    parser.add_argument("--package", type=Path, required=True, help="the generated hw.sv")
    parser.add_argument("--rtl", type=Path, default=ROOT / "rtl")
    parser.add_argument("--verilator", default="verilator")
    parser.add_argument("--flag", action="append", default=[], help="for Verilator")
    args = parser.parse_args()

    harness = ROOT / "cosim" / "harness.sv"
    values = parameters(args.config, harness)
    # File names end up in the output. Relative ones keep it the same in every checkout, for a compiler cache.
    folders = sorted(folder.name for folder in args.rtl.iterdir() if folder.is_dir())
    command = [args.verilator, "--assert", *args.flag, "--top-module", "harness",
               os.path.relpath(args.package, args.rtl), "-f", "packages.f", os.path.relpath(harness, args.rtl),
               *(f"+incdir+{folder}" for folder in folders), *(f"-G{name}={value}" for name, value in values.items())]
    if args.lint:
        return subprocess.run([*command, "--lint-only", "-Wall"], cwd=args.rtl).returncode

    shutil.rmtree(args.output, ignore_errors=True)
    args.output.mkdir(parents=True)
    command += ["--cc", "-O3", "--x-assign", "fast", "--output-split", "0", "--no-decoration",
                "--prefix", args.output.name, "--Mdir", str(args.output.resolve())]
    if subprocess.run(command, cwd=args.rtl).returncode != 0:
        return 1
    gather(args.output, Path(args.config).stem, values)
    return 0


if __name__ == "__main__":
    sys.exit(main())
