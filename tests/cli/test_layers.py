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

    def test_symbols(self):
        for library, own, foreign in (("driver", "ochre::driver::", "ochre::model::|sc_core::"),
                                      ("model", "ochre::model::", "ochre::(driver|gl)::")):
            archives = list(BUILD.rglob(f"libochre_{library}*.a"))
            symbols = subprocess.run(["nm", "--demangle", *archives], capture_output=True, text=True, check=True).stdout
            self.assertIn(own, symbols)
            self.assertEqual(re.findall(f".*(?:{foreign}).*", symbols), [])
