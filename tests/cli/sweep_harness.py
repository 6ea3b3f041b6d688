"""The sweep of 48 points that the local and the Slurm tests share."""
import csv
import subprocess
import time

from harness import OCHRE, OchreTest

TRACE = """ochreWindow(64, 64, GL_RGBA8, GL_NONE)
glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 32, 32, 0, GL_RGBA, GL_UNSIGNED_BYTE, {repeat 4096 as i {i}})
glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR); glEnable(GL_TEXTURE_2D)
repeat LAYERS { glBegin(GL_TRIANGLES); repeat 3 as i { glTexCoord2i(i % 2, i / 2); glVertex2i(i % 2, i / 2) }; glEnd() }
"""
# A shell, a spreadsheet and sbatch would each make something else of the second name.
NAMES = ("one.gl", "=it's \"two\", $HOME %j.gl")
GRID = ("--vary", "texture.cache_kib=2,4,8", "--vary", "memory.bus_bits=16,32,64,128", "--vary", "core.pixel_pipes=2,4")


class SweepTest(OchreTest):
    def setUp(self):
        super().setUp()
        for layers, name in enumerate(NAMES, 1):
            self.write(name, TRACE.replace("LAYERS", str(layers)))
        self.write("endless.gl", TRACE.replace("LAYERS", "1e12"))

    def sweep(self, out, *arguments, **options):
        return self.ochre("sweep", *NAMES, *GRID, "--out", out, *arguments, **options)

    def start(self, *arguments, **options):
        process = subprocess.Popen([OCHRE, "sweep", *arguments], cwd=self.folder, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE, text=True, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def wait_until(self, process, condition):
        while not condition():
            self.assertIsNone(process.poll(), "the sweep ended first")
            time.sleep(0.005)

    def results(self, out):
        return len(list((self.folder / out).glob("points/*/stats.json")))

    def rows(self, out):
        with open(self.folder / out / "sweep.csv", newline="") as table:
            return list(csv.DictReader(table))
