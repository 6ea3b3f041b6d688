"""Writes the gl* functions that the tests link with. If OCHRE_TEST_REACHED is set, each prints its command once."""
import sys
from pathlib import Path

from registry import supported_commands

PROLOGUE = """#include <cstdio>
#include <cstdlib>

#include "driver/gl.hpp"

static void note(bool& noted, const char* name) {
    if (!noted && std::getenv("OCHRE_TEST_REACHED") != nullptr) std::printf("reached %s\\n", name);
    noted = true;
}
"""


def main() -> None:
    output, registry = map(Path, sys.argv[1:])
    lines = [PROLOGUE]
    for command in supported_commands(registry):
        arguments = ", ".join(parameter.name for parameter in command.parameters)
        lines += [f'extern "C" {command.result} {symbol}({command.signature}) {{ static bool noted; '
                  f'note(noted, "{command.name}"); return ochre::gl::{command.function}({arguments}); }}'
                  for symbol in command.symbols]
    output.parent.mkdir(parents=True, exist_ok=True)
    output.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
