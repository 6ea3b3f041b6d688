"""What the tests of the releases share with record.py. docs/developing.md describes a release's folder."""
import shutil
import subprocess
import sys
from pathlib import Path

from PIL import Image

HERE = Path(__file__).resolve().parent
RELEASES = sorted(path.parent for path in HERE.glob("*/inputs"))
SWEEP = ("sweep", "index.gl", "--vary", "core.pixel_pipes=2,4", "--vary", "rop.fast_clear=false")


def output(*command, **options):
    done = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          **options)
    if done.returncode != 0:
        raise AssertionError(f"{done.args} ended with status {done.returncode}:\n{done.stdout}")
    return done.stdout


def pictures(folder):
    """Sizes and pixels, which do not depend on the PNG encoder."""
    found = {}
    for path in sorted(folder.glob("frame-*.png")):
        with Image.open(path) as image:
            found[path.name] = image.size, image.convert("RGB").tobytes()
    return found


def build_programs(release, prefix, folder):
    """Against the ochre that is installed under `prefix`. Returns the commands of those that need a server."""
    source = shutil.copytree(release / "programs", folder / "source")
    output("cmake", "-S", source, "-B", folder, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    output("cmake", "--build", folder, "--parallel", "1")
    return {"context": [folder / "context"], "device": [folder / "device"],
            "protocol": [sys.executable, source / "protocol.py"]}
