"""ochre regress finds planted changes, and leaves what is needed to understand them."""
import gzip
import os
import re
import resource
import shlex
import unittest
import xml.etree.ElementTree as ET

from harness import ROOT, OchreTest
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


LFS_POINTER = f"version https://git-lfs.github.com/spec/v1\noid sha256:{'0' * 64}\nsize 12345\n"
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

    def edit_baseline(self, pattern, replacement):
        file = self.folder / "s/suite.baselines/scene/baseline.txt"
        text, count = re.subn(pattern, replacement, file.read_text(), flags=re.M)
        self.assertGreater(count, 0)
        file.write_text(text)

    def make_baseline_old(self):
        self.edit_baseline(r"^(timing_revision|setting|gl_error|unsupported_call) .*\n", "")

    def check_waveform(self):
        times = [int(line[1:]) for line in self.artifact("waveform.vcd").splitlines() if line[:1] == "#"]
        stats = self.stats("out/scene")
        start = stats["warm_up_cycles"] + sum(frame["cycles"] for frame in stats["frames"][:-1])
        self.assertGreater(start, 0)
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
        self.write("s/suite.toml", '[[case]]\ntrace = "scene.gl"\nset = ["core.pixel_pipes=2"]')
        cause = self.ochre("cosim", "s/scene.gl", "--set", "core.pixel_pipes=2", status=2).stderr.split(": ")[-1]
        self.assertIn(cause.strip().splitlines()[0], self.regress("--cosim", "--update", status=1).stdout)
        self.assertIn("the cross-check ended with exit status 2: ", self.results()["scene"])

    def test_the_cause_of_a_failed_run_is_in_the_output(self):
        for trace, cause in ((LFS_POINTER, "s/scene.gl: a Git LFS pointer"), ("glFoo()", "unknown function 'glFoo'"),
                             (None, "s/scene.gl: No such file")):
            self.write("s/scene.gl", trace) if trace else (self.folder / "s/scene.gl").unlink()
            self.assertIn(cause, self.regress(status=1).stdout)
            self.assertIn(cause, self.results()["scene"])

    def test_any_file_may_be_an_lfs_pointer(self):
        self.write("pointer", LFS_POINTER)
        for command in ("run pointer", "dump pointer", "sweep pointer", "regress pointer", "compare pointer pointer",
                        "config --config pointer"):
            self.assertIn("pointer: a Git LFS pointer", self.ochre(*command.split(), status=2).stderr)
        for picture in (self.folder / "s/suite.baselines/scene").glob("*.png"):
            picture.write_text(LFS_POINTER)
        self.regress()
        self.write("s/scene.gl", scene(dot=DOT))
        self.assertRegex(self.regress(status=1).stdout, r"frame 1 differs, .*png: a Git LFS pointer")

    def test_changed_settings_are_named(self):
        self.write("s/suite.toml", SUITE.replace("percent = 2", "percent = 2\nset = ['memory.bus_bits=16']"))
        self.assertIn("the settings changed: memory.bus_bits from 128 to 16\n", self.regress(status=1).stdout)
        self.write("s/suite.toml", SUITE.replace('"core.pixel_pipes=2"', "").replace("percent = 2", "percent = 99"))
        self.assertIn("the settings changed: core.pixel_pipes from 2 to 4\n", self.regress().stdout)

    def test_another_chip_is_not_blamed_on_the_trace(self):
        self.assertNotIn("chip changed", self.regress().stdout)
        self.make_baseline_old()
        changed = f"the simulated chip changed (timing revision 1, now {self.stats('out/scene')['timing_revision']})"
        self.assertIn(changed, self.regress().stdout)

        self.edit_baseline(r"^cycles ", "cycles 1")
        text = self.regress(status=1).stdout
        for part in ("STALE   scene: ", changed, "1 passed, 0 failed, 1 stale"):
            self.assertIn(part, text)
        self.assertIn(changed, self.results()["scene"])

        self.write("s/scene.gl", scene(dot=DOT))
        self.assertIn("FAILED  scene: frame 1 differs", self.regress(status=1).stdout)
        self.regress("--update")
        self.assertNotIn("chip changed", self.regress().stdout)

    def test_new_errors_and_unsupported_calls_fail(self):
        for call, name in (("glMatrixMode(GL_FOG)\n", "GL error glMatrixMode: GL_INVALID_ENUM"),
                           ("glStencilMaskSeparate(GL_FRONT, 1)\n", "unsupported call glStencilMaskSeparate")):
            self.write("s/scene.gl", scene(dot=call))
            self.regress(status=1)
            self.assertEqual(self.results()["scene"], f"new {name} (1 call)")
            self.regress("--update")
            self.write("s/scene.gl", "\n" + scene(dot=call))
            self.regress()
            self.write("s/scene.gl", scene(dot=2 * call))
            self.assertIn(f"new {name} (2 calls, not 1)", self.regress(status=1).stdout)
            self.write("s/scene.gl", scene())
            self.regress()

    def test_an_old_baseline_is_judged_by_what_it_has(self):
        self.make_baseline_old()
        self.write("s/scene.gl", scene(dot="glMatrixMode(GL_FOG)"))
        self.assertIn("whether these GL errors are new: glMatrixMode", self.regress().stdout)
        self.write("s/scene.gl", scene(dot="glStencilMaskSeparate(GL_FRONT, 1)"))
        self.assertIn("1 unsupported call, not 0, among glStencilMaskSeparate", self.regress(status=1).stdout)

    def test_a_truncated_trace_makes_no_baseline_unasked(self):
        self.write("s/suite.toml", '[[case]]\ntrace = "scene.gl"')
        capture = (ROOT / "tests/release/0.1/recorded/context.stream").read_bytes()
        before = self.baselines()
        for cut in (gzip.compress(scene(dot=DOT).encode())[:-4], capture[:-2]):
            self.write("s/scene.gl", cut)
            self.assertRegex(self.regress("--update", status=1).stdout, "is cut short here; add --allow-truncated")
            self.assertEqual(self.baselines(), before)
            self.assertIn("is cut short here", self.regress(status=1).stdout)
        self.regress("--update", "--allow-truncated")
        self.regress()

    def test_orphans_are_listed_and_kept(self):
        self.assertNotIn("orphan", self.regress("--case", "scene").stdout)
        before = self.baselines()
        self.write("s/suite.toml", '[[case]]\ntrace = "scene.gl"')
        for arguments in ((), ("--update",)):
            self.assertIn("orphan  s/suite.baselines/narrow <é>: ", self.regress(*arguments).stdout)
        self.assertEqual(self.baselines(), before)

    def test_a_case_with_a_range_of_frames(self):
        self.write("s/suite.toml", '[[case]]\ntrace = "scene.gl"\nframes = "1:"')
        self.assertIn("frames 1:2, not 0:2", self.regress(status=1).stdout)
        self.assertIn("updated scene: 1 frame,", self.regress("--update").stdout)
        self.write("s/scene.gl", scene().replace("ochreSwap()", "glRecti(0, 0, 1, 1); ochreSwap()", 1))
        self.regress()
        self.write("s/scene.gl", scene(dot=DOT))
        self.assertIn("frame 1 differs in 1 pixel", self.regress(status=1).stdout)
        self.check_waveform()
        self.assertIn("is outside the frames 1: of scene", self.regress("--frames", ":1", status=2).stderr)

    def test_judging_some_frames(self):
        self.write("s/suite.toml", '[[case]]\ntrace = "scene.gl"\ntolerance_percent = 0')
        self.assertIn("passed  scene: 1 frame,", self.regress("--frames", "1:").stdout)
        self.write("s/scene.gl", scene(dot=DOT))
        self.regress("--frames", ":1")
        self.assertIn("frame 1 differs in 1 pixel", self.regress("--frames", "1:2", status=1).stdout)
        self.check_waveform()
        self.assertIn("no frame in --frames 2:", self.regress("--frames", "2:", status=1).stdout)

    def test_bad_suites_and_options(self):
        for option, message in (("--shard=0/2", "expected I/N"), ("--jobs=x", "a count"),
                                ("--case=x", "the cases are scene"), ("--frames=3", "expected A:B"),
                                ("--allow-truncated", "needs --update")):
            self.assertIn(message, self.regress(option, status=2).stderr)
        for text, message in (("format = 1", "has no [[case]]"), ("format = 2", ":1: format cannot be 2"),
                              (SUITE.replace("frames = 1", "frames = '2:1'"), ":9: frames 2:1: expected A:B"),
                              (SUITE.replace("frames = 1", "frames = 0"), ":9: frames cannot be 0"),
                              (SUITE + "frame = 1", ":11: unknown key 'frame'"),
                              (SUITE + "tolerance_percent = '2%'", "it takes a number from 0"),
                              (SUITE + "[[case]]\ntrace = 'b/scene.gl'", "named 'scene' too"),
                              (SUITE + "[[case]]\ntrace = 'a'\nname = '../a'", "cannot name a folder"),
                              (SUITE.replace("pipes", "pipe"), "did you mean core.pixel_pipes")):
            self.write("s/suite.toml", text)
            self.assertIn(message, self.regress(status=2).stderr)
