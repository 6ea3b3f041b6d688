"""`ochre run`: its outputs, options and ways of stopping."""
import gzip
import os
import pty
import resource
import signal
import subprocess
import time
import unittest

from harness import BLACK, BLUE, GREEN, OCHRE, RED, ROOT, WHITE, WINDOW, OchreTest


def frames(count):
    """Frame n has red n."""
    return WINDOW + (f"repeat {count} as n {{ glClearColor(n / 255.0, 0, 0, 1); glClear(GL_COLOR_BUFFER_BIT)\n"
                     "glRectf(-1, -1, 0, -0.5); ochreSwap() }\n")


class Outputs(OchreTest):
    def test_plain_gl_calls_need_nothing_else(self):
        trace = "glClearColor(0, 0, 1, 1);\nglClear(GL_COLOR_BUFFER_BIT);\nglRectf(-1, 0, 1, 1);\n"
        for content in (trace, trace.encode("utf-16"), gzip.compress(trace.encode())):
            done = self.play(content)
            image = self.image()
            self.assertEqual((image.size, image.getpixel((0, 239)), image.getpixel((0, 240))),
                             ((640, 480), WHITE, BLUE))
            self.assertEqual((done.stderr, done.stdout.split(",")[0]), ("", "trace: 1 frame"))

    def test_one_thread_and_two_write_the_same_files(self):
        for scene, chip in (("vault", "default"), ("rotunda", "rtl-small"), ("cycle", "geforce256")):
            written = []
            for threads in ("1", "2"):
                self.ochre("run", ROOT / f"traces/{scene}.gl", "--config", chip, "--threads", threads, "--out", "out",
                           "--timeline", "out/timeline.json")
                written.append({path.name: path.read_bytes() for path in (self.folder / "out").iterdir()})
            self.assertLessEqual({"frame-0000.png", "stats.json", "report.html", "timeline.json"}, set(written[0]))
            self.assertEqual([name for name in written[0] if written[0][name] != written[1][name]], [])
        done = self.ochre("run", ROOT / "traces/vault.gl", "--threads", "3", status=2)
        self.assertIn("--threads 3: expected 1 or 2", done.stderr)

    def test_a_pipe_is_a_trace_too(self):
        self.ochre("run", "/dev/stdin", "--out", "out", input=frames(2))
        self.assertEqual(len(self.frames()), 2)

    def test_window_formats(self):
        clear = "glDisable(GL_DITHER); glClearColor(0.1, 0.1, 1, 1); glClearIndex(3); glClear(GL_COLOR_BUFFER_BIT)"
        # 0.1 is 3/31 and 6/63 in RGB565, and those widen to 24.
        for color, expected in (("GL_RGB565", (24, 24, 255)), ("GL_COLOR_INDEX", GREEN)):
            self.play(f"ochreWindow(5, 3, {color}, GL_NONE)\nochreDisplayPalette(2, {{1, 2, 3, 0, 255, 0}})\n{clear}")
            self.assertEqual((self.image().size, self.colors()), ((5, 3), {expected}))

    def test_glu_cameras(self):
        # From (3, 0, 0) with a right angle of view, the plane x = 1 is 4 units wide, and -z is to the right.
        self.play(WINDOW + "glClear(GL_COLOR_BUFFER_BIT); gluPerspective(90, 1, 1, 9); gluLookAt(3,0,0, 0,0,0, 0,1,0)\n"
                  "glBegin(GL_QUADS); repeat 4 as i { glVertex3f(1, i / 2, -((i + 1) / 2 % 2)) }; glEnd()")
        self.assertEqual(self.image().getbbox(), (8, 4, 12, 8))

    def test_statistics(self):
        done = self.play(frames(3) + "glEnable(GL_DEPTH_CLAMP); glDrawBuffers(0, NULL)", "--set", "rop.max_misses=3")
        stats = self.stats()
        self.assertEqual((stats["format"], stats["complete"], stats["config"]["rop.max_misses"]),
                         ("ochre-stats/1", True, 3))
        self.assertEqual(f"ochre {stats['version']}\n", self.ochre("--version").stdout)
        self.assertEqual([frame["fragments"] for frame in stats["frames"]] + [stats["fragments"]], [32, 32, 32, 96])
        self.assertEqual((stats["unsupported_calls"], stats["gl_errors"]),
                         ({"glDrawBuffers": 1}, {"glEnable: GL_INVALID_ENUM": 1}))
        for text in (f"{stats['cycles']:,}", stats["bottleneck"], "glDrawBuffers", "GL_INVALID_ENUM", "out/stats.json"):
            self.assertIn(text, done.stdout)
        for part in (stats, *stats["frames"]):
            self.assertEqual({b["busy"] + b["starved"] + b["blocked"] for b in part["blocks"].values()},
                             {part["cycles"]})

    def test_a_range_of_frames_replaces_an_earlier_run(self):
        self.play(frames(6))
        self.write("out/frame-notes.png", "mine")
        self.play(frames(6) + "not reached", "--frames", "2:4")
        self.assertEqual(list(self.frames()), ["frame-0002.png", "frame-0003.png", "frame-notes.png"])
        self.assertEqual(self.colors(3), {(3, 0, 0), WHITE})
        stats = self.stats()
        self.assertEqual([frame["frame"] for frame in stats["frames"]], [2, 3])
        self.assertEqual(stats["cycles"], sum(frame["cycles"] for frame in stats["frames"]))

    def test_no_images(self):
        self.play(frames(2), "--no-images")
        self.assertEqual((self.frames(), self.stats()["frame_count"]), ({}, 2))

    def test_progress_shows_on_a_terminal(self):
        ours, theirs = pty.openpty()
        subprocess.run([OCHRE, "run", self.write("trace", frames(2))], cwd=self.folder, stdout=subprocess.DEVNULL,
                       stderr=theirs, check=True)
        shown = os.read(ours, 4096)
        os.close(ours)
        os.close(theirs)
        self.assertRegex(shown, rb"^\r\[[# ]{30}\] +\d+%.*\r\x1b\[K$")

    @unittest.skipIf("OCHRE_SANITIZE" in os.environ, "ASan holds on to freed memory")
    def test_memory_does_not_grow_with_the_trace(self):
        def peak_kib(count):
            padding = "repeat 800 { glColor3f(1, 1, 1) } ochreSwap()"  # Soon takes the ring all the way around.
            self.write("trace", frames(count).replace("ochreSwap()", padding))
            process = subprocess.Popen([OCHRE, "run", "trace", "--no-images"], cwd=self.folder,
                                       stdout=subprocess.DEVNULL)
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = status
            self.assertEqual(status, 0)
            return usage.ru_maxrss

        self.assertLess(peak_kib(6000), 1.1 * peak_kib(600))


class Stopping(OchreTest):
    def test_bad_usage(self):
        self.write("trace", frames(2))
        for arguments, message in (
            (["run", "absent.gl"], "absent.gl: No such file or directory"),
            (["run", "."], ".: Is a directory"),
            (["run"], "TRACE is required"),
            (["rum"], "did you mean run?"),
            (["run", "trace", "--fast"], "--fast"),
            (["run", "trace", "--mode", "quick"], "--mode quick: the modes are"),
            (["run", "trace", "--frames", "3:3"], "--frames 3:3: expected A:B"),
            (["run", "trace", "--frames", "2:"], "has only 2 frames"),
            (["run", "trace", "--vcd", "w.vcd", "--mode", "functional"], "functional mode has no time"),
            (["run", "trace", "--vcd", "w.vcd", "--vcd-blocks", "rop,alu"], "'alu' is none of host_bus, cmdproc"),
            (["run", "trace", "--vcd", "w.vcd", "--frames", "1:", "--vcd-frames", ":1"], "is outside --frames"),
            (["run", "trace", "--vcd-cycles", "0:9"], "needs --vcd"),
            (["run", "trace", "--out", "trace/out"], "trace/out: cannot make this folder"),
        ):
            with self.subTest(arguments):
                self.assertIn(message, self.ochre(*arguments, status=2).stderr)

    def test_bad_traces(self):
        self.refuses("", "trace: the file is empty")
        self.refuses("// nothing\n", "trace: has no GL call")
        self.refuses("\nochreWindow(9999, 4, GL_RGBA8, GL_NONE)", "trace:2: a window of 9999x4 is outside the limits")
        self.refuses("ochreWindow(4, 4, GL_RGBA8, 16)", "'depth' must be GL_NONE,")
        self.refuses("ochreDisplayPalette(255, {repeat 6 {0}})", "outside the palette's 256")
        self.refuses("glColor3fv(1)", "trace:1: glColor3fv: 'v' must be an array")
        self.assertIn("memory", self.play("ochreWindow(4096, 4096, GL_RGBA8, GL_NONE)\nglFlush()", "--set",
                                          "memory.size_mib=8", status=2).stderr)

    def test_frames_before_a_bad_line_are_kept(self):
        self.refuses(frames(2) + "glOops()", "trace:4: unknown function 'glOops'")
        self.assertEqual((len(self.frames()), self.stats()["complete"]), (2, False))

    def test_ctrl_c_leaves_whole_files_and_the_results_so_far(self):
        process = subprocess.Popen([OCHRE, "run", self.write("trace", frames(10**9)), "--out", "out"], cwd=self.folder,
                                   stdout=subprocess.PIPE, text=True)
        self.addCleanup(process.kill)
        while not (self.folder / "out/frame-0001.png").exists() and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        self.assertIn("stopped early", process.communicate()[0])
        stats = self.stats()
        self.assertEqual((process.returncode, stats["complete"], stats["frame_count"]),
                         (130, False, len(self.frames())))
        self.assertEqual((self.colors(0), list(self.folder.glob("out/.*"))), ({BLACK, WHITE}, []))

    def test_ctrl_c_stops_a_call_that_would_take_days(self):
        mesh = ("glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 1, 0, 1, 3, 1, {0, 0, 0}); glEnable(GL_MAP2_VERTEX_3)\n"
                "glEvalMesh2(GL_POINT, 0, 2000000000, 0, 2000000000)")
        process = subprocess.Popen([OCHRE, "run", self.write("trace", frames(2) + mesh), "--out", "out"],
                                   cwd=self.folder, stdout=subprocess.PIPE, text=True)
        self.addCleanup(process.kill)
        while not (self.folder / "out/frame-0001.png").exists() and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        self.assertIn("stopped early", process.communicate(timeout=300)[0])
        self.assertEqual((process.returncode, self.stats()["complete"], self.stats()["frame_count"]), (130, False, 2))

    def test_a_full_disk_leaves_no_part_of_a_file(self):
        noise = ("ochreWindow(256, 256, GL_RGBA8, GL_NONE); glClearColor(1, 0, 0, 1); glClear(GL_COLOR_BUFFER_BIT)\n"
                 "ochreSwap(); glBegin(GL_POINTS)\nrepeat 65536 as i { glColor3ub(i * i / 7, i * i / 11, i * i / 13)\n"
                 "glVertex2f(i % 256 / 128.0 - 0.996, i / 256 / 128.0 - 0.996) }\nglEnd(); ochreSwap()")
        done = self.play(noise, status=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50000, 50000)))
        self.assertIn("frame-0001.png: cannot be written", done.stderr)
        self.assertEqual((list(self.frames()), self.colors(0), self.stats()["complete"]),
                         (["frame-0000.png"], {RED}, False))
        self.assertEqual(list(self.folder.glob("out/.*")), [])
