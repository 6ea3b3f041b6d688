"""--pixel, --check, slips on the command line, and ochre dump."""
import gzip
import struct
import subprocess

import test_apitrace
from apitrace_writer import Writer, double
from harness import OCHRE, ROOT, WINDOW, OchreTest

LAYERS = WINDOW + """glEnable(GL_DEPTH_TEST)
repeat 2 {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glColor4f(1, 0, 0, 1); glRectf(-1, 0, 0, 1)
    glColor4f(0, 1, 0, 1); glRectf(-1, -1, 1, 1)
    glEnable(GL_ALPHA_TEST); glAlphaFunc(GL_NEVER, 0); glRecti(-1, -1, 1, 1); glDisable(GL_ALPHA_TEST)
    glEnable(GL_STENCIL_TEST); glStencilFunc(GL_NEVER, 0, 0); glRects(-1, -1, 1, 1); glDisable(GL_STENCIL_TEST)
    ochreSwap()
}
"""


def stream(*words, before=()):
    """A captured stream that sends the words and a fence, after the register writes of `before`."""
    words = (*words, 0x0D000001, 1)
    writes = b"".join(struct.pack("<3I", 1, *write) for write in ((0x14, 1024), *before))
    ring = struct.pack(f"<{3 + len(words)}I", 2, 0, 4 * len(words), *words)
    return b"\x89OCHRECS" + struct.pack("<2I", 1, 0) + writes + ring + struct.pack("<6I", 1, 0x18, len(words), 5, 1, 0)


def registers(address, *values):
    return 0x02000000 | address << 12 | len(values), *values


class Pixel(OchreTest):
    def test_each_fragment_has_its_call_and_its_fate(self):
        for mode in ("functional", "timed"):
            lines = self.play(LAYERS, "--pixel", "2,3", "--frames", "1:", "--mode", mode).stdout.splitlines()
            self.assertEqual(lines[0], "pixel 2,3 of frame 1: 5 fragments")
            self.assertEqual([line.split("(")[0].strip() for line in lines[1:11:2]],
                             ["line 4: glClear", "line 5: glRectf", "line 6: glRectf",
                              "line 7: glRecti", "line 8: glRects"])
            self.assertEqual([line.split(": ")[1].split(";")[0] for line in lines[2:11:2]],
                             ["passed", "passed", "killed by the depth test", "killed by the alpha test",
                              "killed by the stencil test"])
            self.assertIn("now color (255, 0, 0, 255), depth 0.500000", lines[10])

    def test_bad_places(self):
        for place in ("3", "1,", "-1,2", "1,2,3", "4096,0"):
            self.assertIn("expected X,Y", self.play(LAYERS, f"--pixel={place}", status=2).stderr)
        self.assertIn("outside the last frame, which is 16 by 16", self.play(LAYERS, "--pixel", "16,0").stderr)


class Usage(OchreTest):
    def test_an_unknown_option_is_named_with_the_nearest_known_one(self):
        for arguments, message in ((("exec", "--outt", "x", "--", "true"), "no option '--outt'; did you mean --out?"),
                                   (("run", "--out", "-x", "--mdoe=timed", "a"), "'--mdoe'; did you mean --mode?"),
                                   (("serve", "-socket", "x"), "'-socket'; did you mean --socket?"),
                                   (("dump", "a", "--zzz"), "dump has no option '--zzz'\n"),
                                   (("exec", "true", "-geometry", "9x9"), "put -- before the program"),
                                   (("--verison",), "'--verison'; did you mean --version?")):
            self.assertIn(message, self.ochre(*arguments, status=2).stderr)


class Checking(OchreTest):
    def test_a_depth_test_on_unwritten_memory_is_told_only_when_asked(self):
        trace = stream(0x0F000001, 7, *registers(0x802, 4 | 4 << 16), *registers(0xB01, 3 | 1 << 4),
                       *registers(0xB05, 1), *registers(0x50A, 0))
        done = self.play(trace, "--check")
        self.assertIn("warning: after mark 7: the depth or stencil test reads device memory at 0x0", done.stderr)
        self.assertRegex(done.stdout, "checking +1 warning")
        self.assertEqual(self.play(trace).stderr, "")

    def test_the_gl_driver_is_clean(self):
        self.assertRegex(self.play(LAYERS, "--check").stdout, "checking +0 warnings")

    def test_draws_that_make_no_pixel_are_counted_and_can_be_listed(self):
        summary = self.play(LAYERS, "--check").stdout
        for test in ("alpha", "stencil"):
            self.assertRegex(summary, f"2 draws: failed the {test} test\n +first after mark .*{test}_control is 0x1")
        listed = [line for line in self.play(LAYERS, "--empty-draws", "--frames", "1:").stdout.splitlines()
                  if line.startswith("frame ")]
        self.assertEqual([line.split(": ")[1] for line in listed],
                         ["no pixel, failed the alpha test", "no pixel, failed the stencil test"])
        self.assertRegex(listed[0], r"^frame 1, after mark \d+: .*: 256 of 256 fragments")
        self.assertNotIn("no pixel", self.play(LAYERS).stdout)

    def test_the_watchdog_is_heard_without_it(self):
        done = self.play(stream(before=[(0x80, 1 << 28 | 6 << 24)]), status=1)
        self.assertRegex(done.stderr, r"(?s)watchdog: .* stuck in texture\.out.*fault hang")
        self.assertRegex(done.stdout, "fault +hang at")
        self.assertEqual((self.stats()["faults"][0]["name"], self.stats()["advice"]), ("hang", None))

    def test_conflicts_are_bad_usage(self):
        self.assertIn("fast clears", self.play(LAYERS, "--check", "--set", "rop.fast_clear=true", status=2).stderr)
        self.assertIn("needs the model", self.play(LAYERS, "--check", "--mode", "rtl", status=2).stderr)


class Dump(OchreTest):
    def round_trip(self, trace, *options):
        text = self.ochre("dump", trace).stdout
        for source, out in ((trace, "a"), (self.write("dump.gl", text), "b")):
            self.ochre("run", source, "--mode", "functional", "--no-report", "--out", out, *options)
        self.assertTrue(self.frames("a"))
        self.assertTrue(self.frames("a") == self.frames("b"), "the frames differ")
        return text

    def test_a_scene(self):
        self.assertIn("glBegin(GL_", self.round_trip(ROOT / "traces/vault.gl", "--frames", ":1"))

    def test_a_recorded_trace_with_threads_odd_numbers_and_a_large_blob(self):
        trace = Writer()
        test_apitrace.glx_context(trace, thread=3, size=(64, 64))
        trace.call("memcpy", 1, b"x", 1, thread=3, fake=True)
        trace.call("glNormal3d", double(float("nan")), double(-float("inf")), double(1e300), thread=3)
        trace.call("glNormal3f", 0.1, -0.0, 1e-30, thread=3)
        trace.call("glPixelZoom", 0.1, 0.125, thread=3)
        trace.call("glDrawPixels", 640, 512, 0x1908, 0x1401, (bytes(range(256)) + b'\x011"\\7') * 5100, thread=3)
        trace.call("glXSwapBuffers", test_apitrace.DISPLAY, 7, thread=3)
        text = self.round_trip(self.write("recorded", gzip.compress(trace.data, 1)))
        self.assertGreater(len(set(self.image(out="b").getdata())), 50)
        self.assertIn("@3 glNormal3d(NAN, -INFINITY, 1e+300)", text)
        self.assertIn("@3 glNormal3f(0.1f, -0.0, 1e-30f)", text)

    def test_a_recorded_program(self):
        subprocess.run([ROOT / "scripts/record-workloads", "--out", self.folder, "maze3d"], check=True,
                       stdout=subprocess.DEVNULL)
        self.assertIn("glTexImage2D(", self.round_trip("savers/maze3d.trace", "--frames", ":2"))

    def test_packets_follow_their_calls(self):
        trace = self.write("trace", WINDOW + "glNewList(1, GL_COMPILE); glColor3f(1, 0.5, 0); glEndList(); ochreSwap();"
                           "glDepthFunc(GL_GEQUAL); glEnable(GL_DEPTH_TEST); glBegin(GL_POINTS); glVertex2f(0.25, 1)\n"
                           "glEnd(); glCallList(1); ochreSwap()")
        text = self.ochre("dump", trace, "--packets", "--frames", "1:").stdout
        self.assertNotIn("glNewList", text)
        self.assertRegex(text, r"(?s)// 7 glBegin\(GL_POINTS\)\n[^/]*depth_control: enable=1 func=greater_equal[^/]*"
                               r"begin topology=points[^/]*// 8 glVertex2f\(0.25, 1\)\n"
                               r"\w{8}  set_attribute slot=position type=float32 last_component=1 0.25 1\n")
        self.assertRegex(text, r"glCallList\(1\)\n[^/]*set_attribute slot=color[^/]* 1 0.5 0\n")

    def test_a_broken_stream_is_shown_up_to_its_fault(self):
        trace = self.write("trace", stream(*registers(0x3F, 5), 0xEE000000, 0x09000002, 0xFFFFFFF0, 9))
        done = self.ochre("dump", trace, "--packets", status=1)
        for part in ("no register at 0x3f: 0x5", "00000008  bad opcode in 0xee000000", "fffffff0  is outside"):
            self.assertIn(part, done.stdout)
        self.assertIn("bad_register", done.stderr)
        self.assertIn("use --packets", self.ochre("dump", trace, status=2).stderr)

    def test_a_full_disk_is_an_error(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([OCHRE, "dump", ROOT / "traces/micro/rop.gl"], stdout=full, stderr=subprocess.PIPE,
                                  text=True)
        self.assertEqual((done.returncode, done.stderr), (2, "ochre: standard output: No space left on device\n"))
