"""--mode rtl, --rtl and ochre cosim."""
import json
import subprocess
import sys

from harness import OCHRE, ROOT, WINDOW, OchreTest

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
        self.assertIn("RTL: checked", self.ochre("config", *options).stdout)

    def test_refusals(self):
        for options, message in ((["--set", "texture.cache_kib=8"], r"(?s)texture.cache_kib = 16.*OCHRE_RTL_CONFIGS"),
                                 (["--set", "core.pixel_pipes=2"], "only the model.*core.pixel_pipes = 4"),
                                 (["--set", "rop.early_depth=true"], "rop.early_depth = false"),
                                 (["--rtl", "geometry"], "'geometry' is none of.*rasterizer")):
            with self.subTest(options):
                self.assertRegex(self.cosim(*options, status=2).stderr, message)
                self.assertRegex(self.play(SCENE, "--mode", "rtl", *options, status=2).stderr, message)
        self.assertIn("RTL: not checked", self.ochre("config", "--set", "texture.cache_kib=8").stdout)
        self.assertIn("no RTL", self.play(SCENE, "--mode", "functional", "--rtl", "rop", status=2).stderr)

    def test_first_frames_of_the_scenes_agree(self):
        scenes = sorted((ROOT / "traces").glob("*.gl"))
        command = [sys.executable, ROOT / "scripts/rtl-accuracy", "--ochre", OCHRE, "--frames", "1", *scenes]
        done = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertIn(f"All {3 * len(scenes)} runs match", done.stdout)
