"""Everything under traces/ is drawn alike in both modes, and timed alike in every run."""
from harness import ROOT, OchreTest


class Traces(OchreTest):
    def test_modes_agree_and_runs_repeat(self):
        traces = sorted((ROOT / "traces").rglob("*.gl"))
        self.assertGreaterEqual(len(traces), 4)
        for trace in traces:
            with self.subTest(trace.name):
                self.ochre("run", trace, "--mode", "functional", "--out", "functional")
                self.ochre("run", trace, "--out", "timed")
                self.ochre("run", trace, "--out", "again", "--no-images")
                self.assertTrue(self.frames("timed"))
                self.assertTrue(self.frames("functional") == self.frames("timed"), "the frames differ")
                self.assertEqual(*((self.folder / out / "stats.json").read_text() for out in ("timed", "again")))
                stats = self.stats("timed")
                self.assertEqual((stats["unsupported_calls"], stats["gl_errors"]), ({}, {}))
                self.assertEqual(stats["fragments"], self.stats("functional")["fragments"])

    def test_the_example_in_the_manual(self):
        self.play((ROOT / "docs/traces.md").read_text().split("```c\n")[1].split("```")[0])
        stats = self.stats()
        self.assertEqual((stats["frame_count"], stats["vertices"], stats["gl_errors"]), (10, 60, {}))
