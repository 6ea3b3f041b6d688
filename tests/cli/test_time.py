"""Where a run's time goes, and from which frame it is steady."""
from harness import ROOT, OchreTest

SCREEN = "ochreWindow(256, 256, GL_RGBA8, GL_NONE); ochreSwap()\n"
UPLOAD = "glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 128, 128, 0, GL_RGBA, GL_UNSIGNED_BYTE, {repeat 65536 {7}})\n"
FRAME = "glClear(GL_COLOR_BUFFER_BIT); glRectf(0, 0, 0.5, 0.5); ochreSwap()\n"


class Time(OchreTest):
    def last_frame(self, trace, *arguments):
        self.play(trace, "--no-images", *arguments)
        return self.stats()["frames"][-1]

    def test_the_parts_add_up(self):
        for options in ([], ["--frames=2:"], ["--set=core.pixel_pipes=8"], ["--set=host.call_ns=900"]):
            self.ochre("run", ROOT / "traces/vault.gl", "--out", "out", "--no-images", *options)
            for part in [self.stats(), *self.stats()["frames"]]:
                self.assertEqual(sum(part["time"].values()), part["cycles"], options)

    def test_each_micro_benchmark_is_draws_that_its_block_bounds(self):
        for block in ("host_bus", "geometry", "rasterizer", "texture", "palette_ram", "rop", "memory"):
            self.ochre("run", ROOT / f"traces/micro/{block}.gl", "--out", "out", "--no-images", "--frames=1:")
            self.assertGreater(self.stats()["time"][f"draws_{block}"], 0.9 * self.stats()["cycles"], block)

    def test_clears_and_uploads_take_what_their_rates_say(self):
        time = self.last_frame(SCREEN + UPLOAD + FRAME)["time"]
        self.assertAlmostEqual(time["clears"] / (256 * 256 / 16 * 5), 1, delta=0.05)  # A line is 4 quads and a miss.
        self.assertAlmostEqual(time["uploads"] / (128 * 128 * 1.5), 1, delta=0.1)  # A word in 1.5.

    def test_state_changes_count_where_they_bound_the_chip(self):
        draw = "glBegin(GL_POINTS); glVertex2f(0, 0); glEnd()"
        frame = self.last_frame(SCREEN + f"repeat 2000 {{ glRotatef(1, 1, 2, 3); {draw} }}; ochreSwap()")
        # A rotation changes the first 11 words of the matrix. With a header, at 1.5 cycles each:
        self.assertAlmostEqual(frame["time"]["state_changes"] / (2000 * 12 * 1.5), 1, delta=0.1)

    def test_a_wait_for_the_blank_is_a_sync(self):
        frame = self.last_frame(SCREEN + FRAME * 2, "--set", "display.vsync=true")
        self.assertGreater(frame["time"]["syncs"], 0.98 * 200e6 / 60)

    def test_steady_state_begins_after_the_last_loading(self):
        for trace, first in ((SCREEN + FRAME + UPLOAD + FRAME * 5, 3), (SCREEN + (UPLOAD + FRAME) * 6, 0)):
            done = self.play(trace, "--no-images")
            steady, frames = self.stats()["steady"], self.stats()["frames"]
            self.assertEqual(steady["first_frame"], first)
            self.assertEqual(steady["cycles"], sum(frame["cycles"] for frame in frames[first:]))
            self.assertEqual(f"--frames {first}:7" in done.stdout, first != 0)

    def test_a_deep_dram_queue_shows_as_turnarounds_and_large_caches_as_syncs(self):
        def run(*changes):
            self.ochre("run", ROOT / "traces/knot.gl", "--out", "out", "--no-images", "--frames=1:",
                       *(f"--set={change}" for change in changes))
            return self.stats()

        plain, deep, large = run(), run("memory.queue_depth=16"), run("rop.color_cache_kib=2048")
        shallow_turns, deep_turns = (one["blocks"]["memory"]["counters"]["turnaround_cycles"] for one in (plain, deep))
        self.assertGreater(deep_turns, 1.2 * shallow_turns)
        self.assertGreater(large["time"]["syncs"], 10 * plain["time"]["syncs"])
