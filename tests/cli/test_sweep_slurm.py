"""`ochre sweep --executor slurm` against stand-ins, for what the real cluster of slurm_test.py cannot show."""
import os
import shlex
import signal
import sys
import tempfile
from pathlib import Path

from sweep_harness import NAMES, SweepTest

SWEEP = (*NAMES, "--executor", "slurm")


class StandIns(SweepTest):
    def site(self, **variables):
        """The environment of a new site, on whose PATH the stand-ins come first."""
        self.state = Path(tempfile.mkdtemp(dir=self.folder))
        stand_in = shlex.join([sys.executable, "-S", str(Path(__file__).resolve().with_name("slurm_stand_in.py"))])
        for command in ("sbatch", "squeue", "scancel", "scontrol"):
            (self.state / command).write_text(f'#!/bin/sh\nexec {stand_in} {command} "$@"\n')
            (self.state / command).chmod(0o755)
        return os.environ | {"PATH": f"{self.state}:{os.environ['PATH']}", "SITE": str(self.state)} | variables

    def sweep_at(self, site, *arguments, **options):
        return self.ochre("sweep", *SWEEP, "--out", self.state / "out", *arguments, env=site, **options)

    def states(self, cluster):
        return [task.read_text() for task in self.state.glob(f"{cluster}/*_*")]

    def test_defaults_for_squeue_hide_no_job(self):
        done = self.sweep_at(self.site(SQUEUE_PARTITION="other"))
        self.assertEqual((done.stderr, self.states("home")), ("", ["COMPLETED"] * 2))
        self.assertIn("2 run", done.stdout)

    def test_advice_takes_its_rounds_there_too(self):
        self.ochre("advise", NAMES[0], "--executor", "slurm", "--out", "there", env=self.site())
        self.ochre("advise", NAMES[0], "--out", "here")
        self.assertGreater(self.states("home").count("COMPLETED"), 10)
        self.assertEqual(*((self.folder / out / "advice.json").read_text() for out in ("here", "there")))

    def test_jobs_are_followed_to_their_cluster(self):
        for options, variables in ((["--clusters=far"], {}), (["-M", "home,far"], {}), (["-Mall"], {}),
                                   ([], {"SBATCH_CLUSTERS": "far"}), ([], {"SLURM_CLUSTERS": "home,far"})):
            done = self.sweep_at(self.site(**variables), *(f"--sbatch={option}" for option in options))
            self.assertIn("2 run", done.stdout)
            self.assertEqual(self.states("far"), ["COMPLETED"] * 2)

    def test_ctrl_c_cancels_jobs_on_another_cluster(self):
        site = self.site(STUCK="", SCANCEL_PARTITION="other")
        process = self.start(*SWEEP, "--sbatch=--clusters=far", env=site)
        self.wait_until(process, lambda: self.states("far") == ["PENDING"] * 2)
        process.send_signal(signal.SIGINT)
        self.assertEqual((process.wait(), self.states("far")), (130, ["CANCELLED"] * 2))

    def test_a_job_that_can_never_start(self):
        for reason in ("PartitionTimeLimit", "QOSMaxWallDurationPerJobLimit", "DependencyNeverSatisfied"):
            done = self.sweep_at(self.site(STUCK="", REASON=reason), status=1)
            self.assertIn(f"Slurm job 1_1 can never start: {reason}\n", done.stderr)
            self.assertEqual(self.states("home"), ["CANCELLED"] * 2)

    def test_a_job_that_may_yet_start_gives_its_reason_once(self):
        for reason, partitions in (("ReqNodeNotAvail, Reserved for maintenance", "main"),
                                   ("PartitionTimeLimit", "short,long")):
            done = self.sweep_at(self.site(REASON=reason), f"--sbatch=--partition={partitions}")
            self.assertEqual(done.stderr, f"ochre: Slurm job 1_0 is waiting: {reason}\n")
