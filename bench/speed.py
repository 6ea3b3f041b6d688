#!/usr/bin/env python3
"""Times ochre against one of Mesa's software rasterizers, and prints the tables of docs/performance.md.

Each program runs in turn on each trace. The least CPU time (user and system) of the rounds counts, as does the least
wall time.
"""
import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

ROOT = Path(__file__).resolve().parents[1]
MODES: dict[str, list[str]] = {"timed": [], "one thread": ["--threads", "1"], "functional": ["--mode", "functional"]}

GRID = """format 1
ochreWindow({width}, {height}, GL_RGBA8, GL_DEPTH24_STENCIL8)
glOrtho(0, {side}, 0, {side}, -1, 1)
glEnable(GL_DEPTH_TEST)
glEnable(GL_LIGHTING)
glEnable(GL_LIGHT0)
glNewList(1, GL_COMPILE)
repeat {side} as row {{
    glBegin(GL_TRIANGLE_STRIP)
    repeat 2 * {side} + 2 as i {{
        glNormal3f(0, 0.5 * (i % 2), 1)
        glVertex2i(i / 2, row + i % 2)
    }}
    glEnd()
}}
glEndList()
repeat {frames} {{
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glCallList(1)
    ochreSwap()
}}
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    wall_seconds: float
    megabytes: float


def measure(command: list[str], environment: dict[str, str]) -> Cost:
    with tempfile.TemporaryFile() as output:
        start = time.monotonic()
        child = subprocess.Popen(command, env=os.environ | environment, stdout=output, stderr=output)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            output.seek(0)
            sys.exit(f"{' '.join(command)} ended with {child.returncode}:\n{output.read().decode(errors='replace')}")
    return Cost(usage.ru_utime + usage.ru_stime, time.monotonic() - start, usage.ru_maxrss / 1000)


def least(costs: list[Cost]) -> Cost:
    """Of memory, the most."""
    return Cost(min(cost.seconds for cost in costs), min(cost.wall_seconds for cost in costs),
                max(cost.megabytes for cost in costs))


def run_ochre(ochre: Path, trace: Path, options: list[str], out: Path) -> Cost:
    return measure([str(ochre), "run", str(trace), *options, "--no-images", "--out", str(out)], {})


def cycles_in(out: Path) -> int:
    return int(json.loads((out / "stats.json").read_text(encoding="utf-8"))["cycles"])


def replayer(trace: Path) -> str:
    start = subprocess.run(["apitrace", "dump", "--calls=0-200", str(trace)], capture_output=True, check=True).stdout
    return "eglretrace" if b"eglMakeCurrent" in start else "glretrace"


def compare(ochre: Path, traces: list[Path], rounds: int, driver: str, out: Path) -> None:
    print(f"| Trace | {driver}, s | Timed, wall | Timed, CPU | One thread | Functional | M cycles/s | MB |")
    print("|---" + "|--:" * 7 + "|")
    rows = []
    for trace in traces:
        replay = [replayer(trace), "-b", "--headless", str(trace)]
        costs: dict[str, list[Cost]] = {name: [] for name in (driver, *MODES)}
        for _ in range(rounds):
            costs[driver].append(measure(replay, {"GALLIUM_DRIVER": driver, "LP_NUM_THREADS": "0"}))
            for mode, options in MODES.items():
                costs[mode].append(run_ochre(ochre, trace, options, out / mode))
        mesa, timed = least(costs[driver]), least(costs["timed"])
        rows.append([mesa.seconds, timed.wall_seconds / mesa.wall_seconds,
                     *(least(costs[mode]).seconds / mesa.seconds for mode in MODES),
                     cycles_in(out / "timed") / timed.wall_seconds / 1e6, timed.megabytes])
        print_row(trace.stem, rows[-1])
    print_row("**Geometric mean**", [geometric_mean(column) for column in zip(*rows)])


def rtl_speed(ochre: Path, traces: list[Path], rounds: int, out: Path) -> None:
    print("| Trace | rtl, thousand cycles a CPU second | Times slower than timed |\n|---|--:|--:|")
    for trace in traces:
        timed, rtl = (min(run_ochre(ochre, trace, ["--frames", "0:2", "--threads", "1", "--mode", mode], out).seconds
                          for _ in range(rounds)) for mode in ("timed", "rtl"))
        print_row(trace.stem, [cycles_in(out) / rtl / 1000, rtl / timed])


def print_row(name: str, values: list[float]) -> None:
    print(f"| {name} | " + " | ".join(f"{value:.{2 if value < 10 else 0}f}" for value in values) + " |", flush=True)


def scaling(ochre: Path, rounds: int, out: Path) -> None:
    def seconds(text: str, mode: str) -> float:
        (out / "grid.gl").write_text(text, encoding="utf-8")
        return min(run_ochre(ochre, out / "grid.gl", MODES[mode], out).seconds for _ in range(rounds))

    print("| Window | Triangles | Functional, ms a frame | Timed, ms a frame |\n|---|---|---|---|")
    for width, height, side in ((320, 240, 8), (640, 480, 8), (1280, 960, 8), (640, 480, 71), (640, 480, 224)):
        short, long = (GRID.format(width=width, height=height, side=side, frames=frames) for frames in (1, 21))
        added = [seconds(long, mode) - seconds(short, mode) for mode in ("functional", "one thread")]
        print_row(f"{width}×{height} | {2 * side * side:,}", [each / 20 * 1000 for each in added])
    one_frame = GRID.format(width=640, height=480, side=8, frames=1)
    print(f"\nA whole timed run of one frame of the second row takes {seconds(one_frame, 'one thread'):.3f} s.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("traces", nargs="*", type=Path, help="apitrace files, or a .txt list of those beside it")
    parser.add_argument("--ochre", type=Path, default=ROOT / "build" / "bin" / "ochre")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--against", choices=("llvmpipe", "softpipe"), default="llvmpipe", help="on one thread")
    parser.add_argument("--rtl", action="store_true", help="instead, time rtl mode on two frames of any kind of trace")
    parser.add_argument("--scaling", action="store_true", help="show how cost grows with pixels and triangles")
    args = parser.parse_args()
    if not args.traces and not args.scaling:
        parser.error("name some traces, or ask for --scaling")
    if args.traces and not args.rtl and "OCHRE_BENCH_DISPLAY" not in os.environ:
        subprocess.run([str(ROOT / "scripts" / "install-packages"), "bench"], check=True)
        return subprocess.run(["xvfb-run", "-a", "-s", "-screen 0 1280x1024x24", sys.executable, *sys.argv],
                              env=os.environ | {"OCHRE_BENCH_DISPLAY": "1"}, check=False).returncode
    traces = [found for path in args.traces for found in (
        [path.with_name(f"{name}.trace") for name in path.read_text(encoding="utf-8").split()]
        if path.suffix == ".txt" else [path])]
    with tempfile.TemporaryDirectory() as folder:
        if args.rtl:
            rtl_speed(args.ochre, traces, args.rounds, Path(folder))
        elif traces:
            compare(args.ochre, traces, args.rounds, args.against, Path(folder))
        if args.scaling:
            scaling(args.ochre, args.rounds, Path(folder))
    return 0


if __name__ == "__main__":
    sys.exit(main())
