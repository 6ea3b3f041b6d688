"""A display that lacks bandwidth."""
from harness import OchreTest

CLEARS = "glViewport(0, 0, 1024, 512)\nrepeat 2 { glClear(GL_COLOR_BUFFER_BIT); ochreSwap() }\n"


class Underruns(OchreTest):
    def clear(self, memory_mhz):
        """The display needs 1024 * 512 * 4 * 500 bytes a second; the memory moves 4 bytes in each of its clocks."""
        done = self.play(CLEARS, "--no-images", "--no-report", "--set", "display.refresh_hz=500",
                         "--set", "memory.bus_bits=32", "--set", f"memory.clock_mhz={memory_mhz}")
        return done.stdout, self.stats()["blocks"]["display"]["counters"]

    def test_the_chip_goes_on_and_the_summary_names_the_bandwidth(self):
        summary, counters = self.clear(100)
        self.assertRegex(summary, r"underruns .*scan-out needs 1,049 MB/s, and the memory's peak is 400 MB/s")
        self.assertEqual(self.stats()["frame_count"], 2)
        self.assertGreaterEqual(counters["underruns"], counters["refreshes"])
        self.assertGreater(counters["late_lines"], 0)

    def test_a_display_that_is_served_has_none(self):
        summary, counters = self.clear(500)
        self.assertNotIn("underruns", summary)
        self.assertGreater(counters["refreshes"], 0)
        self.assertEqual((counters["underruns"], counters["late_lines"]), (0, 0))
