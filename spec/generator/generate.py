"""Makes one file from the description of the hardware interface."""
import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

import cpp
import reference
import structure
import systemverilog
from description import DescriptionError, read_description

SPEC = Path(__file__).resolve().parents[1]
WRITERS = {"interface": cpp.interface, "tables": cpp.tables, "reference": reference.page,
           "package": systemverilog.package}


def lines(kind: str, description: Path) -> Iterator[str]:
    if kind == "structure":
        yield from structure.header(SPEC / "structure")
        return
    yield from WRITERS[kind](read_description(description))
    if kind == "package":
        yield from structure.package(SPEC / "structure")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=[*WRITERS, "structure"])
    parser.add_argument("output", type=Path)
    parser.add_argument("--description", type=Path, default=SPEC / "interface")
    args = parser.parse_args()
    try:
        text = "\n".join(lines(args.kind, args.description)) + "\n"
    except DescriptionError as error:
        print(f"{args.description}: {error}", file=sys.stderr)
        return 2
    args.output.parent.mkdir(parents=True, exist_ok=True)
    if not args.output.is_file() or args.output.read_text(encoding="utf-8") != text:  # Spares a rebuild.
        args.output.write_text(text, encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
