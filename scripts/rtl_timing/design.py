"""Elaborates the sources with Yosys's slang front end, and cuts the result into modules that stand alone."""
import os
import re
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .tools import ROOT, Error, Tools, run

TOP = "ochre_top"
STRUCTURE = "structure::"

# Without --no-proc, the order of a module's multiplexers would depend on the rest of the design, and so would its key.
KEEP_MODULES = "--no-proc --best-effort-hierarchy --ignore-assertions"
READ = ("tee -q -o slang.log read_slang --threads 1 --allow-use-before-declare --unroll-limit 100000 --diag-abs-paths "
        "-Y .sv -f sources.f")


@dataclass(frozen=True)
class Port:
    name: str
    width: int
    first_bit: int  # 1 for [7:1].
    is_input: bool


@dataclass(frozen=True, eq=False)
class Instance:
    module: str
    path: str  # As in u_rop.u_depth; empty for the top.
    ports: list[Port]
    children: dict[str, "Instance"]
    # RTLIL of the module `unit`, whose children are black boxes. It has no trace of where the instance is, or of the
    # lines that its source is on, so it is the same wherever the logic is.
    logic: str
    fields: dict[str, str]  # For a bit of a register, as in head_q[12], its name by field, as in head_q.x[0].

    def walk(self) -> Iterator["Instance"]:
        yield self
        for child in self.children.values():
            yield from child.walk()


class Sources:
    """The RTL's files, found as `ochre cosim` finds them, and the modules of some more folders."""

    def __init__(self, folder: Path, *more: Path) -> None:
        if not (folder / "packages.f").is_file():
            raise Error(f"{folder} has no packages.f, so it is not a folder of RTL")
        self.folder = folder.resolve()
        self.packages = [self.folder / name for name in (folder / "packages.f").read_text(encoding="utf-8").split()]
        self.modules = {path.stem: path for each in (self.folder, *more) for path in sorted(each.rglob("*.sv"))
                        if path not in self.packages}
        if TOP not in self.modules:
            raise Error(f"{folder} has no {TOP}.sv, which is the top level")

    def parameters(self) -> list[str]:
        """The names of the chip's parameters."""
        return re.findall(r"\bparameter\s+\w+\s+(\w+)", self.modules[TOP].read_text(encoding="utf-8"))

    def read(self, tools: Tools, work: Path, top: str, parameters: dict[str, str], options: str, script: str) -> None:
        """Has Yosys read the design with those options of its front end, and then run the script, in `work`.

        A parameter such as structure::BurstWords changes that constant of spec/structure.
        """
        constants = {name.removeprefix(STRUCTURE): parameters[name] for name in parameters if STRUCTURE in name}
        folders = sorted({path.parent for path in self.modules.values()})
        arguments = [f"--top {top}",
                     *(f"-G {name}={value}" for name, value in parameters.items() if STRUCTURE not in name),
                     *(f'-y "{folder}" -I "{folder}"' for folder in folders),
                     "hw.sv", *(f'"{path}"' for path in [*self.packages, self.modules[top]])]
        run([sys.executable, "-B", ROOT / "spec/generator/generate.py", "package", "hw.sv"], work,
            "the package of registers cannot be generated")
        _change_constants(work / "hw.sv", constants)
        (work / "sources.f").write_text("\n".join(arguments), encoding="utf-8")
        try:
            tools.yosys(f"{READ} {options}\n{script}", work, f"{top} does not elaborate")
        except Error as error:
            raise Error(f"{error}\n{_errors_in(work / 'slang.log')}") from error

    def elaborate(self, tools: Tools, top: str, parameters: dict[str, str]) -> Instance:
        with tempfile.TemporaryDirectory() as name:
            self.read(tools, Path(name), top, parameters, KEEP_MODULES, "write_rtlil design.il")
            return _split((Path(name) / "design.il").read_text(encoding="utf-8"), top)


def parameter_name(key: str) -> str:
    """The top level's parameter for the setting texture.cache_kib is TextureCacheKib."""
    return key.title().replace(".", "").replace("_", "")


def rtl_folder() -> Path:
    return Path(os.environ.get("OCHRE_RTL_DIR") or ROOT / "rtl")


def _change_constants(package: Path, constants: dict[str, str]) -> None:
    text = package.read_text(encoding="utf-8")
    for name, value in constants.items():
        text, found = re.subn(rf"(?<=localparam int {name} = )\d+", value, text)
        if found != 1:
            raise Error(f"spec/structure has no constant {name}")
    package.write_text(text, encoding="utf-8")


def _errors_in(log: Path) -> str:
    text = log.read_text(encoding="utf-8", errors="replace") if log.exists() else ""
    return "".join(re.findall(r"^.*\berror: .*\n(?: .*\n)*", text, re.MULTILINE)).rstrip()


def _split(rtlil: str, top: str) -> Instance:
    """The front end makes a module for every instance, named MODULE$PATH."""
    rtlil = re.sub(r"^ *attribute \\(?:src|hdlname) .*\n", "", rtlil, flags=re.MULTILINE)
    bodies = dict(re.findall(r"^module \\(\S+)\n(.*?)^end$", rtlil, re.MULTILINE | re.DOTALL))

    def instance(name: str, path: str) -> Instance:
        children: dict[str, Instance] = {}
        boxes = []

        def box(cell: re.Match[str]) -> str:
            kind, child = f"child{len(children)}", cell[2]
            children[child] = instance(cell[1], f"{path}.{child}" if path else child)
            ports = "".join(f"  wire width {port.width} {'input' if port.is_input else 'output'} {i} \\{port.name}\n"
                            for i, port in enumerate(children[child].ports, 1))
            boxes.append(f"attribute \\blackbox 1\nmodule \\{kind}\n{ports}end\n")
            return f"  attribute \\keep 1\n  cell \\{kind} \\{child}"

        body = re.sub(r"^  cell \\(\S+) \\(\S+)$", box, bodies[name], flags=re.MULTILINE)
        module = name.partition("$")[0]
        logic = f"{''.join(boxes)}module \\unit\n{_renumber(body)}end\n"
        return Instance(module, path, _ports(module, body), children, logic, _fields(body))

    return instance(top, "")


def _renumber(body: str) -> str:
    """Yosys numbers what it makes through the whole design, so an edit to one module would show in all after it."""
    numbers: dict[str, int] = {}
    return re.sub(r"\$\d+", lambda found: f"${numbers.setdefault(found[0], len(numbers))}", body)


def _ports(module: str, body: str) -> list[Port]:
    ports = []
    for options, direction, name in re.findall(r"^  wire (.*)(input|output|inout) \d+ .*\\(\S+)$", body, re.MULTILINE):
        if direction == "inout":
            raise Error(f"{module}: the port {name} is inout; only inputs and outputs can be timed")
        numbers = dict(re.findall(r"(width|offset) (-?\d+)", options))
        ports.append(Port(name, int(numbers.get("width", 1)), int(numbers.get("offset", 0)), direction == "input"))
    return sorted(ports, key=lambda port: port.name)


def _fields(body: str) -> dict[str, str]:
    """The front end makes a register for each field of a struct, and names it after the field."""
    fields = {}
    registers = r"^  cell \$\w+ \$driver\$(\S+)\n(?:    .*\n)*?    connect \\Q \\(\S+) \[(?:(\d+):)?(\d+)\]$"
    for field, wire, high, low in re.findall(registers, body, re.MULTILINE):
        if "." in field.removeprefix(wire):
            for bit in range(int(low), int(high or low) + 1):
                fields[f"{wire}[{bit}]"] = f"{field}[{bit - int(low)}]" if high else field
    return fields
