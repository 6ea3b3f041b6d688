"""Runs the ochre command as a user does, in a folder of the test's own."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
OCHRE = os.environ.get("OCHRE", str(ROOT / "build/bin/ochre"))
os.environ["OCHRE_CACHE_DIR"] = str(Path(OCHRE).resolve().parents[1] / "test-cache")  # Not the user's own.
RED, GREEN, BLUE, BLACK, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0), (255, 255, 255)
WINDOW = "ochreWindow(16, 16, GL_RGBA8, GL_DEPTH24_STENCIL8)\n"


class OchreTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="ochre tést ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def ochre(self, *arguments, status=0, **options):
        done = subprocess.run([OCHRE, *map(str, arguments)], cwd=self.folder, capture_output=True, text=True,
                              errors="replace", **options)
        if status is not None:
            self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def play(self, trace, *arguments, **options):
        """Runs a trace, given by its content, into out/."""
        return self.ochre("run", self.write("trace", trace), "--out", "out", *arguments, **options)

    def refuses(self, trace, message):
        self.assertIn(message, self.play(trace, status=2).stderr)

    def stats(self, out="out"):
        return json.loads((self.folder / out / "stats.json").read_text())

    def frames(self, out="out"):
        return {path.name: path.read_bytes() for path in sorted((self.folder / out).glob("frame-*.png"))}

    def image(self, frame=0, out="out"):
        with Image.open(self.folder / out / f"frame-{frame:04}.png") as image:
            return image.convert("RGB")

    def colors(self, frame=0, out="out"):
        return {color for _, color in self.image(frame, out).getcolors()}
