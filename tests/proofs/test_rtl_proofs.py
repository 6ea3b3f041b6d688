#!/usr/bin/env python3
"""Runs scripts/rtl-proofs on copies of the RTL, to see that it tells each way in which a proof can go wrong."""
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class Outcomes(unittest.TestCase):
    def prove(self, was, becomes, status, name="pipeline"):
        with tempfile.TemporaryDirectory(prefix="rtl proofs ") as folder:
            rtl = shutil.copytree(ROOT / "rtl", Path(folder) / "rtl")
            source = rtl / "common/pipeline_control.sv"
            self.assertIn(was, source.read_text())
            source.write_text(source.read_text().replace(was, becomes))
            done = subprocess.run([ROOT / "scripts/rtl-proofs", name], env=os.environ | {"OCHRE_RTL_DIR": str(rtl)},
                                  capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def test_a_broken_design_fails_with_its_assertion(self):
        self.assertRegex(self.prove("valid_q == '0", "!valid_q[0]", 1),
                         r"FAILED +pipeline Stages=2 \(flags_are_exact in cycle \d+")

    def test_a_fault_that_does_no_harm_is_missed(self):
        planted = "valid_q & free[Stages:1];"
        said = self.prove(planted, f"free[Stages:1] & valid_q;  // {planted}", 1)
        self.assertRegex(said, "proved +pipeline Stages=5")
        self.assertRegex(said, "MISSED +pipeline: a held stage is overwritten")

    def test_a_fault_that_no_longer_applies_is_refused(self):
        self.assertIn("0 times, not once", self.prove("valid_q & free[Stages:1]", "free[Stages:1] & valid_q", 2))

    def test_an_unknown_name_is_refused_with_the_proofs(self):
        self.assertIn("no proof named queue; the proofs are fifo, pipeline", self.prove("", "", 2, "queue"))


if __name__ == "__main__":
    unittest.main()
