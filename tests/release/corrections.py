"""Applies corrections.toml to a copy of what a release recorded."""
import tomllib
from pathlib import Path

from PIL import Image


def baseline_hash(image):
    """FNV-1a, as cli/regress/baseline.cpp names pictures."""
    value = 0xCBF29CE484222325
    for item in (*image.size, *image.tobytes()):
        value = (value ^ item) * 0x100000001B3 % 2**64
    return f"{value:016x}"


def correct(release, copy):
    pixels = tomllib.loads(Path(__file__).with_suffix(".toml").read_text())["pixel"]
    changed = set()
    for pixel in (pixel for pixel in pixels if pixel["release"] == release.name):
        for path in (copy / name for name in pixel["pictures"]):
            image = Image.open(path).convert("RGB")
            image.putpixel(pixel["place"], tuple(pixel["color"]))
            image.save(path)
            changed.add(path)
    for path in changed:
        baseline = path.with_name("baseline.txt")
        if baseline.exists():
            name = baseline_hash(Image.open(path))
            baseline.write_text(baseline.read_text().replace(path.stem, name))
            path.rename(path.with_stem(name))
