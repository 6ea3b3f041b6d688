"""A display that lacks bandwidth, and swaps that wait for it."""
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


class SwapIntervals(OchreTest):
    def refreshes(self, call, vsync="true"):
        """How long a frame lasts after the call."""
        self.play(f"glXMakeCurrent(1, 7, 9); glViewport(0, 0, 8, 8); ochreSwap(); ochreSwap()\n{call}\nochreSwap()\n",
                  "--no-report", "--set", f"display.vsync={vsync}")
        return round(self.stats()["frames"][2]["cycles"] / (200e6 / 60), 3)

    def test_each_window_system_sets_the_interval(self):
        for call, refreshes in (("glXSwapIntervalEXT(1, 7, 2)", 2), ("glXSwapIntervalEXT(1, 8, 2)", 1),
                                ("glXSwapIntervalEXT(1, 7, -3)", 3), ("glXSwapIntervalEXT()", 1),
                                ("glXSwapIntervalSGI(4)", 4), ("glXSwapIntervalSGI(0)", 1),
                                ("glXSwapIntervalMESA(0)", 0), ("eglSwapInterval(1, 100)", 8),
                                ("eglSwapInterval(1, -1)", 0), ("eglSwapInterval(1, 0) = 0", 1),
                                ("wglSwapIntervalEXT(5)", 5)):
            with self.subTest(call):
                self.assertEqual(self.refreshes(call), refreshes)

    def test_without_vsync_no_swap_waits(self):
        self.assertEqual(self.refreshes("glXSwapIntervalSGI(4)", vsync="false"), 0)
