"""The programs that were written against each release still build against an installed ochre, and run."""
from pathlib import Path

from harness import OCHRE, OchreTest
from releases import RELEASES, build_programs, output, pictures


class Programs(OchreTest):
    def test_programs(self):
        prefix = self.folder / "installed"
        output("cmake", "--install", Path(OCHRE).parents[1], "--prefix", prefix)
        self.assertTrue(RELEASES)
        for release in RELEASES:
            built = self.folder / release.name
            for name, command in build_programs(release, prefix, built).items():
                with self.subTest(release=release.name, program=name):
                    output(prefix / "bin/ochre", "exec", "--out", self.folder / "out", "--", *command)
                    self.assertEqual(pictures(self.folder / "out"), pictures(release / "recorded" / name))
                    if name != "context":
                        self.assertEqual((self.stats()["gl_errors"], self.stats()["unsupported_calls"]),
                                         ({"an error": 2}, {"a call": 3}))
            for name in ("platform", "declarations"):
                with self.subTest(release=release.name, program=name):
                    output(built / name)
