"""The driver and the model meet only in spec/."""
import re
import subprocess
import unittest
from pathlib import Path

from harness import OCHRE, ROOT

BUILD = Path(OCHRE).parents[1]


class Layers(unittest.TestCase):
    def test_includes(self):
        for folder, foreign in (("driver", "model/|platform/|systemc|tlm"), ("model", "driver/|GL/"),
                                ("spec", "driver/|model/")):
            sources = list((ROOT / folder).rglob("*.[ch]pp"))
            self.assertTrue(sources)
            for source in sources:
                self.assertNotRegex(source.read_text(), rf'(?m)^#\s*include\s*["<](\.\./)*({foreign})', source)

    def test_folders_of_the_model_use_only_those_above_them_in_the_manual(self):
        table = (ROOT / "docs/developing.md").read_text().split("| In `model/` |")[1].split("\n\n")[0]
        rank = {name: place for place, name in enumerate(re.findall(r"(?m)^\| `(\w+)/`", table))}
        self.assertGreater(len(rank), 8)
        block = rank["host_bus"]
        for source in (ROOT / "model").glob("*/*.[ch]pp"):
            for used in re.findall(r'#include "model/(\w+)/', source.read_text()):
                self.assertLessEqual(rank.get(used, block), rank.get(source.parent.name, block), f"{source}: {used}")

    def test_symbols(self):
        for library, own, foreign in (("driver", "ochre::driver::", "ochre::model::|sc_core::"),
                                      ("model", "ochre::model::", "ochre::(driver|gl)::")):
            archives = list(BUILD.rglob(f"libochre_{library}*.a"))
            symbols = subprocess.run(["nm", "--demangle", *archives], capture_output=True, text=True, check=True).stdout
            self.assertIn(own, symbols)
            self.assertEqual(re.findall(f".*(?:{foreign}).*", symbols), [])
