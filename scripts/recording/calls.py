"""The calls of a trace, as `apitrace dump` prints them."""
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

DUMP = ["apitrace", "dump", "--verbose", "--color=never", "--multiline=false", "--arg-names=false"]
LINE = re.compile(r"(\d+) (?:@\d+ )?(\w+)\((.*)\)")
SWAPS = ("glXSwapBuffers", "eglSwapBuffers")


class Call(NamedTuple):
    number: int
    name: str
    arguments: str
    inserted: bool  # By apitrace, and not made by the program.


def calls_in(dump: Iterable[str]) -> Iterator[Call]:
    for line in dump:
        if found := LINE.match(line):
            yield Call(int(found[1]), found[2], found[3], line.rstrip().endswith("// fake"))


def frames_of(calls: Iterable[Call]) -> Iterator[list[Call]]:
    """Each ends with its swap."""
    frame = []
    for call in calls:
        frame.append(call)
        if call.name in SWAPS:
            yield frame
            frame = []


def call_set(numbers: Iterable[int]) -> str:
    """In apitrace's notation, a range on each line."""
    ranges: list[list[int]] = []
    for number in sorted(numbers):
        if ranges and ranges[-1][1] == number - 1:
            ranges[-1][1] = number
        else:
            ranges.append([number, number])
    return "".join(f"{first}-{last}\n" for first, last in ranges)
