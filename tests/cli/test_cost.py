"""Area and energy. scripts/cost-accuracy checks them against synthesis."""
import csv
import re

from harness import ROOT, OchreTest

TRACE = ROOT / "traces/study/energy.gl"
WIDE = ("core.pixel_pipes=8", "core.fill_pipes=8", "texture.samplers=8")


class Cost(OchreTest):
    def cost(self, *changes, out="out"):
        self.done = self.ochre("run", TRACE, "--out", out, *(f"--set={change}" for change in changes))
        return self.stats(out)["cost"]

    def test_totals_are_the_sums_of_blocks_and_frames(self):
        self.ochre("run", ROOT / "traces/dusk.gl", "--out", "out", "--no-images")
        stats = self.stats()
        cost = stats["cost"]
        for key in ("area_mm2", "energy_mj"):
            self.assertAlmostEqual(sum(block[key] for block in cost["blocks"].values()) / cost[key], 1, places=3)
        frames = [frame["cost"]["energy_mj"] for frame in stats["frames"]]
        self.assertAlmostEqual(sum(frames) / len(frames) / cost["energy_mj"], 1, places=3)
        self.assertAlmostEqual(cost["energy_mj"] * stats["frames_per_second"] / 1000 / cost["power_w"], 1, places=3)

    def test_the_dram_takes_its_published_energy(self):
        dram, memory = self.cost()["blocks"]["dram"], self.stats()["blocks"]["memory"]["counters"]
        self.assertAlmostEqual(dram["energy_mj"] / ((memory["reads"] + memory["writes"]) * 8 * 1.3e-6), 1, places=4)

    def test_the_table_is_of_the_rtl_in_the_manual(self):
        cost = self.cost("process.node_nm=180")
        rows = re.findall(r"(?m)^\| (\w+) \| ([\d.]+) \| ([\d.]+) \|", (ROOT / "docs/timing.md").read_text())
        self.assertEqual(cost["rtl_delay_ns"], max(float(delay) for _, delay, _ in rows))
        areas = {name: float(area) for name, _, area in rows}
        for block in ("cmdproc", "color_conv", "rasterizer", "texture", "palette_ram", "rop", "display"):
            self.assertAlmostEqual(cost["blocks"][block]["logic_mm2"] / areas[block], 1, delta=0.02, msg=block)

    def test_a_cache_adds_its_bits(self):
        small, large = self.cost()["blocks"], self.cost("texture.cache_kib=256")["blocks"]
        added = large["texture"]["ram_bits"] - small["texture"]["ram_bits"]
        self.assertAlmostEqual(added / (240 * 8192), 1, places=2)
        self.assertEqual(large["rop"]["area_mm2"], small["rop"]["area_mm2"])

    def test_a_process_scales_all_but_the_pads(self):
        new, old = self.cost(), self.cost("process.node_nm=180")
        self.assertAlmostEqual(old["blocks"]["rop"]["area_mm2"] / new["blocks"]["rop"]["area_mm2"], 4, places=2)
        self.assertAlmostEqual(old["blocks"]["rop"]["energy_mj"] / new["blocks"]["rop"]["energy_mj"],
                               2 * (1.8 / 1.1) ** 2, places=2)
        self.assertEqual(old["blocks"]["memory"]["pads_mm2"], new["blocks"]["memory"]["pads_mm2"])

    def test_a_clock_beyond_the_rtl_is_flagged(self):
        self.assertIsNone(self.cost()["clock_warning"])
        for change in ("core.clock_mhz=4000", "process.node_nm=130"):
            self.assertIn("MHz is beyond what the RTL has shown", self.cost(change)["clock_warning"])
            self.assertIn("is beyond what the RTL has shown", self.done.stdout)

    def test_a_wide_chip_costs_its_pipes_and_is_marked_everywhere(self):
        one, two = self.cost(out="one")["blocks"], self.cost(*WIDE)["blocks"]
        self.assertAlmostEqual(two["texture"]["area_mm2"], 2 * one["texture"]["area_mm2"], places=2)
        self.assertEqual(two["display"]["area_mm2"], one["display"]["area_mm2"])
        self.assertEqual((one["rop"]["logic_basis"], two["rop"]["logic_basis"]), ("scaled", "estimated"))
        for text in (self.done.stdout, self.stats()["model_only"], self.ochre("compare", "one", "out").stdout):
            self.assertIn("only the model has this chip", text)
        self.assertIn("model only", self.ochre("sweep", TRACE, "--vary", "core.pixel_pipes=4,8", "--out", "s").stdout)
        with open(self.folder / "s/sweep.csv", newline="") as table:
            rows = list(csv.DictReader(table))
        self.assertEqual([row["rtl"] for row in rows], ["yes", "model only"])
        self.assertEqual(float(rows[0]["area_mm2"]), self.stats("one")["cost"]["area_mm2"])

    def test_a_run_without_time_has_none(self):
        self.ochre("run", TRACE, "--out", "out", "--mode=functional")
        self.assertIsNone(self.stats()["cost"])
