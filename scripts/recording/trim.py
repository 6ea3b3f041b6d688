"""Chooses the calls of a recording that its last frames need.

The frames that are skipped lose their drawing, their swaps and the uploads that nothing uses. Their state, lists and
other uploads become the start of frame 0. A skipped frame that copies to a texture keeps the drawing before the copy.
"""
import re
from collections.abc import Iterable, Iterator

from .calls import Call, frames_of
from .tools import Error
from .uploads import Uploads

DRAW = re.compile(r"gl(Clear|Accum|Bitmap|CopyPixels|CallLists?|Rect[dfis]v?|EvalMesh[12]|Flush|Finish"
                  r"|(Multi)?Draw(Arrays|Elements|RangeElements|Pixels)(EXT)?)")


def is_client_array(call: Call) -> bool:
    """apitrace inserts a client array, with its data, before each draw that reads it."""
    return call.inserted and ("Pointer" in call.name or call.name == "glInterleavedArrays")


def kept_of_skipped(frame: list[Call], uploads: Uploads) -> Iterator[int]:
    last_copy = max((call.number for call in frame if call.name.startswith("glCopyTex")), default=-1)
    if last_copy >= 0:
        uploads.start_drawing()
    in_list = in_primitive = False
    for call in frame[:-1]:
        in_list |= call.name == "glNewList"
        in_primitive |= call.name == "glBegin" and not in_list
        keeps_drawing = in_list or call.number < last_copy
        uploads.follow(call, keeps_drawing)
        if keeps_drawing or not (in_primitive or DRAW.fullmatch(call.name) or is_client_array(call)):
            yield call.number
        in_list &= call.name != "glEndList"
        in_primitive &= call.name != "glEnd"


def needed_calls(calls: Iterable[Call], skip: int, frames: int) -> set[int]:
    """The numbers of the calls for `frames` frames after the first `skip`."""
    needed: set[int] = set()
    uploads = Uploads()
    count = 0
    for count, frame in enumerate(frames_of(calls), 1):
        if count <= skip:
            needed.update(kept_of_skipped(frame, uploads))
            continue
        uploads.start_drawing()
        for call in frame:
            uploads.follow(call, True)
            needed.add(call.number)
        if count == skip + frames:
            return needed - uploads.unused()
    raise Error(f"the trace has only {count} of {skip + frames} frames")
