"""ochre exec: the program's life, the outputs, and the libraries."""
import os
import signal
import subprocess
import sys

from live_harness import BIN, HERE, LIB, LiveTest, wait_until


def is_running(process_id):
    try:
        with open(f"/proc/{process_id}/stat") as file:
            return file.read().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class Exec(LiveTest):
    def test_the_programs_status_and_output_pass_through(self):
        done = self.ochre("exec", "--", "sh", "-c", 'echo "$@"; exit 7', "sh", "--mode", "[a,b]", "", status=7)
        self.assertEqual(done.stdout, "--mode [a,b] \n")
        self.assertIn("did not use the device: it never loaded ochre's GLX and EGL library", done.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])
        self.assertIn("killed by signal 9", self.ochre("exec", "--", "sh", "-c", "kill -9 $$", status=137).stderr)
        self.assertIn("./absent: cannot be started", self.ochre("exec", "--", "./absent", status=2).stderr)

    def test_a_fault_overrides_the_programs_status(self):
        driver = (f"import os, sys; sys.path.insert(0, {str(HERE)!r}); from test_server import *\n"
                  "client = Client(os.environ['OCHRE_DEVICE']).open()\n"
                  "client.submit(0x02B14001, 1 << 28); client.post(WRITE, CONTROL, 1); sys.exit(int(sys.argv[1]))")
        for status in (0, 7):
            done = self.ochre("exec", "--out", "out", "--", sys.executable, "-B", "-c", driver, status, status=1)
            self.assertRegex(done.stderr, r"fault +bad_device_address .* color_base\[0\] is 0x10000000")
            self.assertNotIn("--set", done.stderr)
            stats = self.stats()
            self.assertEqual((stats["complete"], stats["advice"], stats["fault_count"]), (False, None, 1))

    def test_an_unused_device_is_explained_from_evidence(self):
        environment = self.start_x()

        def cause(*wishes, launcher=()):
            # It stays for a while, as only /proc tells of a process that lacks ochre's library.
            program = ("import ctypes as c, time; x, gl = c.CDLL('libX11.so.6'), c.CDLL('libGL.so.1')\n"
                       f"x.XOpenDisplay.restype = c.c_void_p; wishes = (c.c_int * 9)(*{wishes})\n"
                       f"gl.glXChooseVisual(c.c_void_p(x.XOpenDisplay(None)), 0, wishes); time.sleep({len(launcher)})")
            return self.ochre("exec", "--", *launcher, sys.executable, "-c", program, env=environment).stderr

        rgba, red_size, depth_size = 4, 8, 12
        self.assertIn("no matching visual or FBConfig: none has GLX_DEPTH_SIZE = 32\n",
                      cause(rgba, red_size, 8, depth_size, 32))
        self.assertIn("created no context", cause(rgba))
        self.assertIn("never asked for a visual or a context; DISPLAY is not set",
                      self.ochre("exec", "--", "glxgears", env={"PATH": os.environ["PATH"]}, status=None).stderr)
        self.assertIn("a launcher replaced LD_LIBRARY_PATH with '/opt/game'",
                      cause(rgba, launcher=("env", "LD_LIBRARY_PATH=/opt/game")))

    def test_a_pixels_history_leaves_standard_output_to_the_program(self):
        done = self.ochre("exec", "--pixel", "1,1", "--check", "--", BIN / "offscreen_test")
        self.assertRegex(done.stderr, r"pixel 1,1 of frame 1: 1 fragment\n  mark \d+\n    index 9, ")
        self.assertRegex(done.stderr, "checking +0 warnings")
        self.assertRegex(done.stdout, r"^\d+\n$")

    def test_nothing_is_left_behind(self):
        script = 'sleep 600 & echo $! "$OCHRE_DEVICE"'
        orphan, path = self.ochre("exec", "--", "sh", "-c", script, timeout=60).stdout.split(maxsplit=1)
        self.assertFalse(is_running(orphan))
        self.assertFalse(os.path.exists(os.path.dirname(path)))

    def test_the_c_api(self):
        done = self.ochre("exec", "--out", "out", "--", BIN / "offscreen_test")
        self.assertEqual([self.colors(0), self.colors(1)], [{(255, 0, 0)}, {(0, 0, 255)}])
        self.assertEqual(int(done.stdout), sum(frame["cycles"] for frame in self.stats()["frames"]))
        self.assertRegex(done.stderr, r"glEnable: GL_INVALID_ENUM \(1 call\), first at call [1-9]")
        alone = subprocess.run([BIN / "offscreen_test"], capture_output=True, text=True, env={})
        self.assertIn("OCHRE_DEVICE is not set", alone.stderr)

    def test_programs_take_turns(self):
        self.ochre("exec", "--out", "out", "--mode", "functional", "--", "sh", "-c", '"$0"; "$0"; true',
                   BIN / "offscreen_test")
        self.assertEqual(len(self.frames()), 4)
        self.assertEqual(self.colors(2), {(255, 0, 0)})

    def test_a_capture_replays_to_the_same_frames_and_cycles(self):
        self.ochre("exec", "--frames", ":4", "--out", "live", "--capture", "gears", "--", "glxgears",
                   env=self.start_x())
        self.ochre("run", "gears", "--frames", ":4", "--out", "same")
        self.ochre("run", "gears", "--mode", "functional", "--out", "fast")
        self.assertEqual(len(self.frames("live")), 4)
        self.assertEqual(self.frames("same"), self.frames("live"))
        self.assertEqual(self.frames("fast"), self.frames("live"))
        self.assertEqual(self.stats("same")["cycles"], self.stats("live")["cycles"])

    def test_a_capture_has_the_arrays_that_the_chip_fetched_from_the_host(self):
        self.ochre("exec", "--out", "live", "--capture", "arrays", "--",
                   sys.executable, "-B", HERE / "streamed_buffer.py", LIB / "libochre.so.0")
        self.ochre("run", "arrays", "--out", "out")
        self.assertEqual([self.colors(frame) for frame in range(3)], [{(255, 0, 0)}, {(0, 255, 0)}, {(0, 0, 255)}])
        self.assertEqual(self.stats()["cycles"], self.stats("live")["cycles"])

    def start_gears(self):
        environment = dict(self.start_x(), TMPDIR=str(self.folder))
        ochre = self.start("exec", "--out", "out", "--", "sh", "-c", "echo $$; exec glxgears", env=environment)
        gears = int(ochre.stdout.readline())
        wait_until(self.frames, "a frame")
        return ochre, gears

    def test_the_program_ends_with_the_server(self):
        ochre, gears = self.start_gears()
        ochre.kill()
        self.assertIn("glxgears: the device server has gone away", ochre.communicate(timeout=60)[1])
        wait_until(lambda: not is_running(gears), "glxgears to end")

    def test_an_interrupt_ends_the_program_and_keeps_the_results(self):
        ochre, gears = self.start_gears()
        ochre.send_signal(signal.SIGINT)
        self.assertIn("stopped early", ochre.communicate(timeout=60)[1])
        self.assertEqual(ochre.returncode, 130)
        self.assertFalse(is_running(gears))
        self.assertGreater(self.stats()["fragments"], 0)

    def test_random_calls_harm_neither_driver_nor_chip(self):
        done = self.ochre("exec", "--", sys.executable, "-B", HERE / "random_calls.py", LIB / "libochre.so.0", 0, 6000)
        self.assertRegex(done.stderr, r"vertices, [1-9][\d,]* primitives")

    def test_every_state_variable_can_be_queried(self):
        done = self.ochre("exec", "--", sys.executable, "-B", HERE / "query_everything.py", LIB / "libochre.so.0")
        self.assertEqual(done.stdout, "")

    def test_the_vendor_library_exports_only_its_entry_points(self):
        symbols = subprocess.check_output(["nm", "-D", "--defined-only", "-j", LIB / "libGLX_ochre.so.0"], text=True)
        self.assertEqual(symbols.split(), ["__egl_Main", "__glx_Main"])
        self.assertNotIn("systemc", subprocess.check_output(["ldd", LIB / "libGLX_ochre.so.0"], text=True))
