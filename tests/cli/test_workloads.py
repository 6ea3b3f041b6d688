"""scripts/record-workloads, and the checkers of pictures and of piglit."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from PIL import Image, ImageOps

from harness import OCHRE, ROOT, WINDOW, OchreTest

sys.path.insert(0, str(ROOT / "scripts"))
from recording.calls import calls_in  # noqa: E402
from recording.trim import needed_calls  # noqa: E402

DEFAULTS = '[defaults]\napi = "glx"\nstep_ms = 100\nframes = 2\nextensions = ""\nmax_texture_size = 2048\n'
GEARS = 'command = "glxgears -geometry 64x64"\n'


def script(name, *arguments):
    return subprocess.run([ROOT / "scripts" / name, *map(str, arguments)], capture_output=True, text=True)


class ScriptTest(OchreTest):
    def script(self, name, *arguments, status=0):
        done = script(name, *arguments)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def record(self, recipes, *arguments, status=0):
        return self.script("record-workloads", "--recipes", self.folder / self.write("recipes", DEFAULTS + recipes),
                           "--out", self.folder / "made", *arguments, status=status)

    def check(self, path, status=0):
        return self.script("check-pictures", "--ochre", OCHRE, path, "--", "--no-report", status=status)


class Recorded(ScriptTest):
    """A program that uses GLX, and one that uses EGL and random numbers, by the project's own recipes."""

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="ochre tést ")
        cls.addClassCleanup(folder.cleanup)
        cls.out = Path(folder.name)
        cls.savers = cls.out / "savers"
        cls.recording = script("record-workloads", "--out", cls.out, "glxgears", "sierpinski3d")

    def setUp(self):
        super().setUp()
        self.assertEqual(self.recording.returncode, 0, self.recording.stderr)

    def test_ochre_draws_them_as_mesa_does(self):
        self.assertEqual(sorted(path.name for path in self.savers.iterdir()),
                         ["glxgears.png", "glxgears.trace", "heavy.txt", "sierpinski3d.png", "sierpinski3d.trace"])
        self.assertIn("atlantis", (self.savers / "heavy.txt").read_text().split())
        self.assertIn("2 passed, 0 failed", self.check(self.out))

    def test_a_wrong_picture_fails(self):
        trace = self.folder / self.write("glxgears.trace", (self.savers / "glxgears.trace").read_bytes())
        with Image.open(self.savers / "glxgears.png") as right:
            ImageOps.mirror(right).save(trace.with_suffix(".png"))
        self.assertRegex(self.check(trace, status=1), r"glxgears: FAILED, [\d.]+% of drawn pixels off\n0 passed, 1 f")

    def test_a_second_recording_has_the_same_picture(self):
        self.script("record-workloads", "--out", self.folder, "sierpinski3d")
        first, second = ((out / "savers/sierpinski3d.png").read_bytes() for out in (self.out, self.folder))
        self.assertTrue(first == second)

    def test_what_is_there_is_left(self):
        before = (self.savers / "glxgears.trace").stat().st_mtime_ns
        self.assertIn("0 recorded, 1 already there", self.script("record-workloads", "--out", self.out, "glxgears"))
        self.assertEqual((self.savers / "glxgears.trace").stat().st_mtime_ns, before)


class Recipes(ScriptTest):
    def test_skipping_keeps_the_picture_and_input_changes_it(self):
        self.record(f'[g.whole]\n{GEARS}frames = 5\n[g.end]\n{GEARS}skip = 3\n'
                    f'[g.turned]\n{GEARS}skip = 3\ninput = {{ 1 = "key Up", 2 = "key Left" }}\n')
        whole, end, turned = ((self.folder / f"made/g/{name}.png").read_bytes() for name in ("whole", "end", "turned"))
        self.assertTrue(whole == end != turned)
        self.ochre("run", "made/g/end.trace", "--out", "out", "--no-report")
        self.assertEqual(self.stats()["frame_count"], 2)

    def test_a_failure_is_named_and_leaves_nothing_and_the_rest_go_on(self):
        output = self.record(f'[g.broken]\ncommand = "ls no-such-art"\n[g.fine]\n{GEARS}', status=1)
        self.assertRegex(output, r"broken: before its last frame, ls ended with status 2\n(.*\n)*.*no-such-art")
        self.assertIn("1 recorded, 0 already there, 1 failed: broken", output)
        self.assertEqual(sorted(path.name for path in (self.folder / "made/g").iterdir()), ["fine.png", "fine.trace"])

    def test_a_program_that_hangs_is_ended(self):
        self.assertIn("stuck: sleep did not finish in 0.2 s",
                      self.record('[g.stuck]\ncommand = "sleep 600"\n', "--timeout", 0.2, status=1))

    def test_mistakes_are_explained(self):
        for recipes, message in ((f"[g.a]\n{GEARS}", "no workload 'b'; the choices are g, a"),
                                 (f"[g.b]\n{GEARS}skpi = 1", "g.b: there is no key 'skpi'; the keys are command"),
                                 (f"[g.b]\n{GEARS}skip = '1'", "g.b: skip is '1', which is no int"),
                                 (f"[g.b]\n{GEARS}api = 'wgl'", "g.b: api is 'wgl'"),
                                 ("[g.b]\n", "g.b: the key 'command' is missing")):
            self.assertIn(message, self.record(recipes, "b", status=2))


class Trimming(unittest.TestCase):
    def assert_trims(self, calls):
        """The first frame is skipped. The calls that should go are marked with a minus."""
        lines = [call.strip() for call in calls.split(";")]
        needed = needed_calls(calls_in(f"{i} {line.lstrip('-')}\n" for i, line in enumerate(lines)), skip=1, frames=1)
        self.assertEqual(["-" * (i not in needed) + line.lstrip("-") for i, line in enumerate(lines)], lines)

    def test_drawing_goes_and_state_and_lists_stay(self):
        self.assert_trims("""glEnable(GL_FOG); -glClear(0); glNewList(1, GL_COMPILE); glBegin(GL_POINTS); glEnd();
            glEndList(); -glBegin(GL_POINTS); -glVertex2i(0, 0); -glEnd(); -glCallList(1); glColorPointer(NULL);
            -glVertexPointer(blob(8)) // fake; -glDrawArrays(GL_POINTS, 0, 1); -glXSwapBuffers(); glClear(0);
            glXSwapBuffers(); -glClear(0)""")

    def test_drawing_stays_before_a_copy_to_a_texture(self):
        self.assert_trims("glClear(0); glCopyTexImage2D(); -glClear(0); -glXSwapBuffers(); glXSwapBuffers()")

    def test_only_textures_that_may_be_used_are_uploaded(self):
        self.assert_trims("""glBindTexture(2D, 1); -glTexImage2D(2D, 0); glDeleteTextures(1, &1);
            glBindTexture(2D, 1); glTexImage2D(2D, 0); glBindTexture(2D, 2); -glTexImage2D(2D, 0);
            glPopAttrib(); glTexSubImage2D(2D, 0); glBindTexture(2D, 3); glTexImage2D(2D, 0);
            glNewList(1, GL_COMPILE); glBindTexture(2D, 3); glEndList(); glBindTexture(2D, 4); glTexImage2D(2D, 0);
            -glXSwapBuffers(); glBindTexture(2D, 1); glXSwapBuffers()""")


class Checkers(ScriptTest):
    def test_each_reason_to_fail_is_given(self):
        scene = WINDOW + "glClear(GL_COLOR_BUFFER_BIT); glRectf(-1, -1, 0, 0); ochreSwap()\n"
        self.play(scene)
        right = self.image()
        for name, trace, picture in (("blank", scene, Image.new("RGB", (16, 16))), ("lost", scene, None),
                                     ("right", scene, right), ("small", scene, right.resize((8, 8))),
                                     ("unsupported", "glMinmax(GL_MINMAX, GL_RGB, 0)\n" + scene, right)):
            path = self.folder / self.write(f"cases/{name}.trace", trace)
            if picture:
                picture.save(path.with_suffix(".png"))
        self.assertRegex(self.check(self.folder / "cases", status=1),
                         "blank: FAILED, .* is blank\nlost: FAILED, cannot read .*\nright: ok, 0.00% off\n"
                         "small: FAILED, the frame is 16x16, and the reference 8x8\n"
                         "unsupported: FAILED, unsupported: glMinmax\n1 passed, 4 failed")

    def test_nothing_to_check_is_an_error(self):
        self.assertIn("there is no trace at", self.check(self.folder, status=2))
        self.assertIn("names no test", self.script("check-piglit", self.folder / self.write("list", "#\n"), status=2))

    @unittest.skipUnless(any(Path("/usr/lib").glob("*/piglit")), "piglit is not installed")
    def test_a_piglit_test_that_is_skipped_has_not_passed(self):
        tests = self.folder / self.write("list", "gl-1.0-dlist-shademodel\nglsl-fs-fragcoord\nnone\n")
        self.assertIn("glsl-fs-fragcoord: skip\nnone: piglit has no such test\nlist: 1 passed, 2 failed",
                      self.script("check-piglit", "--ochre", OCHRE, tests, status=1))
