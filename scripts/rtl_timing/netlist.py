"""Turns a mapped module into Verilog for OpenSTA, with what ABC cannot know: the RAMs' pins and the children's loads.

Every net is one bit. Bit 3 of the port line_i is line_i__3, and that of a child's output is c2__slot_o__3. The children
are c0, c1 and so on, of the modules @0@, @1@ and so on; the module's own name is @@. Bits of one register are r5_0,
r5_1 and so on.
"""
import itertools
import re
from collections import defaultdict
from dataclasses import dataclass
from typing import TypedDict

from .design import Instance
from .synthesis import Cell, Gates, Net
from .tools import Error

CLOCK = "clk_i"
FLIP_FLOP = "DFFPOSX1"
BUFFER = "BUFX4"
OUTPUT_PINS = {"Y", "YC", "YS", "Q"}

# Loads are counted in inputs of gates. A net with more than MOST_LOAD gets buffers. A module is buffered without
# knowing its neighbors, so every port counts as PORT_LOAD, and an input with more behind it gets a buffer too.
MOST_LOAD = 16
PORT_LOAD = 4


class Ram(TypedDict):
    name: str
    words: int
    width: int
    read_ports: int
    write_ports: int


class Netlist(TypedDict):
    verilog: str
    registers: dict[str, str]  # The RTL's name for each flip-flop and each pin of a RAM.
    area_um2: float
    flip_flops: int
    rams: list[Ram]


@dataclass(frozen=True)
class Sink:
    pins: dict[str, Net]
    pin: str
    load: int


def cell_areas(liberty: str) -> dict[str, float]:
    return {cell: float(area) for cell, area in re.findall(r"cell \((\w+)\) .*?area : ([\d.]+)", liberty, re.DOTALL)}


def stand_in(instance: Instance) -> Gates:
    """A block that is left out, as a register on every port. Its clock is clk_i, like that of a real one."""
    numbers = itertools.count()
    ports: dict[str, list[Net]] = {port.name: [next(numbers) for _ in range(port.width)] for port in instance.ports}
    cells: list[Cell] = [
        {"name": f"{port.name}[{bit}]" if port.width > 1 else port.name, "kind": FLIP_FLOP, "parameters": {},
         "pins": {"CLK": ports.get(CLOCK, []), "D" if port.is_input else "Q": [net]}}
        for port in instance.ports if port.name != CLOCK for bit, net in enumerate(ports[port.name], port.first_bit)]
    return {"ports": ports, "cells": cells}


def write(instance: Instance, gates: Gates, areas: dict[str, float]) -> Netlist:
    return _Writer(instance, gates, areas).netlist()


class _Writer:
    def __init__(self, instance: Instance, gates: Gates, areas: dict[str, float]) -> None:
        self._instance = instance
        self._areas = areas
        self._clock = gates["ports"].get(CLOCK, [])
        self._cells: list[tuple[str, str, dict[str, Net]]] = []
        self._sinks: dict[Net, list[Sink]] = defaultdict(list)
        self._inputs: dict[Net, str] = {}
        self._outputs: dict[str, Net] = {}
        self._names: dict[Net, str] = {}
        self._groups: dict[str, int] = {}
        self._registers: dict[str, str] = {}
        self._rams: list[Ram] = []
        self._area = 0.0
        self._flip_flops = 0
        self._new_nets = itertools.count(-1, -1)

        for port in instance.ports:
            for bit, net in enumerate(gates["ports"][port.name]):
                if port.is_input:
                    self._inputs[net] = f"{port.name}__{bit}"
                else:
                    self._connect(self._outputs, f"{port.name}__{bit}", net, PORT_LOAD)
        for cell in gates["cells"]:
            if cell["name"] in instance.children:
                self._add_child(cell)
            elif cell["kind"] == "ram_macro":
                self._add_ram(cell)
            else:
                self._add_gate(cell)
        for net, sinks in list(self._sinks.items()):
            if isinstance(net, int) and net not in self._clock:
                self._buffer(net, sinks)

    def _connect(self, pins: dict[str, Net], pin: str, net: Net, load: int) -> None:
        pins[pin] = net
        self._sinks[net].append(Sink(pins, pin, load))

    def _place(self, kind: str, name: str, nets: dict[str, Net]) -> dict[str, Net]:
        pins: dict[str, Net] = {}
        self._cells.append((kind, name, pins))
        for pin, net in nets.items():
            if pin in OUTPUT_PINS:
                pins[pin] = net
            else:
                self._connect(pins, pin, net, 1)
        return pins

    def _check_clock(self, what: str, nets: list[Net]) -> None:
        if any(net not in self._clock for net in nets) or not nets:
            raise Error(f"{self._instance.module}: the clock of {what} is not the port {CLOCK}, so it cannot be timed")

    def _place_register(self, kind: str, name: str, nets: dict[str, Net]) -> None:
        group = self._groups.setdefault(re.sub(r"(\[-?\d+\])+$", "", name), len(self._groups))
        cell = f"r{group}_{len(self._registers)}"
        self._registers[cell] = name
        self._place(kind, cell, {**nets, "CLK": self._clock[0]})

    def _add_gate(self, cell: Cell) -> None:
        if cell["kind"] not in self._areas:
            raise Error(f"{self._instance.module}: the library has nothing for {cell['kind']} {cell['name']}")
        self._area += self._areas[cell["kind"]]
        nets = {pin: bits[0] for pin, bits in cell["pins"].items() if bits}
        if cell["kind"] == FLIP_FLOP:
            name = cell["name"].partition("@")[0]
            name = self._instance.fields.get(name, name)
            self._check_clock(name, cell["pins"]["CLK"])
            self._place_register(FLIP_FLOP, name, nets)
            self._flip_flops += 1
        else:
            self._place(cell["kind"], f"g{len(self._cells)}", nets)

    def _add_child(self, cell: Cell) -> None:
        number = list(self._instance.children).index(cell["name"])
        pins = self._place(f"@{number}@", f"c{number}", {})
        for port in self._instance.children[cell["name"]].ports:
            nets = cell["pins"].get(port.name, [])
            if port.name == CLOCK:
                self._check_clock(cell["name"], nets)
            for bit, net in enumerate(nets):
                if port.is_input:
                    self._connect(pins, f"{port.name}__{bit}", net, PORT_LOAD)
                else:
                    pins[f"{port.name}__{bit}"] = net
                    self._names[net] = f"c{number}__{port.name}__{bit}"

    def _add_ram(self, cell: Cell) -> None:
        """Each of a macro's inputs is timed as a flip-flop's, and adds no area."""
        name, pins, sizes = cell["name"], cell["pins"], cell["parameters"]
        self._check_clock(name, pins["clock"])
        self._rams.append({"name": name, "words": sizes["WORDS"], "width": sizes["WIDTH"],
                           "read_ports": sizes["READ_PORTS"], "write_ports": int("write_data" in pins)})
        for port, nets in pins.items():
            if port == "read_data":
                for bit, net in enumerate(nets):
                    self._place_register("RAM_READ", f"{name}:{port}[{bit}]", {"Q": net})
            elif port != "clock":
                for bit, net in enumerate(dict.fromkeys(nets) if port == "write_enable" else nets):
                    self._place_register(FLIP_FLOP, f"{name}:{port}[{bit}]", {"D": net})

    def _buffer(self, net: Net, sinks: list[Sink]) -> None:
        while sum(sink.load for sink in sinks) > (PORT_LOAD if net in self._inputs else MOST_LOAD):
            buffers: list[Sink] = []
            load = MOST_LOAD
            for sink in sinks:
                if load + sink.load > MOST_LOAD:
                    load = 0
                    pins: dict[str, Net] = {"A": net, "Y": next(self._new_nets)}
                    self._cells.append((BUFFER, f"g{len(self._cells)}", pins))
                    self._area += self._areas[BUFFER]
                    buffers.append(Sink(pins, "A", 1))
                load += sink.load
                sink.pins[sink.pin] = buffers[-1].pins["Y"]
            sinks = buffers

    def netlist(self) -> Netlist:
        names = {**self._names, **self._inputs}
        for port, net in self._outputs.items():
            if isinstance(net, int):
                names.setdefault(net, port)

        def name_of(net: Net) -> str:
            if isinstance(net, str):
                return "1'b1" if net == "1" else "1'b0"
            return names.get(net) or (f"n{net}" if net >= 0 else f"b{-net}")

        lines = [f"module @@ ({', '.join([*self._inputs.values(), *self._outputs])});",
                 *(f"input {port};" for port in self._inputs.values()), *(f"output {port};" for port in self._outputs),
                 *(f"assign {port} = {name_of(net)};" for port, net in self._outputs.items() if name_of(net) != port),
                 *(f"{kind} {name} ({', '.join(f'.{pin}({name_of(net)})' for pin, net in pins.items())});"
                   for kind, name, pins in self._cells),
                 "endmodule\n"]
        return {"verilog": "\n".join(lines), "registers": self._registers, "area_um2": self._area,
                "flip_flops": self._flip_flops, "rams": self._rams}
