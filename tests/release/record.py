#!/usr/bin/python3
"""Has an installed release write the files that later versions must open: record.py PREFIX tests/release/VERSION"""
import shutil
import sys
import tempfile
from pathlib import Path

import surface
from releases import SWEEP, build_programs, output


def record(prefix, release, scratch):
    ochre = prefix / "bin/ochre"
    work = shutil.copytree(release / "inputs", scratch / "work")
    recorded = work / "recorded"
    for trace in sorted(work.glob("*.gl")):
        output(ochre, "run", trace.name, "--config", "chip.toml", "--out", recorded / trace.stem, "--no-report",
               cwd=work)
    (recorded / "whole.toml").write_text(output(ochre, "config", "--config", "chip.toml", "--format", "toml", cwd=work))
    output(ochre, "regress", "suite.toml", "--update", cwd=work)
    shutil.move(work / "suite.baselines", recorded)
    output(ochre, *SWEEP, "--out", recorded / "sweep", cwd=work)
    # The logs hold this machine's paths, and nothing reads them or the page back.
    for file in (*recorded.glob("sweep/points/*/log.txt"), recorded / "sweep/sweep.html"):
        file.unlink()

    for name, command in build_programs(release, prefix, scratch / "programs").items():
        output(ochre, "exec", "--out", recorded / name, "--no-report", "--capture", recorded / f"{name}.stream", "--",
               *command)
        (recorded / name / "stats.json").unlink()
    for name in ("platform", "declarations"):
        output(scratch / "programs" / name)

    facts = surface.facts(ochre, recorded / "index/stats.json", recorded / "sweep/sweep.csv")
    (recorded / "surface.txt").write_text("".join(f"{fact}\n" for fact in facts))
    shutil.copytree(recorded, release / "recorded")


def main():
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    prefix, release = (Path(argument).resolve() for argument in sys.argv[1:])
    if (release / "recorded").exists():
        sys.exit(f"{release / 'recorded'} is there already, and what a release wrote is never written again")
    with tempfile.TemporaryDirectory() as scratch:
        record(prefix, release, Path(scratch))


if __name__ == "__main__":
    main()
