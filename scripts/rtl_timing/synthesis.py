"""Maps one module's own logic to the library's gates and to RAM macros. Its children stay black boxes."""
import json
import re
import sys
import time
from pathlib import Path
from typing import Any, TypedDict

from .design import Instance
from .tools import LIBERTY, Cache, Error, Tools, digest, source

# An array this large is meant to be a RAM, and would take ABC hours.
MOST_BITS_AS_LOGIC = 1 << 18

SIMPLIFY = """
read_rtlil unit.il
proc -noopt
opt_expr -mux_undef -undriven
opt_clean
check -assert
opt -nodffe -nosdff
opt -mux_undef
wreduce
peepopt
opt_clean
tee -q -o refused.txt dump t:$*latch* t:$adff* t:$aldff* t:$dffsr* t:$sr r:CLK_POLARITY<1 t:$memrd* %d
memory_share -nosat -nowiden
memory_collect
write_rtlil simplified.il
"""
# Arrays with several write ports, and the tables that Yosys makes of case statements, become logic first, since their
# words may be the register behind another array's read.
FIND_RAMS = """
read_rtlil simplified.il
memory_map t:$mem_v2 r:WR_PORTS>1 %i c:$* %u
opt -fine -mux_undef
write_rtlil words.il
tee -q -o reads.txt memory_dff
"""
MAP = """
opt -fast
memory_dff
opt_clean
techmap -autoproc -map ram_map.v t:$mem_v2
opt -fast
wreduce
alumacc
opt -fast
techmap -map +/techmap.v -map +/choices/sklansky.v
opt -fast
setundef -zero -undriven
rename -wire -suffix @ t:$_*DFF*
dfflibmap -liberty cells.lib
abc -liberty cells.lib -constr abc.constraints -script abc.script
read_liberty -lib cells.lib
opt_clean -purge
json -o gates.json unit
"""
# &sopb turns chains into trees. Without -R, it makes arithmetic a third larger and no faster.
ABC_SCRIPT = ("strash; &get -n; &st; &sopb -R 10; &st; &sopb -R 10; &st; &nf; &put; topo; buffer -p -N 10; upsize; "
              "dnsize")
ABC_CONSTRAINTS = "set_driving_cell BUFX2\nset_load 0.04\n"

Net = int | str  # A number, or a constant.


class Cell(TypedDict):
    name: str
    kind: str
    parameters: dict[str, int]
    pins: dict[str, list[Net]]


class Gates(TypedDict):
    """A module after mapping."""
    ports: dict[str, list[Net]]
    cells: list[Cell]


class Synthesizer:
    def __init__(self, tools: Tools, cache: Cache) -> None:
        self._tools = tools
        self._cache = cache
        self._flow = digest(tools.yosys_version, tools.liberty, SIMPLIFY, FIND_RAMS, MAP, ABC_SCRIPT, ABC_CONSTRAINTS,
                            source("ram_map.v"))

    def key(self, instance: Instance) -> str:
        return digest(self._flow, instance.logic)

    def gates(self, instance: Instance) -> Gates:
        gates: Gates = self._cache.get(self.key(instance), lambda folder: self._map(instance, folder))
        return gates

    def check(self, instance: Instance, folder: Path) -> list[str]:
        """Refuses what cannot be built. Writes words.il, and gives those of its arrays that cannot be RAMs."""
        def text_of(name: str) -> str:
            return (folder / name).read_text(encoding="utf-8")

        def refuse_if_large(array: str, why: str) -> None:
            bits = arrays[array]["SIZE"] * arrays[array]["WIDTH"]
            if bits > MOST_BITS_AS_LOGIC:
                raise Error(f"{instance.module}: {array} {why}, so it is no RAM; it has {bits:,} bits, and the most "
                            f"for a register file is {MOST_BITS_AS_LOGIC:,}")

        failure = f"{instance.module} cannot be synthesized"
        (folder / "unit.il").write_text(instance.logic, encoding="utf-8")
        self._tools.yosys(SIMPLIFY, folder, failure)
        if found := re.search(r'cell \$(\w+) .*?\\(?:Q|MEMID) [{ "\\]*([^\s"]+)', text_of("refused.txt"), re.DOTALL):
            what = "a latch" if "latch" in found[1] else "changed by something other than a rising clock edge"
            raise Error(f"{instance.module}: {found[2]} is {what}")
        arrays = _arrays(text_of("simplified.il"))
        for array, sizes in arrays.items():
            if sizes["WR_PORTS"] > 1:
                refuse_if_large(array, f"has {sizes['WR_PORTS']} write ports")

        self._tools.yosys(FIND_RAMS, folder, failure)
        # Left to itself, Yosys would also make a RAM of an array whose address is a register, as a queue's is.
        reads = re.findall(r"^Checking read port `\\(\S+)'\[\d+\] in module \S+ (.*)$", text_of("reads.txt"),
                           re.MULTILINE)
        in_cycle = sorted({array for array, verdict in reads if not verdict.startswith("merging output FF")})
        for array in in_cycle:
            refuse_if_large(array, "is read within the cycle")
        return in_cycle

    def _map(self, instance: Instance, folder: Path) -> Gates:
        start = time.monotonic()
        as_logic = "".join(f"memory_map c:{array}\n" for array in self.check(instance, folder))
        (folder / "cells.lib").symlink_to(LIBERTY)
        for name, text in (("ram_map.v", source("ram_map.v")), ("abc.script", ABC_SCRIPT.replace("; ", "\n")),
                           ("abc.constraints", ABC_CONSTRAINTS)):
            (folder / name).write_text(text, encoding="utf-8")
        self._tools.yosys(f"read_rtlil words.il\n{as_logic}{MAP}", folder, f"{instance.module} cannot be mapped")
        unit = json.loads((folder / "gates.json").read_text(encoding="utf-8"))["modules"]["unit"]
        print(f"mapped {instance.module} ({instance.path or 'top'}): {len(unit['cells']):,} cells in "
              f"{time.monotonic() - start:.0f} s", file=sys.stderr, flush=True)
        return {"ports": {name: port["bits"] for name, port in unit["ports"].items()},
                "cells": [_cell(name, cell) for name, cell in unit["cells"].items()]}


def _arrays(rtlil: str) -> dict[str, dict[str, int]]:
    """The numeric parameters of each array."""
    return {array: {key: int(value) for key, value in re.findall(r"\\(\w+) (\d+)$", body, re.MULTILINE)}
            for array, body in re.findall(r"cell \$mem_v2 \\(\S+)\n((?: +parameter .*\n)*)", rtlil)}


def _cell(name: str, cell: dict[str, Any]) -> Cell:
    return {"name": "" if name.startswith("$abc") else name, "kind": cell["type"], "pins": cell["connections"],
            "parameters": {key: int(value, 2) for key, value in cell["parameters"].items()}}
