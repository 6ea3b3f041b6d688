#!/usr/bin/python3
"""Fails when cycle counts move while the timing revision does not."""
import argparse
import hashlib
import json
import sys
import tempfile
from pathlib import Path

from releases import HERE, output

ROOT = HERE.parents[1]
HEADER = "model/common/timing_revision.hpp"
EXIT_UNRECORDED = 77


def measure(ochre, case):
    """The timing revision, and the case with its present figures."""
    with tempfile.TemporaryDirectory() as out:
        output(ochre, "run", *case["run"].split(), "--out", out, "--no-images", "--no-report", cwd=ROOT)
        stats = json.loads(Path(out, "stats.json").read_text())
    content = hashlib.sha256((ROOT / case["run"].split()[0]).read_bytes()).hexdigest()[:8]
    return stats.get("timing_revision", 1), {"run": case["run"], "trace_hash": content, "cycles": stats["cycles"]}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ochre", type=lambda path: Path(path).resolve())
    parser.add_argument("--update", action="store_true", help="record a new revision, a new run or a changed trace")
    parser.add_argument("--record", type=Path, default=HERE / "timing.json", help="the file of recorded cycles")
    options = parser.parse_args()
    recorded = json.loads(options.record.read_text())
    revisions, cases = zip(*(measure(options.ochre, case) for case in recorded["cases"]))
    revision = revisions[0]
    how_to_update = "tests/release/timing.py build/bin/ochre --update"

    if revision < recorded["timing_revision"]:
        sys.exit(f"The timing revision went back from {recorded['timing_revision']} to {revision}.")
    moved = [f"  {old['run']}: {old['cycles']:,} cycles, now {new['cycles']:,}"
             for old, new in zip(recorded["cases"], cases)
             if old.get("trace_hash") == new["trace_hash"] and old["cycles"] != new["cycles"]]
    if moved and revision == recorded["timing_revision"]:
        sys.exit("\n".join([f"Cycles moved within timing revision {revision}:", *moved,
                            f"If that is meant, raise kTimingRevision in {HEADER}, and run {how_to_update}"]))
    if options.update:
        lines = ",\n".join(f"  {json.dumps(case)}" for case in cases)
        options.record.write_text(f'{{"timing_revision": {revision}, "cases": [\n{lines}\n]}}\n')
    elif revision != recorded["timing_revision"]:
        print(f"The cycles of timing revision {revision} are not recorded yet. Once final, run {how_to_update}")
        sys.exit(EXIT_UNRECORDED)
    elif list(cases) != recorded["cases"]:
        sys.exit(f"A trace is new or has changed; run {how_to_update}")
    print(f"Timing revision {revision}: the cycles of {len(cases)} runs are as recorded.")


if __name__ == "__main__":
    main()
