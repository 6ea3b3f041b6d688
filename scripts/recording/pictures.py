"""How far a frame is from Mesa's.

Renderers may place an edge or a texel a pixel apart, so a pixel is held against the 3x3 pixels around it in the other
picture. That is done both ways, so that a thin line counts whether it is extra or missing.
"""
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image  # type: ignore[import]

from .tools import Error

TOLERANCE_LEVELS = 8  # Of 255.

Pixels = NDArray[np.int16]


def load(path: Path) -> Pixels:
    try:
        with Image.open(path) as image:
            return np.asarray(image.convert("RGB"), dtype=np.int16)
    except OSError as error:
        raise Error(f"cannot read {path}: {error.strerror or error}") from error


def is_blank(path: Path) -> bool:
    return count_drawn(load(path)) == 0


def count_drawn(image: Pixels) -> int:
    """The pixels that differ from the background, which is taken to be the median color."""
    background = np.median(image.reshape(-1, 3), axis=0)
    return int((np.abs(image - background).max(2) > TOLERANCE_LEVELS).sum())


def outside_neighbors(image: Pixels, other: Pixels) -> NDArray[np.bool_]:
    height, width, _ = other.shape
    padded = np.pad(other, ((1, 1), (1, 1), (0, 0)), mode="edge")
    near = np.stack([padded[y:y + height, x:x + width] for y in range(3) for x in range(3)])
    return np.asarray(((image < near.min(0) - TOLERANCE_LEVELS) | (image > near.max(0) + TOLERANCE_LEVELS)).any(2))


def share_off(frame_path: Path, reference_path: Path) -> float:
    """The pixels that are off, as a share of those drawn in the reference."""
    frame, reference = load(frame_path), load(reference_path)
    if frame.shape != reference.shape:
        raise Error(f"the frame is {frame.shape[1]}x{frame.shape[0]}, "
                    f"and the reference {reference.shape[1]}x{reference.shape[0]}")
    drawn = count_drawn(reference)
    if drawn == 0:
        raise Error(f"{reference_path} is blank")
    return int((outside_neighbors(frame, reference) | outside_neighbors(reference, frame)).sum()) / drawn
