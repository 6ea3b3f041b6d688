#!/usr/bin/env python3
"""Checks that a trace ten times as long takes at most eleven times as long, in the same memory within 10%."""
import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

SETUP = """ochreWindow(320, 240, GL_RGBA8, GL_DEPTH24_STENCIL8)
glEnable(GL_DEPTH_TEST); glEnable(GL_TEXTURE_2D); glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
"""
FRAME = """glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 32, 32, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, {repeat 1024 as i {i}})
repeat 300 as i {
    glBegin(GL_TRIANGLES)
    repeat 3 as j { glTexCoord2f(j, j / 2); glVertex3f(sin(i) + 0.1 * cos(2 * j), cos(3 * i) + 0.1 * sin(2 * j), 0) }
    glEnd()
}
ochreSwap()
"""


def measure(ochre: Path, frames: int) -> tuple[float, float]:
    """Seconds of processor time, and the peak of resident memory in MiB."""
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "trace.gl")
        trace.write_text(SETUP + FRAME * frames, encoding="ascii")
        process = subprocess.Popen([ochre.resolve(), "run", trace, "--out", folder], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{ochre} failed on {frames} frames")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ochre", type=Path, help="the command, such as build/bin/ochre")
    parser.add_argument("--frames", type=int, default=60, help="of the shorter trace")
    args = parser.parse_args()
    short, long = (measure(args.ochre, frames) for frames in (args.frames, 10 * args.frames))
    for frames, (seconds, mib) in ((args.frames, short), (10 * args.frames, long)):
        print(f"{frames:6} frames {seconds:7.2f} s {mib:7.1f} MiB")
    time, memory = long[0] / short[0], long[1] / short[1]
    print(f"{time:.2f} times the time, {memory:.2f} times the memory")
    return 0 if time <= 11 and memory <= 1.1 else 1


if __name__ == "__main__":
    sys.exit(main())
