"""The example plugins, built against an installed ochre and run by it."""
import csv
import json
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import harness
from harness import WINDOW, OchreTest
from vcd import Vcd

EXAMPLES = ("lru_texture_cache", "narrow_color_conv", "speck_filter")

# 100 points, each with a color of four bytes and a position of two integers.
POINTS = WINDOW + """glOrtho(0, 16, 0, 16, -1, 1)
ochreSwap()
glBegin(GL_POINTS)
repeat 100 { glColor4ub(10, 200, 30, 255); glVertex2i(3, 5) }
glEnd()
ochreSwap()
"""

# 50 triangles between the centers of pixels, and one that covers many.
SPECKS = WINDOW + """glOrtho(0, 16, 0, 16, -1, 1)
glBegin(GL_TRIANGLES)
repeat 50 { glVertex2f(2.6, 2.6); glVertex2f(2.9, 2.6); glVertex2f(2.6, 2.9) }
glVertex2f(0, 0); glVertex2f(9, 0); glVertex2f(0, 9)
glEnd()
"""

# A cache of 1 KiB has one set of four lines in each bank. A line is 4 by 4 texels, and those 8 apart share a bank.
# The lines A B C D A E A are read: round-robin replaces A by E, and misses it again; LRU replaces B.
REUSE = WINDOW + """glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL)
glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST)
glEnable(GL_TEXTURE_2D)
glBegin(GL_POINTS)
""" + "".join(f"glTexCoord2f({(8 * line + 1) / 64}, 0.02); glVertex2f(0, 0)\n"
              for line in (0, 1, 2, 3, 0, 4, 0)) + "glEnd()\n"

WRONG_COLOR = ("(2 * value + 1) / largest : value / largest", "(2 * value + 1) / largest : value / (largest + 1)")


def setUpModule():
    global PLUGINS
    folder = tempfile.TemporaryDirectory()
    unittest.addModuleCleanup(folder.cleanup)
    prefix, source, PLUGINS = (Path(folder.name, name) for name in ("installed", "mine", "build"))
    subprocess.run(["cmake", "--install", Path(harness.OCHRE).parents[1], "--prefix", prefix], check=True,
                   capture_output=True)
    shutil.copytree(prefix / "share/doc/ochre/examples", source)
    (source / "wrong.cpp").write_text((source / "narrow_color_conv.cpp").read_text().replace(*WRONG_COLOR))
    lists = source / "CMakeLists.txt"
    lists.write_text(lists.read_text().replace("foreach(plugin ", "foreach(plugin wrong "))
    for command in (["-S", source, "-B", PLUGINS, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}"],
                    ["--build", PLUGINS, "--parallel", "1", "--target", "wrong", *EXAMPLES]):
        done = subprocess.run(["cmake", *command], capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
    unittest.addModuleCleanup(setattr, harness, "OCHRE", harness.OCHRE)
    harness.OCHRE = str(prefix / "bin/ochre")


def plugin(name):
    return "--plugin", PLUGINS / f"{name}.so"


class Plugins(OchreTest):
    def with_and_without(self, trace, name, *options):
        """Returns the changed chip's statistics and the stock one's, which has drawn the same."""
        self.ochre("run", self.write("trace", trace), "--out", "stock", *options)
        done = self.play(trace, *plugin(name), "--vcd", "run.vcd", *options)
        self.assertRegex(done.stdout, f"plugins +{name}.so; no RTL has checked")
        self.assertEqual(self.frames(), self.frames("stock"))
        self.assertEqual(self.stats()["plugins"], [f"{name}.so"])
        return self.stats(), self.stats("stock")

    def cosim(self, trace, *options, status=0):
        done = self.ochre("cosim", self.write("trace", trace), "--out", "out", *options, status=status)
        return done.stdout, json.loads((self.folder / "out/cosim.json").read_text())

    def test_lru_keeps_the_line_that_round_robin_replaces(self):
        changed, stock = self.with_and_without(REUSE, "lru_texture_cache", "--set", "texture.cache_kib=1")
        counters = changed["blocks"]["texture"]["counters"]
        self.assertEqual(stock["blocks"]["texture"]["counters"]["cache_misses"], 6)
        self.assertEqual((counters["cache_misses"], counters["evictions"]), (5, 1))
        ways = [way for _, way in Vcd(self.folder / "run.vcd").changes["texture.victim_way"]]
        self.assertEqual(ways, [0, 1, 2, 3, 1])
        self.assertIn("texture.evictions", (self.folder / "out/report.html").read_text())

    def test_the_clocked_module_takes_a_cycle_for_each_component(self):
        changed, _ = self.with_and_without(POINTS, "narrow_color_conv", "--frames", "1:",
                                           "--set", "geometry.transform_cycles=1")
        block = changed["blocks"]["color_conv"]
        self.assertEqual(block["counters"], {"components": 100 * (4 + 2)})
        self.assertIn(block["stages"]["convert"]["busy"], range(600, 750))
        self.assertEqual(block["busy"] + block["starved"] + block["blocked"], changed["cycles"])
        waveform = Vcd(self.folder / "run.vcd").changes
        self.assertEqual([left for _, left in waveform["color_conv.components_left"]].count(3), 100)
        self.assertLessEqual({"color_conv.in_ready", "color_conv.out_valid"}, set(waveform))
        self.assertIn("color_conv.components", (self.folder / "out/report.html").read_text())

    def test_the_cross_check_passes_the_clocked_module_and_finds_a_wrong_one(self):
        text, result = self.cosim((harness.ROOT / "traces/micro/geometry.gl").read_text(), *plugin("narrow_color_conv"))
        self.assertIn("changed chip", text)
        self.assertEqual((result["match"], result["rtl"]), (True, []))
        self.assertGreater(result["channels"]["converted"], 8000)
        self.assertTrue(self.cosim(POINTS, *plugin("narrow_color_conv"), "--rtl", "cmdproc,rop")[1]["match"])
        text, result = self.cosim(POINTS, *plugin("wrong"), status=1)
        self.assertEqual((result["difference"]["block"], result["difference"]["field"]), ("color_conv", "words[0]"))
        self.assertIn("in the changed chip", text)

    def test_an_added_stage_shows_everywhere(self):
        changed, stock = self.with_and_without(SPECKS, "speck_filter", "--timeline", "timeline.json")
        self.assertEqual(changed["blocks"]["speck_filter"]["counters"], {"dropped": 50})
        self.assertEqual((stock["primitives"], changed["primitives"]), (51, 1))
        self.assertIn('{"name": "speck_filter"}', (self.folder / "timeline.json").read_text())
        self.assertRegex(self.ochre("compare", "stock", "out").stdout, r"speck_filter busy +0 +\d")
        self.assertTrue(self.cosim(SPECKS, *plugin("speck_filter"))[1]["match"])

        self.play(SPECKS, *plugin("speck_filter"), "--vcd", "run.vcd", "--vcd-blocks", "speck_filter")
        self.assertEqual({name.split(".")[0] for name in Vcd(self.folder / "run.vcd").changes}, {"speck_filter"})
        self.ochre("sweep", "trace", *plugin("speck_filter"), "--vary", "core.pixel_pipes=2,4", "--out", "sweep")
        with (self.folder / "sweep/sweep.csv").open() as table:
            self.assertEqual([row["speck_filter.dropped"] for row in csv.DictReader(table)], ["50", "50"])

    def test_refusals(self):
        library = Path(harness.OCHRE).parents[1] / "lib/libochre.so.0"
        for options, message in (
                (("--plugin", "none.so"), "none.so: there is no such plugin"),
                (("--plugin", "trace"), "trace: cannot be loaded as a plugin"),
                (("--plugin", library), "lacks OCHRE_PLUGIN"),
                ((*plugin("narrow_color_conv"), *plugin("wrong")), "color_conv is replaced twice"),
                ((*plugin("speck_filter"), "--mode", "functional"), "only in timed mode"),
                ((*plugin("speck_filter"), "--set", "rop.fast_clear=true"), "with rop.fast_clear"),
                ((*plugin("speck_filter"), "--vcd", "run.vcd", "--vcd-blocks", "speck"), "'speck', which is no block")):
            with self.subTest(message):
                self.assertIn(message, self.play(SPECKS, *options, status=2).stderr)
