"""What the library's cells take in energy, and so what a mapped module does."""
import re
from collections import Counter
from dataclasses import dataclass

from .netlist import FLIP_FLOP, Netlist

VOLTS = 1.8
TYPICAL_SLEW = 1  # The column of a table for 0.18 ns, or 0.24 at a flip-flop.
TYPICAL_LOAD = 2  # The row for about two inputs.


@dataclass(frozen=True)
class Cell:
    clock_pj: float  # For both edges of its clock.
    toggle_pj: float  # When its output and all its other inputs change once.


def cells_of(liberty: str) -> dict[str, str]:
    """The text of each cell."""
    return dict(re.findall(r"^cell \((\w+)\) (.*?)(?=^cell |\Z)", liberty, re.MULTILINE | re.DOTALL))


def _internal_pj(pin: str) -> float:
    """For one edge, as the mean of the pin's tables."""
    values = []
    for table in re.findall(r"(?:rise|fall)_power\(.*?values \((.*?)\);", pin, re.DOTALL):
        rows = re.findall(r'"(.*?)"', table)
        values.append(float(rows[min(TYPICAL_LOAD, len(rows) - 1)].split(",")[TYPICAL_SLEW]))
    return sum(values) / len(values) if values else 0.0


def _cell(text: str) -> Cell:
    clock = toggle = 0.0
    for pin in text.split("pin(")[1:]:
        picofarads = float(re.findall(r"\bcapacitance : ([\d.]+)", pin)[0])
        edge = _internal_pj(pin) + picofarads * VOLTS**2 / 2
        if "clock : true" in pin:
            clock += 2 * edge
        else:
            toggle += edge
    return Cell(clock, toggle)


class Library:
    def __init__(self, liberty: str) -> None:
        self._cells = {name: _cell(text) for name, text in cells_of(liberty).items()}

    def energy(self, netlist: Netlist) -> Cell:
        """Of all its gates and flip-flops, without those that stand for the pins of RAMs."""
        counts = Counter(kind for kind in re.findall(r"^\w+", netlist["verilog"], re.MULTILINE) if kind in self._cells)
        counts[FLIP_FLOP] = netlist["flip_flops"]
        return Cell(sum(count * self._cells[kind].clock_pj for kind, count in counts.items()),
                    sum(count * self._cells[kind].toggle_pj for kind, count in counts.items()))
