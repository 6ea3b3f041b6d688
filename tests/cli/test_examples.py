"""The examples, and what an installed ochre has."""
import shutil
import subprocess
from pathlib import Path

from harness import BLACK, BLUE, GREEN, OCHRE, RED, WHITE, OchreTest

BIN = Path(OCHRE).parent


def output(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, check=True, **options)


class Examples(OchreTest):
    def test_the_bare_driver_draws_a_paletted_triangle(self):
        done = self.ochre("exec", "--check", "--out", "out", "--", BIN / "bare_driver")
        self.assertRegex(done.stderr, "checking +0 warnings")
        self.assertEqual([self.image().getpixel(place) for place in ((40, 100), (90, 100), (56, 40), (72, 40), (5, 5))],
                         [RED, GREEN, BLUE, WHITE, BLACK])

    def test_the_platform_reads_its_pixel_back(self):
        self.assertRegex(output(BIN / "platform").stdout, r"pixel ff2277cc at \d+ ns\nthe chip wrote 256 pixels")


class Installed(OchreTest):
    def setUp(self):
        super().setUp()
        output("cmake", "--install", BIN.parent, "--prefix", self.folder / "first")
        self.prefix = Path(shutil.move(self.folder / "first", self.folder / "moved"))

    def test_samples_presets_and_libraries_are_found(self):
        ochre = self.prefix / "bin/ochre"
        for name in ("micro/rop.gl", "traces/micro/rop.gl"):
            done = output(ochre, "run", name, "--config", "voodoo1", cwd=self.folder)
            self.assertIn(f"using the sample {self.prefix}/share/ochre/traces/micro/rop.gl", done.stderr)
        self.assertIn(f"{self.prefix}/lib", output(ochre, "exec", "--", "printenv", "LD_LIBRARY_PATH").stdout)

    def test_the_man_page_and_the_completion(self):
        page = output("groff", "-man", "-ww", "-Tascii", "-P-cbou", self.prefix / "share/man/man1/ochre.1")
        self.assertEqual(page.stderr, "")
        self.assertIn("--pixel X,Y", page.stdout)
        script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _ochre ochre "${@: -1}" "${@: -2:1}"; '
                  'echo "${COMPREPLY[*]}"')
        for line, expected in (("reg", "regress"), ("run --pi", "--pixel"), ("run --config voo", "voodoo1"),
                               ("run --set core.cl", "core.clock_mhz="), ("run kn", "")):
            done = output("bash", "-c", script, self.prefix / "share/bash-completion/completions/ochre", "ochre",
                          *line.split())
            self.assertEqual(done.stdout.strip(), expected)
