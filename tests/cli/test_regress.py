"""ochre regress finds planted changes, and leaves what is needed to understand them."""
import os
import resource
import shlex
import unittest
import xml.etree.ElementTree as ET

from harness import OchreTest
from PIL import Image

SUITE = """format = 1
tolerance_percent = 2
[[case]]
trace = "scene.gl"
[[case]]
name = "narrow <é>"
trace = "scene.gl"
set = ["core.pixel_pipes=2"]
frames = 1
cosim = false
"""


def scene(layers=40, dot=""):
    return f"""ochreWindow(64, 64, GL_RGBA8, GL_NONE)
ochreSwap()
repeat {layers} {{ glRectf(-1, -1, 1, 1) }}
{dot}
ochreSwap()
"""


DOT = "glColor3f(1, 0, 0); glBegin(GL_POINTS); glVertex2f(0.01, 0.01); glEnd()"


class Regress(OchreTest):
    def setUp(self):
        super().setUp()
        self.write("s/suite.toml", SUITE)
        self.write("s/scene.gl", scene())
        self.regress("--update")

    def regress(self, *arguments, **options):
        return self.ochre("regress", "s/suite.toml", "--out", "out", *arguments, **options)

    def results(self):
        cases = ET.parse(self.folder / "out/junit.xml").iter("testcase")
        return {case.get("name"): case[0].get("message") if len(case) else "" for case in cases}

    def baselines(self):
        return {path: path.read_bytes() for path in (self.folder / "s/suite.baselines").glob("*/*")}

    def artifact(self, name):
        return (self.folder / "out/scene" / name).read_text()

    def check_waveform(self):
        times = [int(line[1:]) for line in self.artifact("waveform.vcd").splitlines() if line[:1] == "#"]
        start = self.stats("out/scene")["frames"][0]["cycles"]
        self.assertGreater(len(times), 100)
        self.assertTrue(all(start <= time <= start + 20000 for time in times[1:]), times)

    def test_a_changed_pixel_fails_until_it_is_accepted(self):
        self.write("s/scene.gl", scene(dot=DOT))
        self.regress(status=1)
        self.assertEqual(self.results(), {"scene": "frame 1 differs in 1 pixel, by up to 255 of 255, first at 32,31",
                                          "narrow <é>": ""})
        with Image.open(self.folder / "out/scene/frame-0001.diff.png") as difference:
            self.assertIn((1, (255, 0, 255)), difference.getcolors())
            self.assertEqual(difference.getpixel((32, 31)), (255, 0, 255))
        self.check_waveform()
        check, alone = (shlex.split(line)[1:] for line in self.artifact("failure.txt").splitlines()
                        if line.startswith("  '"))
        self.assertIn("0 passed, 1 failed", self.ochre(*check, status=1).stdout)
        self.assertIn("2 frames", self.ochre(*alone).stdout)

        count = len(self.baselines())
        self.regress("--update")
        self.regress()
        self.assertEqual(len(self.baselines()), count, "the old picture is still there")
        for stale in ("*.diff.png", "failure.txt", "*.vcd"):
            self.assertEqual(list((self.folder / "out").rglob(stale)), [])

    def test_a_slowdown_of_a_tenth_fails(self):
        self.write("s/scene.gl", scene(layers=44))
        self.regress(status=1)
        self.assertRegex(self.results()["scene"],
                         r"^[\d,]+ cycles, not [\d,]+: \+(9|10)\.\d+%, with a tolerance of 2%$")
        self.assertRegex(self.artifact("failure.txt"), r"fragments +163,840 +180,224 +\+10.0%")
        self.check_waveform()
        self.write("s/suite.toml", SUITE.replace("percent = 2", "percent = 11"))
        self.regress()

    def test_shards_cover_each_case_once(self):
        for shard, names in (("1/3", ["scene"]), ("2/3", ["narrow <é>"]), ("3/3", [])):
            self.regress("--shard", shard, "--jobs", "1")
            self.assertEqual(list(self.results()), names)

    def test_a_failed_update_leaves_the_baselines(self):
        before = self.baselines()
        self.write("s/scene.gl", scene(dot=DOT))
        self.regress("--update", status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)))
        self.write("s/scene.gl", "glFoo()")
        self.regress("--update", status=1)
        self.assertIn("unknown function 'glFoo'", self.artifact("failure.txt"))
        self.assertEqual(self.baselines(), before)

    def test_a_damaged_or_missing_baseline_fails(self):
        self.write("s/suite.baselines/scene/baseline.txt", "ochre-baseline 1\n<<<<<<< HEAD\n")
        (self.folder / "s/suite.baselines/narrow <é>/baseline.txt").unlink()
        self.regress(status=1)
        self.assertIn("baseline.txt:2: expected cycles", self.results()["scene"])
        self.assertIn("make it with --update", self.results()["narrow <é>"])

    @unittest.skipUnless(os.environ.get("OCHRE_HAS_RTL"), "the RTL of the default chip is not built")
    def test_the_cross_check_passes(self):
        self.regress("--cosim")
        self.assertIn('"match": true', self.artifact("cosim.json"))

    def test_a_cross_check_that_cannot_run_fails(self):
        self.write("s/suite.toml", '[[case]]\ntrace = "scene.gl"\nset = ["texture.cache_kib=1"]')
        self.regress("--cosim", "--update", status=1)
        self.assertIn("the cross-check ended with exit status 2", self.results()["scene"])

    def test_bad_suites_and_options(self):
        for option, message in (("--shard=0/2", "expected I/N"), ("--jobs=x", "a count"),
                                ("--case=x", "the cases are scene")):
            self.assertIn(message, self.regress(option, status=2).stderr)
        for text, message in (("format = 1", "has no [[case]]"), ("format = 2", ":1: format cannot be 2"),
                              (SUITE + "frame = 1", ":11: unknown key 'frame'"),
                              (SUITE + "tolerance_percent = '2%'", "it takes a number from 0"),
                              (SUITE + "[[case]]\ntrace = 'b/scene.gl'", "named 'scene' too"),
                              (SUITE + "[[case]]\ntrace = 'a'\nname = '../a'", "cannot name a folder"),
                              (SUITE.replace("pipes", "pipe"), "did you mean core.pixel_pipes")):
            self.write("s/suite.toml", text)
            self.assertIn(message, self.regress(status=2).stderr)
