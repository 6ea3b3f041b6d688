"""Makes one file from the description of the hardware interface."""
import argparse
import sys
from pathlib import Path

import cpp
import reference
import systemverilog
from description import DescriptionError, read_description

WRITERS = {"interface": cpp.interface, "tables": cpp.tables, "reference": reference.page,
           "package": systemverilog.package}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=WRITERS)
    parser.add_argument("output", type=Path)
    parser.add_argument("--description", type=Path, default=Path(__file__).resolve().parents[1] / "interface")
    args = parser.parse_args()
    try:
        text = "\n".join(WRITERS[args.kind](read_description(args.description))) + "\n"
    except DescriptionError as error:
        print(f"{args.description}: {error}", file=sys.stderr)
        return 2
    args.output.parent.mkdir(parents=True, exist_ok=True)
    args.output.write_text(text, encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
