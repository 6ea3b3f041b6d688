"""Chooses the calls of a recording that its last frames need.

The frames that are skipped lose their drawing and their swaps, and keep all else. So their state, lists and uploads
become the start of frame 0. A skipped frame that copies to a texture keeps the drawing before the copy.
"""
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from .tools import Error

CALL = re.compile(r"(\d+) (?:@\d+ )?(\w+)\(")
SWAPS = ("glXSwapBuffers", "eglSwapBuffers")
DRAW = re.compile(r"gl(Clear|Accum|Bitmap|CopyPixels|CallLists?|Rect[dfis]v?|EvalMesh[12]"
                  r"|(Multi)?Draw(Arrays|Elements|RangeElements|Pixels)(EXT)?)")


@dataclass(frozen=True)
class Call:
    number: int
    name: str
    inserted: bool  # By apitrace, and not made by the program.


def calls_in(dump: Iterable[str]) -> Iterator[Call]:
    """From the lines of `apitrace dump`."""
    for line in dump:
        if found := CALL.match(line):
            yield Call(int(found[1]), found[2], line.endswith("// fake\n"))


def frames_of(calls: Iterable[Call]) -> Iterator[list[Call]]:
    frame = []
    for call in calls:
        frame.append(call)
        if call.name in SWAPS:
            yield frame
            frame = []


def is_client_array(call: Call) -> bool:
    """apitrace inserts a client array, with its data, before each draw that reads it."""
    return call.inserted and ("Pointer" in call.name or call.name == "glInterleavedArrays")


def without_drawing(frame: list[Call]) -> Iterator[Call]:
    last_copy = max((call.number for call in frame if call.name.startswith("glCopyTex")), default=-1)
    in_list = in_primitive = False
    for call in frame[:-1]:
        in_list |= call.name == "glNewList"
        in_primitive |= call.name == "glBegin" and not in_list
        draws = in_primitive or DRAW.fullmatch(call.name) or is_client_array(call)
        if not draws or in_list or call.number < last_copy:
            yield call
        in_list &= call.name != "glEndList"
        in_primitive &= call.name != "glEnd"


def needed_calls(calls: Iterable[Call], skip: int, frames: int) -> list[int]:
    """The numbers of the calls for `frames` frames after the first `skip`. The last is a swap."""
    needed: list[int] = []
    count = 0
    for count, frame in enumerate(frames_of(calls), 1):
        needed += (call.number for call in (without_drawing(frame) if count <= skip else frame))
        if count == skip + frames:
            return needed
    raise Error(f"the program ended after {count} of {skip + frames} frames")


def call_set(numbers: list[int]) -> str:
    """In apitrace's notation, a range on each line."""
    ranges: list[list[int]] = []
    for number in sorted(numbers):
        if ranges and ranges[-1][1] == number - 1:
            ranges[-1][1] = number
        else:
            ranges.append([number, number])
    return "".join(f"{first}-{last}\n" for first, last in ranges)
