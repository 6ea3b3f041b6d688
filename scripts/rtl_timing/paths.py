"""Joins the modules' netlists, has OpenSTA time them as one, and gives its paths the RTL's names."""
import re
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from . import netlist
from .design import Instance
from .netlist import Netlist
from .synthesis import Synthesizer
from .tools import LIBERTY, Cache, Error, Tools, digest, run, source


@dataclass(frozen=True)
class Step:
    """The part of a path that is in one instance's own gates."""
    instance: str
    module: str
    signal: str  # The register or port at which the path starts, or by which it comes here.
    delay_ns: float


@dataclass(frozen=True)
class TimedPath:
    delay_ns: float  # The shortest clock period that it allows.
    start: str
    end: str
    steps: list[Step]


@dataclass(frozen=True)
class Timing:
    netlists: dict[str, Netlist]  # By instance.
    paths: list[TimedPath]  # The worst into each register and output bit, worst first.


class Timer:
    def __init__(self, tools: Tools, cache: Cache, jobs: int) -> None:
        self._cache = cache
        self._jobs = jobs
        self._synthesizer = Synthesizer(tools, cache)
        self._areas = netlist.cell_areas(tools.liberty)
        self._writer = digest(source("netlist.py"), source("design.py"))
        self._analyzer = digest(tools.sta_version, source("paths.tcl"), source("ram.lib"))

    def key(self, instance: Instance) -> str:
        """The same for instances that have the same gates all the way down."""
        return digest(self._synthesizer.key(instance), *map(self.key, instance.children.values()))

    def netlists(self, top: Instance, stand_ins: Collection[Instance] = ()) -> dict[str, Netlist]:
        """By instance."""
        def own_netlist(instance: Instance) -> Netlist:
            mapper = netlist.stand_in if instance in stand_ins else self._synthesizer.gates
            result: Netlist = self._cache.get(digest(self._writer, self._synthesizer.key(instance)),
                                              lambda _: netlist.write(instance, mapper(instance), self._areas))
            return result

        own_keys = {instance.path: self._synthesizer.key(instance) for instance in top.walk()}
        distinct = {own_keys[instance.path]: instance for instance in reversed(list(top.walk()))}
        with ThreadPoolExecutor(self._jobs) as pool:
            by_key = dict(zip(distinct, pool.map(own_netlist, distinct.values())))
        return {path: by_key[key] for path, key in own_keys.items()}

    def time(self, top: Instance, left_out: Collection[str] = ()) -> Timing:
        """The children of `top` that are left out become a register on each port."""
        stand_ins = {name: replace(top.children[name], children={}, logic=f"stand-in {top.children[name].ports}")
                     for name in left_out}
        top = replace(top, children={**top.children, **stand_ins})
        netlists = self.netlists(top, stand_ins.values())
        found = self._cache.get(digest(self._analyzer, self._writer, self.key(top)),
                                lambda folder: self._analyze(top, netlists, folder))
        names = _Names(top, netlists)
        if found["loop"]:
            modules = dict.fromkeys(names.instance_of(pin).path or top.module for pin in found["loop"])
            raise Error(f"there is a combinational loop through {', '.join(modules)}")
        return Timing(netlists, [names.path(text) for text in found["paths"].split("path ")[1:]])

    def _analyze(self, top: Instance, netlists: dict[str, Netlist], folder: Path) -> dict[str, object]:
        with (folder / "design.v").open("w", encoding="utf-8") as file:
            for key, instance in {self.key(instance): instance for instance in top.walk()}.items():
                modules = {str(i): f"m{self.key(child)}" for i, child in enumerate(instance.children.values())}
                modules[""] = "top" if instance is top else f"m{key}"
                file.write(re.sub(r"@(\d*)@", lambda found: modules[found[1]], netlists[instance.path]["verilog"]))
        (folder / "cells.lib").symlink_to(LIBERTY)
        for name in ("ram.lib", "paths.tcl"):
            (folder / name).write_text(source(name), encoding="utf-8")
        failure = f"OpenSTA cannot time {top.module}"
        said = run(["sta", "-no_init", "-no_splash", "-exit", "paths.tcl"], folder, failure)
        if said.strip() != "finished":  # It goes on after an error, and exits with 0.
            raise Error(f"{failure}:\n{said[:2000]}")
        return {"paths": (folder / "paths.txt").read_text(encoding="utf-8"),
                "loop": re.findall(r"\S+/\S+", (folder / "loops.txt").read_text(encoding="utf-8"))}


class _Names:
    """From the names that netlist.py gives to those of the RTL."""

    def __init__(self, top: Instance, netlists: dict[str, Netlist]) -> None:
        self._top = top
        self._netlists = netlists

    def instance_of(self, pin: str) -> Instance:
        instance = self._top
        for child in pin.split("/")[:-2]:
            instance = list(instance.children.values())[int(child[1:])]
        return instance

    def path(self, text: str) -> TimedPath:
        delay, *lines = text.splitlines()
        points = [line.split() for line in lines]
        start, end = self._terminal(points[0][0]), self._terminal(points[-1][0])
        first, last = self.instance_of(points[0][0]), self.instance_of(points[-1][0])
        entries = [(first, start, 0.0)]
        for pin, net, time in points[1:]:
            if (instance := self.instance_of(pin)) is not entries[-1][0]:
                entries.append((instance, self._signal(instance, net), float(time)))
        exits = [time for _, _, time in entries[1:]] + [float(delay)]
        steps = [Step(instance.path, instance.module, signal, round(leaves - enters, 2))
                 for (instance, signal, enters), leaves in zip(entries, exits)]
        return TimedPath(round(float(delay), 2), f"{first.path}.{start}".lstrip("."), f"{last.path}.{end}".lstrip("."),
                         steps)

    def _terminal(self, pin: str) -> str:
        """A register's bit, a RAM's pin, or a port of the top."""
        instance = self.instance_of(pin)
        if "/" not in pin:
            return self._signal(instance, pin)
        return self._netlists[instance.path]["registers"][pin.split("/")[-2]]

    def _signal(self, instance: Instance, net: str) -> str:
        """A bit of one of the instance's ports, or of a child's."""
        parts = re.fullmatch(r"(?:c(\d+)__)?(\w+)__(\d+)", net)
        if parts is None:
            return "?"
        prefix = ""
        if parts[1]:
            child, instance = list(instance.children.items())[int(parts[1])]
            prefix = f"{child}."
        port = next(port for port in instance.ports if port.name == parts[2])
        return prefix + port.name + (f"[{port.first_bit + int(parts[3])}]" if port.width > 1 else "")
