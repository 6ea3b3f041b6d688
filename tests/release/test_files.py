"""What each release wrote still opens, whole, and draws the same."""
import csv
import json
import shutil
import tomllib

import surface
from corrections import correct
from harness import OCHRE, OchreTest
from releases import RELEASES, SWEEP, pictures

CHIP_CHANGED = "the simulated chip changed"


class Files:
    release = None

    def setUp(self):
        super().setUp()
        for part in ("inputs", "recorded"):
            shutil.copytree(self.release / part, self.folder, dirs_exist_ok=True)
        correct(self.release, self.folder)

    def assert_draws_as_recorded(self, name):
        expected = pictures(self.folder / name)
        self.assertTrue(expected)
        self.assertTrue(pictures(self.folder / "out") == expected, f"the frames of {name} differ")

    def revision(self, out):
        return self.stats(out).get("timing_revision", 1)

    def test_text_traces(self):
        for trace in self.folder.glob("*.gl"):
            for mode in ("functional", "timed"):
                self.ochre("run", trace.name, "--config", "chip.toml", "--mode", mode, "--out", "out")
                self.assert_draws_as_recorded(trace.stem)
                for key in ("frame_count", "vertices", "fragments", "gl_errors", "unsupported_calls"):
                    self.assertEqual(self.stats()[key], self.stats(trace.stem)[key], key)

    def test_captures(self):
        captures = list(self.folder.glob("*.stream"))
        self.assertTrue(captures)
        for capture in captures:
            self.assertEqual(self.ochre("run", capture.name, "--out", "out").stderr, "")
            self.assert_draws_as_recorded(capture.stem)
            self.assertIn("swap", self.ochre("dump", capture.name, "--packets").stdout)

    def test_configs_keep_their_values(self):
        for file in ("chip.toml", "whole.toml", *self.folder.glob("sweep/points/*/config.toml")):
            loaded = tomllib.loads(self.ochre("config", "--config", file, "--format", "toml").stdout)
            for block, settings in tomllib.loads((self.folder / file).read_text()).items():
                if isinstance(settings, dict):
                    self.assertLessEqual(settings.items(), loaded[block].items())

    def test_the_suite_holds_against_its_baselines(self):
        self.assertIn("3 passed, 0 failed", self.ochre("regress", "suite.toml").stdout)

    def test_a_tight_suite_never_blames_its_traces(self):
        self.write("suite.toml", (self.folder / "suite.toml").read_text().replace("percent = 1000", "percent = 0"))
        self.assertIn(" 0 failed", self.ochre("regress", "suite.toml", status=None).stdout)

    def test_statistics_can_be_compared(self):
        self.ochre("run", "scene.gl", "--config", "chip.toml", "--out", "out")
        text = self.ochre("compare", "scene", "out").stdout
        self.assertRegex(text, rf"cycles +{self.stats('scene')['cycles']:,} +{self.stats()['cycles']:,}")
        self.assertIn("Pixels: identical in 2 frames", text)
        self.assertEqual(CHIP_CHANGED in text.lower(), self.revision("scene") != self.revision("out"))

    def test_a_sweep_goes_on_in_its_folder_with_one_chip(self):
        old = {file: file.read_bytes() for file in self.folder.glob("sweep/points/*/*")}
        done = self.ochre(*SWEEP, "--out", "sweep")
        with open(self.folder / "sweep/sweep.csv", newline="") as table:
            (now,) = {self.revision(f"sweep/{row['point']}") for row in csv.DictReader(table)}
        for file, content in old.items():
            self.assertEqual(file.read_bytes(), content)
            if file.name == "stats.json":
                self.ochre("compare", file, file)
                self.assertEqual(CHIP_CHANGED in done.stderr, json.loads(content).get("timing_revision", 1) != now)

    def test_nothing_was_renamed_moved_or_removed(self):
        released = (self.folder / "surface.txt").read_text().splitlines()
        self.ochre("run", "index.gl", "--config", "chip.toml", "--out", "out")
        self.ochre(*SWEEP, "--out", "grid")
        now = set(surface.facts(OCHRE, self.folder / "out/stats.json", self.folder / "grid/sweep.csv"))
        self.assertEqual([fact for fact in released if fact not in now], [])


for release in RELEASES:
    name = f"Release_{release.name.replace('.', '_')}"
    globals()[name] = type(name, (Files, OchreTest), {"release": release})
