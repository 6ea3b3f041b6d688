"""`ochre sweep --executor slurm`, on the cluster of scripts/with-slurm. scripts/test-slurm runs these."""
import os
import signal
import subprocess

from sweep_harness import GRID, NAMES, SweepTest

SLURM = ("--executor", "slurm")


def tasks(state):
    return subprocess.run(["squeue", "--noheader", "--array", f"--states={state}", "--format=%i"], check=True,
                          capture_output=True, text=True).stdout.split()


class Slurm(SweepTest):
    def test_results_equal_local_ones_even_after_a_kill(self):
        self.sweep("local")
        before = set(tasks("all"))
        self.assertIn("48 run", self.sweep("slurm", *SLURM).stdout)
        self.assertEqual(self.rows("slurm"), self.rows("local"))
        arrays = {task.split("_")[0] for task in set(tasks("all")) - before}
        self.assertEqual(len(arrays), 3, "48 points under a MaxArraySize of 20")

        process = self.start(*NAMES, *GRID, *SLURM, "--out", "killed")
        self.wait_until(process, lambda: self.results("killed") >= 24)
        process.kill()
        process.wait()
        before = set(tasks("all"))
        self.sweep("killed", *SLURM)
        self.assertEqual(self.rows("killed"), self.rows("local"))
        self.assertLessEqual(len(set(tasks("all")) - before), 8, "jobs already in the queue are not run twice")

    def test_a_job_that_dies_is_noticed(self):
        process = self.start(NAMES[0], "endless.gl", *SLURM, "--out", "out")
        self.wait_until(process, lambda: self.results("out") == 1 and len(tasks("running")) == 1)
        subprocess.run(["scancel", *tasks("running")], check=True)
        self.assertEqual(process.wait(), 1)
        first, second = (row["status"] for row in self.rows("out"))
        self.assertEqual(first, "ok")
        self.assertRegex(second, r"failed: Slurm job \d+_1 ended as CANCELLED")

    def test_ctrl_c_cancels_the_jobs(self):
        process = self.start("endless.gl", *GRID, *SLURM, "--jobs", "1", "--out", "out")
        self.wait_until(process, lambda: tasks("running"))
        self.assertEqual(len(tasks("running")), 1)
        process.send_signal(signal.SIGINT)
        self.assertEqual((process.wait(), tasks("pending,running")), (130, []))

    def test_defaults_in_the_environment_hide_no_job(self):
        defaults = {"SQUEUE_PARTITION": "other", "SQUEUE_ACCOUNT": "other", "SQUEUE_USERS": "nobody",
                    "SQUEUE_STATES": "pending", "SQUEUE_FORMAT2": "name", "SBATCH_WAIT": "1", "SBATCH_DEBUG": "1",
                    "SBATCH_JOB_NAME": "mine", "SBATCH_ARRAY_INX": "7"}
        done = self.ochre("sweep", *NAMES, *SLURM, "--sbatch=--begin=now+2", env=os.environ | defaults)
        self.assertIn("2 run", done.stdout)

    def test_a_job_that_can_never_start_is_cancelled(self):
        done = self.ochre("sweep", *NAMES, *SLURM, "--sbatch=--nodes=2", status=1)
        self.assertRegex(done.stderr, r"Slurm job \d+_1 can never start: Partition(NodeLimit|Config)")
        self.assertEqual(tasks("pending"), [])

    def test_a_held_job_says_so(self):
        process = self.start(NAMES[0], *SLURM, "--sbatch=--hold")
        self.assertRegex(process.stderr.readline(), r"Slurm job \d+_0 is waiting: JobHeld")
        subprocess.run(["scontrol", "release", *tasks("pending")], check=True)
        self.assertEqual(process.wait(), 0)

    def test_a_refused_submission_is_reported(self):
        self.assertIn("invalid partition", self.sweep("out", *SLURM, "--sbatch=--partition=none", status=2).stderr)
