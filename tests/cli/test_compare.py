"""`ochre compare`"""
import json

from harness import WINDOW, OchreTest

# The second frame has a gray square of SIDE by 4 pixels.
TRACE = WINDOW + ("glOrtho(0, 16, 0, 16, -1, 1); glClear(GL_COLOR_BUFFER_BIT); ochreSwap()\n"
                  "glClear(GL_COLOR_BUFFER_BIT); glColor3ub(70, 70, 70); glRecti(0, 0, SIDE, 4); ochreSwap()")


class Compare(OchreTest):
    def run_into(self, out, side, *arguments):
        self.ochre("run", self.write("t.gl", TRACE.replace("SIDE", str(side))), "--out", out, *arguments)

    def test_equal_runs(self):
        self.run_into("a", 4)
        self.run_into("b", 4)
        text = self.ochre("compare", "a", "b/stats.json").stdout
        for part in ("Configuration: the same", "Counters: the same", "Pixels: identical in 2 frames"):
            self.assertIn(part, text)

    def test_changes_in_config_cycles_stalls_and_pixels(self):
        self.run_into("a", 4)
        self.run_into("b", 7, "--set", "memory.latency_cycles=500", "--set", "host_bus.latency_cycles=900")
        text = self.ochre("compare", "a", "b").stdout
        a, b = self.stats("a"), self.stats("b")
        self.assertRegex(text, rf"memory.latency_cycles +{a['config']['memory.latency_cycles']} +500\n")
        slower = b["cycles"] / a["cycles"] - 1
        self.assertRegex(text, rf"cycles +{a['cycles']:,} +{b['cycles']:,} +\+{slower:.1%}")
        self.assertRegex(text, r"fragments +16 +28 +\+75.0%")
        self.assertRegex(text, rf"rop blocked +{a['blocks']['rop']['blocked']:,} +{b['blocks']['rop']['blocked']:,}")
        self.assertIn("different in 1 of 2 frames; most in frame 1, with 12 pixels; by up to 70 of 255", text)

    def test_runs_of_different_chips(self):
        self.run_into("a", 4)
        self.assertNotIn("chip changed", self.ochre("compare", "a", "a").stdout)
        stats = self.stats("a")
        revision = stats.pop("timing_revision")
        self.assertIn(f"the simulated chip changed (timing revision 1, now {revision})",
                      self.ochre("compare", self.write("old.json", json.dumps(stats)), "a").stdout)

    def test_runs_without_images_or_time(self):
        self.run_into("a", 4)
        self.run_into("b", 4, "--mode", "functional", "--no-images")
        text = self.ochre("compare", "a", "b").stdout
        self.assertRegex(text, "mode +timed +functional")
        self.assertIn("Pixels: not compared", text)

    def test_bad_input(self):
        self.run_into("a", 4)
        for name, content, message in (("cut.json", '{"format": ', "cut.json: not a whole stats.json"),
                                       ("new.json", '{"format": "ochre-stats/2"}', "not in the format ochre-stats/1"),
                                       ("few.json", '{"format": "ochre-stats/1"}', "'input' not found")):
            self.assertIn(message, self.ochre("compare", "a", self.write(name, content), status=2).stderr)
        self.assertIn("absent: No such file", self.ochre("compare", "a", "absent", status=2).stderr)
