"""The settings host.call_ns and host.word_ns. At 200 MHz, a cycle is 5 ns."""
from harness import WINDOW, OchreTest

# Each frame has 1,000 calls: 997 vertices of three words, glBegin, glEnd and the swap.
FRAMES = WINDOW + "repeat 4 { glBegin(GL_POINTS); repeat 997 { glVertex2f(0, 0) }; glEnd(); ochreSwap() }\n"


class HostSpeed(OchreTest):
    def test_slow_calls_make_a_frame_driver_bound(self):
        self.play(FRAMES)
        fast, pictures = self.stats(), self.frames()
        self.assertNotIn("host", fast["blocks"])
        done = self.play(FRAMES, "--set", "host.call_ns=1000")
        slow = self.stats()
        self.assertEqual(self.frames(), pictures)
        self.assertEqual(slow["blocks"]["host"]["counters"]["calls"], 4001)
        self.assertEqual(slow["blocks"]["host"]["busy"], 4001 * 200)
        self.assertEqual((slow["bottleneck"], slow["frames"][2]["bottleneck"]), ("host", "host"))
        self.assertAlmostEqual(slow["frames"][2]["cycles"], 1000 * 200, delta=1000)
        self.assertIn("--set host.call_ns=500", done.stdout)

    def test_words_take_their_time(self):
        self.play(FRAMES, "--set", "host.word_ns=100")
        host = self.stats()["blocks"]["host"]
        self.assertIn(host["counters"]["words"], range(4 * 997 * 3, 4 * 997 * 3 + 1000))
        self.assertEqual(host["busy"], 20 * host["counters"]["words"])
        self.assertEqual(self.stats()["advice"]["set"], "host.word_ns=50")

    def test_frames_before_the_range_cost_the_host_nothing(self):
        self.play(FRAMES, "--set", "host.call_ns=1000", "--frames", "3:")
        self.assertAlmostEqual(self.stats()["cycles"], 1000 * 200, delta=1000)
        self.assertLess(self.stats()["warm_up_cycles"], 1100 * 200)

    def test_a_sweep_has_points_with_and_without_the_block(self):
        self.write("trace", FRAMES)
        done = self.ochre("sweep", "trace", "--vary", "host.call_ns=0,1000", "--out", "sweep")
        self.assertRegex(done.stdout, r"1000 .* host\n")
        self.assertIn("host.calls", (self.folder / "sweep/sweep.csv").read_text())

    def test_only_the_replay_of_calls_has_a_speed(self):
        self.write("trace", FRAMES)
        for command in (("exec", "--set", "host.word_ns=1", "--", "true"),
                        ("cosim", "trace", "--set", "host.call_ns=1")):
            self.assertIn("the host has a speed only in `ochre run`", self.ochre(*command, status=2).stderr)
