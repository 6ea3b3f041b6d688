"""A block as one flat netlist, and a simulation of it that counts how often each net changes. Gates have no delay."""
import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .design import Instance
from .netlist import FLIP_FLOP
from .synthesis import Net, Synthesizer
from .tools import Error

Nets = NDArray[np.intp]
Bits = NDArray[np.uint8]

ZERO, ONE = 0, 1
RAM = "ram_macro"
INPUT_PINS = "ABCDS"
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "BUF": lambda a: a, "CLKBUF": lambda a: a, "INV": lambda a: ~a,
    "AND2": lambda a, b: a & b, "NAND2": lambda a, b: ~(a & b), "NAND3": lambda a, b, c: ~(a & b & c),
    "OR2": lambda a, b: a | b, "NOR2": lambda a, b: ~(a | b), "NOR3": lambda a, b, c: ~(a | b | c),
    "XOR2": lambda a, b: a ^ b, "XNOR2": lambda a, b: ~(a ^ b), "MUX2": lambda a, b, s: ~(a if s else b),
    "AOI21": lambda a, b, c: ~(a & b | c), "AOI22": lambda a, b, c, d: ~(a & b | c & d),
    "OAI21": lambda a, b, c: ~((a | b) & c), "OAI22": lambda a, b, c, d: ~((a | b) & (c | d)),
}
MOST_INPUTS = 4


@dataclass(frozen=True)
class FlatCell:
    kind: str
    parameters: dict[str, int]
    pins: dict[str, list[int]]

    def inputs(self) -> list[int]:
        return [self.pins[pin][0] for pin in INPUT_PINS if pin in self.pins]


class FlatBlock:
    """Nets are numbers; 0 and 1 are the constants."""

    def __init__(self, block: Instance, synthesizer: Synthesizer) -> None:
        self._synthesizer = synthesizer
        self._numbers = itertools.count(2)
        self._same_as: dict[int, int] = {}
        self._cells: list[FlatCell] = []
        ports = {port.name: [next(self._numbers) for _ in range(port.width)] for port in block.ports}
        self._add(block, ports)
        self.nets = next(self._numbers)
        self.ports = self._resolved(ports)
        self.cells = [FlatCell(cell.kind, cell.parameters, self._resolved(cell.pins)) for cell in self._cells]

    def _add(self, instance: Instance, outside: dict[str, list[int]]) -> None:
        gates = self._synthesizer.gates(instance)
        nets: dict[Net, int] = defaultdict(self._numbers.__next__, {"0": ZERO, "1": ONE, "x": ZERO})
        for port in sorted(instance.ports, key=lambda port: not port.is_input):
            for own, outer in zip(gates["ports"][port.name], outside.get(port.name, [])):
                if port.is_input:
                    nets[own] = outer
                else:
                    self._same_as[outer] = nets[own]
        for cell in gates["cells"]:
            pins = {pin: [nets[net] for net in bits] for pin, bits in cell["pins"].items()}
            if cell["name"] in instance.children:
                self._add(instance.children[cell["name"]], pins)
            else:
                self._cells.append(FlatCell(cell["kind"], cell["parameters"], pins))

    def _resolved(self, pins: dict[str, list[int]]) -> dict[str, list[int]]:
        def driven(net: int) -> int:
            return driven(self._same_as[net]) if net in self._same_as else net

        return {pin: list(map(driven, nets)) for pin, nets in pins.items()}


class _Ram:
    def __init__(self, cell: FlatCell) -> None:
        if "write_data" not in cell.pins:
            raise Error("a ROM cannot be simulated, since its netlist has no contents")
        self._pins = {pin: np.array(nets) for pin, nets in cell.pins.items()}
        self._ports = cell.parameters["READ_PORTS"]
        self._weights = 1 << np.arange(len(cell.pins["write_address"]))
        self._words = np.zeros((2 ** len(self._weights), cell.parameters["WIDTH"]), np.uint8)

    def clock(self, before: Bits, after: Bits) -> None:
        pins = self._pins
        addresses = before[pins["read_address"]].reshape(self._ports, -1) @ self._weights
        for enable, address, nets in zip(pins["read_enable"], addresses, pins["read_data"].reshape(self._ports, -1)):
            if before[enable]:
                after[nets] = self._words[address]
        np.copyto(self._words[before[pins["write_address"]] @ self._weights], before[pins["write_data"]],
                  where=before[pins["write_enable"]] != 0)


class Simulation:
    def __init__(self, block: FlatBlock) -> None:
        self._ports = {name: np.array(nets[::-1]) for name, nets in block.ports.items()}
        self._rams = [_Ram(cell) for cell in block.cells if cell.kind == RAM]
        flip_flops = [cell for cell in block.cells if cell.kind == FLIP_FLOP]
        self._d, self._q = (np.array([cell.pins[pin][0] for cell in flip_flops]) for pin in "DQ")
        self._levels = [self._level(gates) for gates in _in_levels([c for c in block.cells if "Y" in c.pins])]
        self._values = np.zeros(block.nets, np.uint8)
        self._values[ONE] = 1
        self._settled = self._values.copy()
        self.cycles = 0
        self.changes = np.zeros(block.nets, np.uint32)

    @staticmethod
    def _level(gates: list[FlatCell]) -> tuple[Nets, Nets, NDArray[np.uint16]]:
        """The gates' inputs, outputs and truth tables."""
        def table(gate: FlatCell) -> int:
            function, inputs = FUNCTIONS[re.sub(r"X?\d$", "", gate.kind)], len(gate.inputs())
            return sum((function(*(row >> i & 1 for i in range(inputs))) & 1) << row for row in range(2**inputs))

        tables = {kind: table(gate) for kind, gate in {gate.kind: gate for gate in gates}.items()}
        inputs = np.array([(gate.inputs() + [ZERO] * MOST_INPUTS)[:MOST_INPUTS] for gate in gates]).T.copy()
        return (inputs, np.array([gate.pins["Y"][0] for gate in gates]),
                np.array([tables[gate.kind] for gate in gates], np.uint16))

    def step(self, inputs: dict[str, str]) -> None:
        """One cycle. The inputs are binary numbers."""
        values = self._values
        for name, digits in inputs.items():
            values[self._ports[name]] = np.frombuffer(digits.encode(), np.uint8) & 1
        for nets, outputs, tables in self._levels:
            a, b, c, d = values.take(nets)
            values[outputs] = tables >> (a + 2 * b + 4 * c + 8 * d) & 1
        self.changes += values ^ self._settled
        self.cycles += 1
        self._settled = values.copy()
        values[self._q] = self._settled[self._d]
        for ram in self._rams:
            ram.clock(self._settled, values)

    def output(self, name: str) -> str:
        """As it was in the last cycle."""
        return "".join(map(str, self._settled[self._ports[name]]))


def _in_levels(gates: list[FlatCell]) -> Iterable[list[FlatCell]]:
    """Each gate comes after those that drive it."""
    driven = {gate.pins["Y"][0] for gate in gates}
    waiting = [sum(net in driven for net in gate.inputs()) for gate in gates]
    readers = defaultdict(list)
    for number, gate in enumerate(gates):
        for net in gate.inputs():
            readers[net].append(number)
    ready = [number for number, count in enumerate(waiting) if count == 0]
    while level := [gates[number] for number in ready]:
        yield level
        ready = []
        for reader in (reader for gate in level for reader in readers[gate.pins["Y"][0]]):
            waiting[reader] -= 1
            if waiting[reader] == 0:
                ready.append(reader)
