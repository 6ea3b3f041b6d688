"""--mode rtl, --rtl and ochre cosim."""
import json
import subprocess
import sys

from harness import OCHRE, ROOT, WINDOW, OchreTest
from vcd import Vcd

SCENE = WINDOW + """
glEnable(GL_DEPTH_TEST)
glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
glBegin(GL_TRIANGLES)
glColor3ub(255, 0, 0)
glVertex2f(-1, -1)
glColor3ub(0, 255, 0)
glVertex2f(1, -1)
glVertex2f(0, 1)
glEnd()
ochreSwap()
glClearColor(0, 0, 1, 1)
glClear(GL_COLOR_BUFFER_BIT)
ochreSwap()
"""

TEXTURED = SCENE + """
glColorTableEXT(GL_TEXTURE_2D, GL_RGB8, 4, GL_RGB, GL_UNSIGNED_BYTE, {255, 0, 0, 0, 255, 0, 0, 0, 255, 9, 9, 9})
glTexImage2D(GL_TEXTURE_2D, 0, GL_COLOR_INDEX8_EXT, 4, 1, 0, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, {0, 1, 2, 3})
glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
glEnable(GL_TEXTURE_2D)
glRectf(-1, -1, 1, 1)
ochreSwap()
"""

# The model shares the host bus in a slightly different order, and lets the display's last lines lie until its next.
INEXACT = {"cmdproc.ring_fifo_level", "display.in_flight_level", "memory.display_answers_level"}


class Rtl(OchreTest):
    def cosim(self, *arguments, **options):
        return self.ochre("cosim", self.write("trace", SCENE), "--out", "out", *arguments, **options)

    def result(self):
        return json.loads((self.folder / "out/cosim.json").read_text())

    def test_rtl_draws_the_same_frames_in_the_same_cycles(self):
        self.play(SCENE)
        frames, stats = self.frames(), self.stats()
        self.assertEqual(len(frames), 2)
        for options in (["--mode", "rtl"], ["--rtl", "rasterizer,rop"], ["--rtl", "cmdproc, palette_ram,memory"]):
            with self.subTest(options):
                self.assertIn("rtl mode", self.play(SCENE, *options).stdout)
                self.assertEqual(self.frames(), frames)
                for key in ("cycles", "fragments"):
                    self.assertEqual(self.stats()[key], stats[key])

    def test_waveform_shows_the_boundaries(self):
        self.play(SCENE, "--mode", "rtl", "--vcd", "run.vcd")
        self.cosim("--vcd", "both.vcd")
        for name, signals in (("run.vcd", ["quads_color_0", "walk_state"]),
                              ("both.vcd", ["model_color_0", "rtl_color_0"])):
            text = (self.folder / name).read_text()
            for signal in signals:
                self.assertIn(f" {signal} ", text)
            self.assertIn("b11111111111111110000000000000000 ", text)  # The second frame's blue.
            times = [int(line[1:]) for line in text.splitlines() if line.startswith("#")]
            self.assertEqual(times, sorted(set(times)))

    def test_counters_queues_and_signals_are_the_models(self):
        trace = self.write("textured.gl", TEXTURED)
        self.ochre("run", trace, "--out", "model", "--vcd", "model.vcd")
        model, model_signals = self.stats("model"), Vcd(self.folder / "model.vcd").changes
        for block, counter in (("texture", "cache_misses"), ("palette_ram", "reloads"), ("rop", "depth_cache_hits")):
            self.assertGreater(model["blocks"][block]["counters"][counter], 0)
        for options in (["--mode", "rtl"], ["--rtl", "texture,memory"], ["--rtl", "cmdproc,rop,display"]):
            with self.subTest(options):
                self.ochre("run", trace, "--out", "out", "--vcd", "rtl.vcd", *options)
                for name, block in self.stats()["blocks"].items():
                    self.assertEqual(block["counters"], model["blocks"][name]["counters"], name)
                    for queue, expected in model["blocks"][name]["queues"].items():
                        if f"{name}.{queue}_level" not in INEXACT:
                            self.assertEqual(block["queues"][queue], expected, f"{name}.{queue}")
                self.assertAlmostEqual(*(run["blocks"]["cmdproc"]["queues"]["ring_fifo"]["mean_occupancy"]
                                         for run in (model, self.stats())), delta=0.5)
                signals = Vcd(self.folder / "rtl.vcd").changes
                self.assertEqual([name for name, changes in model_signals.items()
                                  if signals[name] != changes and not name.endswith("_state") and name not in INEXACT],
                                 [])
                if "texture" in options[1]:
                    self.assertEqual(signals["texture.cache_misses_count"][-1][1],
                                     model["blocks"]["texture"]["counters"]["cache_misses"])

    def test_the_limits_of_a_side_by_side_waveform(self):
        self.cosim("--vcd", "w.vcd", "--vcd-frames", "1:2", "--vcd-blocks", "rasterizer")
        first, second = (frame["rtl_cycles"] for frame in self.result()["frames"])
        vcd = Vcd(self.folder / "w.vcd")
        self.assertEqual((vcd.times[0], vcd.times[-1]), (first, first + second))
        self.assertEqual({name.split(".")[0] for name in vcd.changes}, {"primitives", "quads"})
        done = self.cosim("--vcd", "w.vcd", "--vcd-frames", "2:", status=2)
        self.assertRegex(done.stderr, "never reached.* 2 frames")
        self.assertIn("match", done.stdout)

    def test_a_pass_says_what_was_compared(self):
        self.assertRegex(self.cosim().stdout, r"(?s)match.*transactions.*frame 1 .*rop busy")
        result = self.result()
        self.assertIs(result["match"], True)
        self.assertEqual(result["compared"], sum(result["channels"].values()))
        self.assertGreater(result["channels"]["quads"], 128)
        self.play(SCENE)
        self.assertEqual(result["model_cycles"], self.stats()["cycles"])
        self.assertEqual(result["rtl_cycles"], result["model_cycles"])

    def test_frames_choose_the_cycles(self):
        self.cosim()
        second = self.result()["frames"][1]
        self.cosim("--frames", "1:2")
        self.assertEqual(self.result()["frames"], [second])
        self.assertEqual(self.result()["rtl_cycles"], second["rtl_cycles"])
        self.assertIn("selects none", self.cosim("--frames", "2:3", status=2).stderr)

    def test_settings_of_the_systemc_parts_need_no_build(self):
        options = ["--set", "memory.latency_cycles=50", "--set", "geometry.transform_cycles=3"]
        self.cosim(*options)
        self.assertIn("RTL: the RTL can be this chip", self.ochre("config", *options).stdout)

    def test_refusals(self):
        for options, message in ((["--set", "rasterizer.setup_cycles=9"], "rasterizer.setup_cycles of at least 10"),
                                 (["--set", "core.pixel_pipes=2"], "only the model.*core.pixel_pipes = 4"),
                                 (["--set", "geometry.on_host=true"], "geometry.on_host = false"),
                                 (["--rtl", "geometry"], "'geometry' is none of.*rasterizer"),
                                 (["--vcd-inside"], "--vcd-inside: needs --vcd FILE"),
                                 (["--vcd", "w.vcd", "--vcd-inside", "--rtl", "rop", "--vcd-blocks", "memory"],
                                  "none of --vcd-blocks memory runs as RTL")):
            with self.subTest(options):
                self.assertRegex(self.cosim(*options, status=2).stderr, message)
                self.assertRegex(self.play(SCENE, "--mode", "rtl", *options, status=2).stderr, message)
        self.assertIn("RTL: none", self.ochre("config", "--set", "core.pixel_pipes=2").stdout)
        self.assertIn("needs RTL", self.play(SCENE, "--vcd", "w.vcd", "--vcd-inside", status=2).stderr)
        self.assertIn("no RTL", self.play(SCENE, "--mode", "functional", "--rtl", "rop", status=2).stderr)

    def test_first_frames_of_the_scenes_agree(self):
        scenes = sorted((ROOT / "traces").glob("*.gl"))
        command = [sys.executable, ROOT / "scripts/rtl-accuracy", "--ochre", OCHRE, "--frames", "1", *scenes]
        done = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertIn(f"All {3 * len(scenes)} runs match", done.stdout)
