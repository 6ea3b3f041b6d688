"""timing.py notices planted changes."""
import json
import subprocess
import sys

from harness import OCHRE, OchreTest
from releases import HERE


class Timing(OchreTest):
    def setUp(self):
        super().setUp()
        self.record = self.folder / "timing.json"
        self.record.write_text('{"timing_revision": 1, "cases": [{"run": "tests/release/0.1/inputs/index.gl"}]}')
        self.check(0, "--update")

    def check(self, status, *arguments):
        done = subprocess.run([sys.executable, "-B", HERE / "timing.py", OCHRE, "--record", self.record, *arguments],
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def plant(self, revisions=0, **figures):
        record = json.loads(self.record.read_text())
        record["timing_revision"] += revisions
        record["cases"][0].update(figures)
        self.record.write_text(json.dumps(record))

    def test_moved_cycles_need_a_new_revision(self):
        self.check(0)
        self.plant(cycles=1)
        for arguments in ((), ("--update",)):
            self.assertIn("raise kTimingRevision", self.check(1, *arguments))
        self.plant(revisions=-1)
        self.assertIn("not recorded yet", self.check(77))
        self.check(0, "--update")
        self.check(0)
        self.plant(revisions=1)
        self.assertIn("went back", self.check(1))

    def test_a_changed_trace_needs_none(self):
        self.plant(cycles=1, trace_hash="other")
        self.assertIn("A trace is new or has changed", self.check(1))
        self.check(0, "--update")
        self.check(0)
