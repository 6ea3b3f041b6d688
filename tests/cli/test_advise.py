"""`ochre advise`."""
import json
import signal
import subprocess
import time

from harness import OCHRE, ROOT, OchreTest

SCENE = ROOT / "traces/study/energy.gl"
CLEARS = ("ochreWindow(128, 128, GL_RGBA8, GL_DEPTH24_STENCIL8)\n"
          "repeat 8 { glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT); glRectf(0, 0, 0.2, 0.2); ochreSwap() }")


class Advise(OchreTest):
    def advise(self, *arguments, **options):
        self.done = self.ochre("advise", *arguments, "--out", "advice", **options)
        return json.loads((self.folder / "advice/advice.json").read_text())

    def plain(self, trace, *arguments):
        self.ochre("run", trace, "--out", "out", "--no-images", *arguments)
        return self.stats()

    def test_changes_are_ranked_by_what_a_plain_run_gains(self):
        trace = self.write("clears.gl", CLEARS)
        changes = self.advise(trace)["changes"]
        self.assertEqual(changes[0]["set"], ["rop.fast_clear=true"])
        speedups = [change["speedup"] for change in changes]
        self.assertEqual(speedups, sorted(speedups, reverse=True))
        before = self.plain(trace)
        for change in (changes[0], changes[-1]):
            after = self.plain(trace, *(f"--set={one}" for one in change["set"]))
            self.assertAlmostEqual(change["speedup"], before["cycles"] / after["cycles"], places=4)
            self.assertEqual((change["area_mm2"], change["rtl"]), (after["cost"]["area_mm2"], not after["model_only"]))
        self.assertLess(len(list((self.folder / "advice/points").iterdir())), 25)

    def test_it_finds_what_is_free(self):
        advice = self.advise(self.write("clears.gl", CLEARS))
        free = [change for change in advice["changes"] if change["verdict"] == "free"]
        self.assertTrue(any(change["set"][0].startswith("texture.") for change in free), free)
        for change in free:
            self.assertLess(change["area_mm2"], advice["base"]["area_mm2"])
            self.assertIn(" ".join(change["set"]), self.done.stdout.split("for free")[1].split("Also")[0])

    def test_it_goes_on_along_a_lever_that_gains(self):
        best = self.advise(ROOT / "traces/micro/geometry.gl", "--frames", "1:")["changes"][0]
        self.assertEqual(best["set"], ["geometry.light_cycles=1"])
        self.assertAlmostEqual(best["speedup"], (8 + 8 * 4) / (8 + 8), delta=0.1)

    def test_the_smallest_chip_with_a_speed_on_every_trace(self):
        traces = (self.write("clears.gl", CLEARS), SCENE)
        target = 1.3 * self.plain(SCENE)["frames_per_second"]
        search = self.advise(*traces, "--target-fps", target, "--rtl-only", "--chips", 70)["search"]
        self.assertTrue(all(chip["rtl"] for chip in search["chips"]))
        self.assertLessEqual(len(search["chips"]), 70)
        for trace in traces:
            stats = self.plain(trace, "--config", "advice/best.toml")
            self.assertGreaterEqual(stats["frames_per_second"], target)
        fast = [chip["area_mm2"] for chip in search["chips"] if min(chip["frames_per_second_by_trace"]) >= target]
        self.assertEqual(stats["cost"]["area_mm2"], min(fast))
        self.assertGreater(max(fast), min(fast))

    def test_the_fastest_chip_within_an_area(self):
        before = self.plain(SCENE)
        self.advise(SCENE, "--area-mm2", before["cost"]["area_mm2"])
        after = self.plain(SCENE, "--config", "advice/best.toml")
        self.assertLessEqual(after["cost"]["area_mm2"], before["cost"]["area_mm2"])
        self.assertLess(after["cycles"], 0.8 * before["cycles"])

    def test_a_goal_out_of_reach_leaves_no_config(self):
        self.write("advice/best.toml", "of an earlier search")
        self.assertIsNone(self.advise(SCENE, "--area-mm2", 1, "--chips", 30, status=1)["search"]["best"])
        self.assertFalse((self.folder / "advice/best.toml").exists())

    def test_it_resumes_after_ctrl_c(self):
        trace = self.write("clears.gl", CLEARS.replace("repeat 8", "repeat 60"))
        with subprocess.Popen([OCHRE, "advise", trace, "--out", "advice", "--jobs", "1"], cwd=self.folder,
                              stdout=subprocess.PIPE, text=True) as process:
            while process.poll() is None and len(list(self.folder.glob("advice/points/*/stats.json"))) < 3:
                time.sleep(0.002)
            process.send_signal(signal.SIGINT)
            self.assertIn("the same command resumes", process.stdout.read())
            self.assertEqual(process.wait(), 130)
        self.assertTrue(self.advise(trace)["complete"])
        self.assertNotIn(" 0 kept", self.done.stdout)

    def test_bad_input(self):
        for arguments, message in (((SCENE, "--target-fps=fast"), "--target-fps fast: expected a number above 0"),
                                   ((SCENE, "--area-mm2=9", "--target-fps=9"), "expected only one"),
                                   ((SCENE, "--rtl-only", "--set=core.pixel_pipes=2"), "only the model has this chip"),
                                   ((SCENE, "--frames=5:"), "selects none"), (("none.gl",), "none.gl")):
            self.assertIn(message, self.ochre("advise", *arguments, status=2).stderr)
