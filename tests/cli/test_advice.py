"""The report names the bottleneck, and following its advice cuts cycles."""
from harness import ROOT, WINDOW, OchreTest


class Advice(OchreTest):
    def follow(self, trace, *arguments):
        """The statistics before the advice is taken."""
        run = ("run", trace, "--out", "out", "--no-images", *arguments)
        done = self.ochre(*run)
        before = self.stats()
        self.assertIn(f"--set {before['advice']['set']}, as about", done.stdout)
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

    def test_clears_and_uploads_count(self):
        window = "ochreWindow(128, 128, GL_RGBA8, GL_NONE)\n"
        upload = "glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, {repeat 16384 {7}})"
        for work, change in (("glClear(GL_COLOR_BUFFER_BIT)", "rop.fast_clear=true"),
                             (upload, "host_bus.megabytes_per_second=1066")):
            trace = self.write("t.gl", window + f"repeat 9 {{ {work}; ochreSwap() }}")
            self.assertEqual(self.follow(trace)["advice"]["set"], change)

    def test_clears_that_cannot_be_fast_get_no_such_hint(self):
        self.play("ochreWindow(128, 128, GL_RGB565, GL_NONE); repeat 9 { glClear(GL_COLOR_BUFFER_BIT); ochreSwap() }",
                  "--frames=1:")
        counters = self.stats()["blocks"]["geometry"]["counters"]
        self.assertEqual((counters["fill_pixels"], counters["clearable_pixels"]), (8 * 128 * 128, 0))  # Dithered.
        self.assertNotEqual(self.stats()["advice"]["set"], "rop.fast_clear=true")

    def test_a_block_at_its_widest_gets_no_false_hope(self):
        self.play("ochreWindow(64, 64, GL_RGBA8, GL_NONE); ochreSwap()\n"
                  "repeat 200 { glRecti(-1, -1, 1, 1) }; ochreSwap()", "--set=core.pixel_pipes=16", "--frames=1:")
        advice = self.stats()["advice"]
        self.assertIsNone(advice["set"])
        self.assertIn("this run points to no setting, but `ochre advise`", advice["text"])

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
