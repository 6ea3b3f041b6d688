"""OpenSTA's power for a block, with the activity that a simulation of its gates has found."""
import tempfile
from pathlib import Path

from .gate_level import RAM, FlatBlock, Simulation
from .netlist import CLOCK
from .tools import LIBERTY, Error, run, source

PERIOD_NS = 10


def picojoules_a_cycle(block: FlatBlock, simulation: Simulation) -> float:
    """Of its gates and flip-flops. RAMs are left out."""
    clock = block.ports[CLOCK][0]
    cells = [cell for cell in block.cells if cell.kind != RAM]
    used = {nets[0] for cell in cells for nets in cell.pins.values()}
    inputs = used - {cell.pins[pin][0] for cell in cells for pin in "YQ" if pin in cell.pins}
    verilog = [f"module top ({', '.join(f'n{net}' for net in inputs)});", *(f"input n{net};" for net in inputs)]
    for number, cell in enumerate(cells):
        pins = ", ".join(f".{pin}(n{nets[0]})" for pin, nets in cell.pins.items())
        verilog.append(f"{cell.kind} g{number} ({pins});")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "cells.lib").symlink_to(LIBERTY)
        (folder / "design.v").write_text("\n".join([*verilog, "endmodule\n"]), encoding="utf-8")
        (folder / "power.tcl").write_text(f"set period {PERIOD_NS}\nset clock_port n{clock}\n{source('power.tcl')}",
                                          encoding="utf-8")
        said = run(["sta", "-no_init", "-no_splash", "-exit", "power.tcl"], folder, "OpenSTA gives no power")
        if said.strip() != "finished":
            raise Error(f"OpenSTA gives no power:\n{said[:2000]}")
        lines = [line.split() for line in (folder / "power.txt").read_text(encoding="utf-8").splitlines()]
    at_rest, changing = dict(lines[:len(cells)]), dict(lines[len(cells):])
    watts = 0.0
    for number, cell in enumerate(cells):
        activity = simulation.changes[cell.pins["Y" if "Y" in cell.pins else "Q"][0]] / simulation.cycles
        watts += (1 - activity) * float(at_rest[f"g{number}"]) + activity * float(changing[f"g{number}"])
    return watts * PERIOD_NS * 1000
