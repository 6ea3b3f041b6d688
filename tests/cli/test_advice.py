"""The report names the bottleneck, and following its advice cuts cycles."""
from harness import ROOT, WINDOW, OchreTest


class Advice(OchreTest):
    def follow(self, trace, *arguments):
        """The statistics before the advice is taken."""
        run = ("run", trace, "--out", "out", "--no-images", *arguments)
        done = self.ochre(*run)
        before = self.stats()
        self.assertIn(f"--set {before['advice']['set']}\n", done.stdout)
        self.ochre(*run, "--set", before["advice"]["set"])
        self.assertLess(self.stats()["cycles"], 0.9 * before["cycles"], before["advice"])
        return before

    def test_each_micro_benchmark(self):
        benchmarks = sorted((ROOT / "traces/micro").glob("*.gl"))
        self.assertGreaterEqual(len(benchmarks), 7)
        bounds = {"vertex_cache": "geometry", "vertex_fetch": "host_bus"}
        for trace in benchmarks:
            with self.subTest(trace.stem):
                block = bounds.get(trace.stem, trace.stem)
                self.assertIn(f"The bottleneck is {block},", self.follow(trace)["advice"]["text"])

    def test_a_chip_that_only_waits(self):
        trace = self.write("t.gl", WINDOW + "repeat 3 { glClear(GL_COLOR_BUFFER_BIT); ochreSwap() }")
        self.assertEqual(self.follow(trace, "--set", "display.vsync=true")["advice"]["set"], "display.vsync=false")

    def test_a_block_at_its_widest_gets_no_false_hope(self):
        self.play("ochreWindow(64, 64, GL_RGBA8, GL_NONE); repeat 200 { glRecti(-1, -1, 1, 1) }")
        advice = self.stats()["advice"]
        self.assertIsNone(advice["set"])
        self.assertIn("no setting widens it", advice["text"])

    def test_the_conclusions_of_the_palette_study(self):
        index, rgba, dxt1 = "GL_COLOR_INDEX8_EXT", "GL_RGBA8", "GL_COMPRESSED_RGB_S3TC_DXT1_EXT"

        def cycles(stored_as, changes, bus_bits, cache_kib, ports=2):
            text = (ROOT / "traces/study/tiles.gl").read_text().replace(f"as = {index}", f"as = {stored_as}")
            self.play(text.replace("changes = 15", f"changes = {changes}"),
                      "--frames", "1:2", "--no-images", "--set", f"memory.bus_bits={bus_bits}",
                      "--set", f"texture.cache_kib={cache_kib}", "--set", f"palette_ram.ports={ports}")
            return self.stats()["cycles"]

        self.assertLess(2 * cycles(index, 0, 16, 16), cycles(rgba, 0, 16, 16))
        self.assertGreater(cycles(index, 300, 16, 16), cycles(rgba, 0, 16, 16))
        self.assertGreater(cycles(index, 0, 32, 64), cycles(rgba, 0, 32, 64))
        self.assertGreater(cycles(index, 0, 128, 16), cycles(rgba, 0, 128, 16))
        self.assertLess(cycles(index, 0, 128, 16, ports=4), cycles(rgba, 0, 128, 16))
        for bus_bits in (16, 128):
            self.assertLess(cycles(dxt1, 0, bus_bits, 16), cycles(index, 0, bus_bits, 16))
