"""Sums the timing and area of a block or module, as JSON and as text."""
import re
from collections.abc import Collection
from dataclasses import asdict, dataclass

from .design import Instance
from .netlist import Ram
from .paths import TimedPath, Timing


@dataclass(frozen=True)
class Part:
    """One instance, without its children."""
    module: str
    delay_ns: float | None  # Of the worst path that ends in it, if any does.
    area_mm2: float
    flip_flops: int
    ram_bits: int
    rams: list[Ram]


@dataclass(frozen=True)
class Summary:
    module: str
    delay_ns: float
    area_mm2: float
    flip_flops: int
    ram_bits: int
    paths: list[TimedPath]
    instances: dict[str, Part]


def paths_by_block(timing: Timing, blocks: Collection[Instance]) -> dict[Instance, list[TimedPath]]:
    """A path counts for the last of the blocks that it is in."""
    owners = {instance.path: block for block in blocks for instance in block.walk()}
    paths: dict[Instance, list[TimedPath]] = {block: [] for block in blocks}
    for path in timing.paths:
        if passed := [owners[step.instance] for step in path.steps if step.instance in owners]:
            paths[passed[-1]].append(path)
    return paths


def summarize(unit: Instance, timing: Timing, paths: list[TimedPath], most_paths: int) -> Summary:
    delays = {path.steps[-1].instance: path.delay_ns for path in reversed(paths)}
    parts = {}
    for instance in unit.walk():
        netlist = timing.netlists[instance.path]
        parts[instance.path or instance.module] = Part(
            instance.module, delays.get(instance.path), round(netlist["area_um2"] / 1e6, 6), netlist["flip_flops"],
            sum(ram["words"] * ram["width"] for ram in netlist["rams"]), netlist["rams"])
    return Summary(unit.module, paths[0].delay_ns if paths else 0.0,
                   round(sum(part.area_mm2 for part in parts.values()), 6),
                   sum(part.flip_flops for part in parts.values()), sum(part.ram_bits for part in parts.values()),
                   _distinct(paths)[:most_paths], parts)


def _distinct(paths: list[TimedPath]) -> list[TimedPath]:
    """One path for all the lanes and bits of a register."""
    worst: dict[str, TimedPath] = {}
    for path in paths:
        worst.setdefault(re.sub(r"\[\d+\]", "", path.end), path)
    return list(worst.values())


def as_json(blocks: dict[str, Summary], modules: dict[str, Summary]) -> dict[str, object]:
    return {"format": 1, "blocks": {name: asdict(summary) for name, summary in blocks.items()},
            "modules": {name: asdict(summary) for name, summary in modules.items()}}


def as_text(summaries: dict[str, Summary], by_module: bool) -> str:
    lines = []
    for name, summary in summaries.items():
        for path in summary.paths:
            lines.append(f"{name}: {path.delay_ns:.2f} ns from {path.start} to {path.end}")
            lines += [f"  {step.delay_ns:6.2f}  {step.module:<20} {step.signal:<32} {step.instance}".rstrip()
                      for step in path.steps]
        if by_module:
            lines += ["", *_table(f"Module of {name}", _by_module(summary))]
        lines.append("")
    return "\n".join(lines + _table("Name", {name: [summary] for name, summary in summaries.items()}))


def _by_module(summary: Summary) -> dict[str, list[Part | Summary]]:
    groups: dict[str, list[Part | Summary]] = {}
    for part in summary.instances.values():
        groups.setdefault(part.module, []).append(part)
    return {module if len(parts) == 1 else f"{module} ({len(parts)})": parts for module, parts in groups.items()}


def _table(heading: str, rows: dict[str, list[Part | Summary]]) -> list[str]:
    width = max(map(len, [heading, *rows]))
    lines = [f"{heading:<{width}}  Delay, ns  Logic, mm2  Flip-flops   RAM bits"]
    for name, parts in rows.items():
        delay = max((part.delay_ns for part in parts if part.delay_ns is not None), default=None)
        lines.append(f"{name:<{width}}  {'' if delay is None else f'{delay:.2f}':>9}  "
                     f"{sum(part.area_mm2 for part in parts):10.3f}  {sum(part.flip_flops for part in parts):10,}  "
                     f"{sum(part.ram_bits for part in parts):9,}")
    return lines
