#!/usr/bin/env python3
"""Measures `ochre advise` and the hint of a plain run against a try of every single change, and prints Markdown.

Each setting of the chip is doubled and halved, or switched. One that gains 1% so is taken further that way, for as
long as each step gains another 1%, and each cache is tried at every larger size.
"""
import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
WORTH_A_STEP = 1.01
PLAIN_RUNS = 5  # To time one by.
LARGEST_CACHE_KIB = 4096
WIDTHS = ("core.pixel_pipes", "core.fill_pipes", "texture.samplers")


def is_of_the_design(key: str) -> bool:
    """Clocks, latencies and the DRAM's own figures come with the parts, and the rest with the system."""
    return not (key.startswith(("display.", "host.", "process.")) or key.endswith(("_clocks", "_mhz", "latency_cycles"))
                or key in ("memory.size_mib", "memory.banks", "memory.row_bytes", "geometry.on_host"))


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Trace:
    def __init__(self, args: argparse.Namespace, path: Path) -> None:
        self._ochre = args.ochre
        self._arguments = [str(path), *(["--frames", args.frames] if args.frames else [])]
        self._kept = args.keep / f"{path.stem}.json"
        self._rates: dict[str, float] = json.loads(self._kept.read_text()) if self._kept.exists() else {}

    def result(self, command: str, file: str, *options: str) -> Any:
        """None for a chip that cannot be built."""
        with tempfile.TemporaryDirectory() as out:
            done = subprocess.run([self._ochre, command, *self._arguments, "--out", out, *options], text=True,
                                  capture_output=True)
            if done.returncode not in (0, 2 if options else 0):
                sys.exit(done.stderr)
            return json.loads((Path(out) / file).read_text()) if done.returncode == 0 else None

    def run(self, *changes: str) -> Any:
        return self.result("run", "stats.json", "--no-images", "--no-report", *(f"--set={one}" for one in changes))

    def rate(self, *changes: str) -> float:
        if (name := " ".join(changes)) not in self._rates:
            stats = self.run(*changes)
            self._rates[name] = stats["frames_per_second"] if stats else 0.0
            self._kept.write_text(json.dumps(self._rates))
        return self._rates[name]

    def best_rate(self, defaults: dict[str, int]) -> float:
        rates = [self.rate()]

        def follow(keys: tuple[str, ...], factor: float) -> None:
            value, before = defaults[keys[0]], self.rate()
            while (step := int(value * factor)) != value and step > 0:
                value = step
                rates.append(self.rate(*(f"{key}={value}" for key in keys)))
                goes_on = keys[0].endswith("cache_kib") and factor > 1 and value < LARGEST_CACHE_KIB
                if rates[-1] < WORTH_A_STEP * before and not goes_on:
                    break
                before = rates[-1]

        for key, value in defaults.items():
            if isinstance(value, bool):
                rates.append(self.rate(f"{key}={str(not value).lower()}"))
            else:
                follow((key,), 2)
                follow((key,), 0.5)
        follow(WIDTHS, 2)
        return max(rates)


@dataclass(frozen=True)
class Score:
    name: str
    best_gain: float
    advised_gain: float
    stated_gain: float
    hinted_gain: float
    cost_in_runs: float


def score(args: argparse.Namespace, defaults: dict[str, int], path: Path) -> Score:
    trace = Trace(args, path)
    base, best = trace.rate(), trace.best_rate(defaults)
    start = children_seconds()
    (hint,) = {trace.run()["advice"]["set"] for _ in range(PLAIN_RUNS)}
    middle = children_seconds()
    first = trace.result("advise", "advice.json")["changes"][0]
    cost = (children_seconds() - middle) / (middle - start) * PLAIN_RUNS
    return Score(path.stem, best / base - 1, trace.rate(*first["set"]) / base - 1, first["speedup"] - 1,
                 trace.rate(hint) / base - 1 if hint else 0, cost)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("traces", nargs="+", type=Path)
    parser.add_argument("--ochre", type=Path, default=ROOT / "build/bin/ochre")
    parser.add_argument("--frames", metavar="A:B")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the rates here, and skip the runs that it has")
    args = parser.parse_args()
    config = tomllib.loads(subprocess.check_output([args.ochre, "config", "--format", "toml"], text=True))
    defaults = {f"{section}.{name}": value for section, table in config.items() if isinstance(table, dict)
                for name, value in table.items() if is_of_the_design(f"{section}.{name}")}
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(os.cpu_count()) as pool:
        args.keep = args.keep or Path(scratch)
        args.keep.mkdir(parents=True, exist_ok=True)
        scores = list(pool.map(partial(score, args, defaults), args.traces))

    print("| Trace | Best gain | Advised | Hinted | Cost of advice, in runs |\n|---|--:|--:|--:|--:|")
    for one in scores:
        print(f"| {one.name} | {one.best_gain:.1%} | {one.advised_gain:.1%} | {one.hinted_gain:.1%} | "
              f"{one.cost_in_runs:.1f} |")
    print(f"\nOf {len(scores)} traces, the advice gains nine tenths of the best on "
          f"{sum(one.advised_gain >= 0.9 * one.best_gain for one in scores)}, and the hint half of it on "
          f"{sum(one.hinted_gain >= 0.5 * one.best_gain for one in scores)}.\nA stated gain differs from a plain "
          f"run's by at most {max(abs(one.stated_gain - one.advised_gain) for one in scores):.4%}.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
