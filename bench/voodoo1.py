#!/usr/bin/env python3
"""Compares the voodoo1 preset with the figures of the SST-1 specification, and prints the table of docs/accuracy.md.

Exits with 1 if the predicted figures are off by more than 10% on average, or the clear by more than 10%.
"""
import argparse
import json
import math
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

CLOCK_HZ = 50e6
LIMIT = 0.10
AREAS = (10, 25, 50, 1000)
PREDICTED_AREAS = (25, 50)
CLEAR_MS = 3.45

WINDOW = """format 1
ochreWindow(640, 480, GL_RGB565, GL_DEPTH_COMPONENT16)
glOrtho(0, 640, 0, 480, -1, 1)
glDisable(GL_DITHER)
"""
CLEAR = "glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)\n"
FOG = "glFogi(GL_FOG_MODE, GL_LINEAR)\nglEnable(GL_FOG)\n"
BLEND_AND_DEPTH = """glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
glEnable(GL_BLEND)
glDepthFunc(GL_LEQUAL)
glEnable(GL_DEPTH_TEST)
"""
TEXTURE = """repeat 7 as level {
    let size = 64 >> level
    glTexImage2D(GL_TEXTURE_2D, level, GL_RGB5, size, size, 0, GL_LUMINANCE, GL_FLOAT, {
        repeat size * size as i { i % 7 / 6.0 }
    })
}
glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST)
glEnable(GL_TEXTURE_2D)
"""


@dataclass(frozen=True)
class Mode:
    name: str
    state: str
    turned: bool
    thousands_a_second: tuple[int, int, int, int]


MODES = (
    Mode("Flat", "glShadeModel(GL_FLAT)\n", False, (1911, 1096, 644, 42)),
    Mode("Gouraud, fog, blend, depth", FOG + BLEND_AND_DEPTH, True, (1231, 968, 550, 37)),
    Mode("Mipmapped, Gouraud, fog", TEXTURE + FOG, True, (828, 823, 655, 43)),
    Mode("The same, blend, depth", TEXTURE + FOG + BLEND_AND_DEPTH, True, (826, 807, 549, 37)),
)


def triangles(mode: Mode, area: int) -> tuple[str, int]:
    """Right-angled triangles that cover the middle of the screen once, each next to the one before, as a mesh's do."""
    leg, pitch = math.sqrt(2 * area), math.sqrt(area)
    columns, rows = int(540 / pitch), int(380 / pitch)
    return f"""glBegin(GL_TRIANGLES)
repeat {rows * columns} as i {{
    let angle = {"i * 2.39996" if mode.turned else "0"}
    repeat 3 as corner {{
        let u = ((corner == 1) - 1 / 3.0) * {leg}
        let v = ((corner == 2) - 1 / 3.0) * {leg}
        glColor4f(corner == 0, corner == 1, corner == 2, 0.5)
        glTexCoord2f(u / 64, v / 64)
        glVertex2f(50 + i % {columns} * {pitch} + u * cos(angle) - v * sin(angle),
                   50 + i / {columns} * {pitch} + u * sin(angle) + v * cos(angle))
    }}
}}
glEnd()
""", rows * columns


def seconds(ochre: Path, state: str, work: str, extra: list[str]) -> float:
    """The sustained cost of some work: what doing it twice adds to a frame in which it is done once."""
    trace = f"{WINDOW}{state}{CLEAR}ochreSwap()\nrepeat 2 as more {{\nrepeat 1 + more {{\n{work}}}\nochreSwap()\n}}\n"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "trace.gl"
        path.write_text(trace, encoding="utf-8")
        subprocess.run([str(ochre), "run", str(path), "--config", "voodoo1", "--no-images", "--out", folder, *extra],
                       check=True, stdout=subprocess.DEVNULL)
        stats = json.loads((Path(folder) / "stats.json").read_text(encoding="utf-8"))
        return float(stats["frames"][2]["cycles"] - stats["frames"][1]["cycles"]) / CLOCK_HZ


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ochre", type=Path)
    args, extra = parser.parse_known_args()
    errors: dict[bool, list[float]] = {False: [], True: []}
    for predicted in (False, True):
        areas = [area for area in AREAS if (area in PREDICTED_AREAS) == predicted]
        print(f"| {'Predicted' if predicted else 'Fitted'} | " + " | ".join(f"{area} pixels" for area in areas) + " |")
        print("|---|---|---|")
        for mode in MODES:
            cells = []
            for area in areas:
                work, count = triangles(mode, area)
                ours = count / seconds(args.ochre, mode.state, work, extra) / 1000
                published = mode.thousands_a_second[AREAS.index(area)]
                errors[predicted].append(ours / published - 1)
                cells.append(f"{ours:.0f} against {published} ({errors[predicted][-1]:+.1%})")
            print(f"| {mode.name} | {' | '.join(cells)} |")
        print()
    clear_ms = 1000 * seconds(args.ochre, "", CLEAR, extra)
    fitted, predicted_error = (mean(abs(error) for error in errors[kind]) for kind in (False, True))
    print(f"The mean error is {fitted:.1%} on the fitted figures and {predicted_error:.1%} on the predicted ones.")
    print(f"Clearing color and depth takes {clear_ms:.2f} ms against {CLEAR_MS} ({clear_ms / CLEAR_MS - 1:+.1%}).")
    return int(predicted_error > LIMIT or abs(clear_ms / CLEAR_MS - 1) > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
