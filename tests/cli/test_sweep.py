"""`ochre sweep` on local cores."""
import json
import signal

from sweep_harness import GRID, NAMES, SweepTest


class Sweep(SweepTest):
    def test_a_point_is_a_plain_run(self):
        self.assertIn("48 points: 48 run, 0 kept from before, 0 failed", self.sweep("all").stdout)
        row = self.rows("all")[24 + 8 + 2 + 1]
        self.assertEqual([row[key] for key in ("trace", "texture.cache_kib", "memory.bus_bits", "core.pixel_pipes")],
                         ["'" + NAMES[1], "4", "32", "4"])
        self.ochre("run", NAMES[1], "--out", "out", "--set", "texture.cache_kib=4", "--set", "memory.bus_bits=32")
        stats = self.stats()
        self.assertEqual((int(row["cycles"]), int(row["rop.busy"]), row["bottleneck"], row["status"]),
                         (stats["cycles"], stats["blocks"]["rop"]["busy"], stats["bottleneck"], "ok"))

    def test_the_results_are_printed(self):
        text = self.ochre("sweep", NAMES[0], "--set", "texture.cache_ways=16", "--vary", "texture.cache_kib=1,16",
                          "--out", "out", status=1).stdout
        row = self.rows("out")[1]
        self.assertEqual([line.split() for line in text.splitlines()[:3]], [
            ["trace", "texture.cache_kib", "cycles", "frames/s", "mm2", "mJ/frame", "RTL", "bottleneck"],
            [NAMES[0], "1", "(failed)"],
            [NAMES[0], "16", f"{int(row['cycles']):,}", f"{float(row['frames_per_second']):.1f}",
             f"{float(row['area_mm2']):.1f}", f"{float(row['energy_mj']):.3g}", "yes", row["bottleneck"]]])

    def test_a_large_grid_prints_its_extremes(self):
        clocks = ",".join(["200"] * 40 + ["400", "100"] + ["200"] * 40)
        text = self.ochre("sweep", NAMES[0], "--vary", f"core.clock_mhz={clocks}").stdout
        self.assertEqual([line.split()[1] for line in text.splitlines() if line.startswith(NAMES[0])], ["400", "100"])

    def test_results_of_another_chip_are_not_kept(self):
        self.assertEqual(self.ochre("sweep", NAMES[0], "--out", "out").stderr, "")
        (row,) = self.rows("out")
        stats = self.stats(f"out/{row['point']}")
        self.assertEqual(row["timing_revision"], str(stats.pop("timing_revision")))
        self.write(f"out/{row['point']}/stats.json", json.dumps(stats))
        (self.folder / "out/timing_revision.txt").unlink()
        done = self.ochre("sweep", NAMES[0], "--out", "out")
        self.assertIn("the simulated chip changed (timing revision 1, now", done.stderr)
        self.assertIn("1 run, 0 kept", done.stdout)
        self.assertEqual(self.ochre("sweep", NAMES[0], "--out", "out").stderr, "")

    def test_ram_bits(self):
        self.ochre("sweep", NAMES[0], "--out", "out", *(f"--set={setting}" for setting in (
            "cmdproc.fifo_words=64", "texture.cache_kib=4", "rop.color_cache_kib=2", "rop.depth_cache_kib=2",
            "palette_ram.slots=2")))
        self.assertEqual(int(self.rows("out")[0]["ram_bits"]), 8 * (2 * 256 + 4096 + 2048 + 2048 + 2 * 1024))

    def test_a_killed_sweep_resumes(self):
        self.sweep("whole")
        process = self.start(*NAMES, *GRID, "--out", "killed", "--jobs", "1")
        self.wait_until(process, lambda: self.results("killed") >= 24)
        process.kill()
        process.wait()
        self.assertRegex(self.sweep("killed").stdout, r"48 points: \d+ run, (2[4-9]|[34]\d) kept")
        self.assertEqual(self.rows("killed"), self.rows("whole"))

    def test_results_are_kept_by_content(self):
        def sweep(*arguments):
            return self.ochre("sweep", NAMES[0], "--vary", "core.pixel_pipes=2,4", "--out", "out", *arguments).stdout

        sweep()
        self.assertIn("0 run, 2 kept", sweep())
        self.write(f"out/{self.rows('out')[0]['point']}/stats.json", "{")
        self.assertIn("1 run, 1 kept", sweep())
        self.assertIn("2 run, 0 kept", sweep("--set", "rop.max_misses=1"))
        self.assertIn("2 run, 0 kept", sweep("--frames", "0:1"))
        self.write(NAMES[0], "glFlush()")
        self.assertIn("2 run, 0 kept", sweep())

    def test_a_failed_point_loses_no_other(self):
        done = self.ochre("sweep", NAMES[0], self.write("bad.gl", "\nglOops()"), "--set", "texture.cache_ways=16",
                          "--vary", "texture.cache_kib=1,16", "--out", "out", status=1)
        self.assertIn("4 points: 1 run, 0 kept from before, 3 failed", done.stdout)
        statuses = ("failed: texture.cache_", "ok", "failed", "bad.gl:2: unknown")
        for row, status in zip(self.rows("out"), statuses, strict=True):
            self.assertIn(status, row["status"])

    def test_ctrl_c_leaves_the_table_so_far(self):
        process = self.start(NAMES[0], "endless.gl", "--out", "out", "--jobs", "1")
        self.wait_until(process, lambda: self.results("out") == 1)
        self.assertIn("another sweep is running", self.ochre("sweep", NAMES[0], "--out", "out", status=2).stderr)
        process.send_signal(signal.SIGINT)
        self.assertEqual((process.wait(), [row["status"] for row in self.rows("out")]), (130, ["ok", "not run"]))

    def test_bad_usage(self):
        for arguments, message in ((["--vary", "core.pixelpipes=1"], "did you mean core.pixel_pipes?"),
                                   (["--vary", "core.pixel_pipes=1,3"], "cannot be 3"),
                                   (["--vary", "core.pixel_pipes="], "cannot be ''"),
                                   (["--vary", "core.clock_mhz=1", "--vary", "core.clock_mhz=2"], "varied twice"),
                                   (["--jobs", "0"], "expected a number from 1"),
                                   (["--executor", "pbs"], "the executors are local and slurm"),
                                   (["absent.gl"], "absent.gl: No such file")):
            self.assertIn(message, self.ochre("sweep", NAMES[0], *arguments, status=2).stderr)
        done = self.sweep("out", "--executor", "slurm", status=2, env={"PATH": "/none"})
        self.assertIn("no cluster answers", done.stderr)
