"""RTL that is built on first use, and the signals inside it. A build takes some 30 seconds, so there are only three."""
import json
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

from harness import OCHRE, ROOT, OchreTest
from test_rtl import SCENE, TEXTURED
from vcd import Vcd

OTHER_CHIP = ["--set", "texture.cache_kib=8"]


class RtlBuilds(OchreTest):
    def setUp(self):
        super().setUp()
        self.env = os.environ | {"OCHRE_CACHE_DIR": str(self.folder / "cache")}
        self.write("trace", TEXTURED)

    def cosim(self, *arguments, status=0, **variables):
        return self.ochre("cosim", "trace", "--out", "out", *arguments, status=status, env=self.env | variables)

    def start(self, command, out):
        process = subprocess.Popen([command, "cosim", "trace", "--out", out, *OTHER_CHIP], cwd=self.folder, text=True,
                                   env=self.env, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(process.communicate)
        self.addCleanup(process.terminate)
        return process

    def cached(self):
        return sorted(path.name for path in (self.folder / "cache/rtl").iterdir())

    def edit_rtl(self, name, was, becomes):
        """Returns the line's number."""
        shutil.copytree(ROOT / "rtl", self.folder / "mine")
        path = self.folder / "mine" / name
        text = path.read_text()
        self.assertEqual(text.count(was), 1)
        path.write_text(text.replace(was, becomes))
        self.env["OCHRE_RTL_DIR"] = "mine"
        return text[:text.index(was)].count("\n") + 1

    def test_a_moved_installation_builds_another_chip_once(self):
        subprocess.run(["cmake", "--install", Path(OCHRE).parents[1], "--prefix", self.folder / "first"], check=True,
                       capture_output=True)
        command = (self.folder / "first").rename(self.folder / "moved") / "bin/ochre"
        subprocess.run([command, "cosim", "trace"], cwd=self.folder, env=self.env | {"PATH": "/none"}, check=True,
                       capture_output=True)
        self.assertFalse((self.folder / "cache").exists())

        runs = [self.start(command, out) for out in ("a", "b")]
        notes = "".join(run.communicate()[1] for run in runs)
        self.assertEqual([run.returncode for run in runs], [0, 0], notes)
        self.assertEqual(notes.count("Building the RTL"), 1, notes)
        self.assertRegex(" ".join(self.cached()), r"^[0-9a-f-]+\.so$")
        # The cache serves any copy of ochre, with or without tools.
        self.assertEqual(self.cosim(*OTHER_CHIP).stderr, "")
        self.assertEqual(self.cosim(*OTHER_CHIP, PATH="/none").stderr, "")
        self.ochre("run", "trace", "--mode", "rtl", *OTHER_CHIP, env=self.env | {"PATH": "/none"})
        self.assertIn("not built yet", self.cosim("--set", "texture.cache_kib=4", status=2, PATH="/none").stderr)

    def test_missing_tools_are_named(self):
        self.env = {name: value for name, value in self.env.items() if name not in ("CXX", "OCHRE_VERILATOR")}
        for variables, message in (({"PATH": "/none"}, "Verilator and a C++ compiler. On Debian: sudo apt install "
                                                       "verilator g++"),
                                   ({"CXX": "/none/c++"}, "a C++ compiler (CXX=/none/c++ does not run)"),
                                   ({"OCHRE_VERILATOR": "none"}, "sudo apt install verilator\n")):
            self.assertIn(message, self.cosim(*OTHER_CHIP, status=2, **variables).stderr)
        self.assertIn("OCHRE_RTL_DIR=.: has no packages.f", self.cosim(status=2, OCHRE_RTL_DIR=".").stderr)

    def test_ctrl_c_leaves_nothing_behind(self):
        run = self.start(OCHRE, "out")
        self.assertIn("Building the RTL", run.stderr.readline())
        while run.poll() is None and not list(self.folder.glob("cache/rtl/*/cosim/harness.sv")):
            time.sleep(0.01)
        run.send_signal(signal.SIGINT)
        self.assertEqual(run.wait(), 130)
        self.assertEqual(self.cached(), [])

    def test_an_error_in_the_rtl_has_its_file_and_line(self):
        line = self.edit_rtl("common/fifo.sv", "assign valid_o =", "assign valid_o = =")
        self.assertIn(f"%Error: mine/common/fifo.sv:{line}:", self.cosim(status=2).stderr)
        self.assertEqual(self.cached(), [])

    def test_a_planted_fault_leaves_the_inside_of_its_block(self):
        self.edit_rtl("texture/texture.sv", ".data_i(shaded),", ".data_i(faulty),")
        path = self.folder / "mine/texture/texture.sv"
        path.write_text(path.read_text().replace("endmodule", """
            token::shaded_t faulty;
            always_comb begin
              faulty = shaded;
              if (u_issue.indexed_q != 0 && !shaded.quad.is_control) faulty[0] = !shaded[0];
            end
            endmodule"""))
        self.assertRegex(self.cosim(status=1).stdout, r"inside +u_texture, u_palette_ram in out/mismatch.vcd")
        found = json.loads((self.folder / "out/cosim.json").read_text())["difference"]
        vcd, cycle = Vcd(self.folder / "out/mismatch.vcd"), found["cycle"]
        self.assertEqual(vcd.changes["cosim.difference"][1], (cycle, 1))
        self.assertEqual({name.split(".")[1] for name in vcd.changes if name.startswith("rtl.")},
                         {"u_texture", "u_palette_ram"})
        self.assertEqual(vcd.at("rtl.u_texture.u_out.data_o", cycle) & 0xFFFFFFFF, found["rtl"])
        self.assertEqual(vcd.at("rtl.u_texture.shaded.control.value", cycle - 1) & 0xFFFFFFFF, found["model"])
        self.assertEqual(vcd.at("rtl.u_texture.u_out.data_i", cycle - 1) & 0xFFFFFFFF, found["rtl"])
        self.assertIn("\nochre.rtl.u_texture.to_palette\n", (self.folder / "out/mismatch.vcd.gtkw").read_text())

        # The fault lies dormant in a trace without a palette, so the same builds serve --vcd-inside.
        self.write("trace", SCENE)
        self.check_vcd_inside()
        self.assertEqual(len(self.cached()), 2)
        self.assertEqual(list(self.folder.glob("out/mismatch*")), [])

    def check_vcd_inside(self):
        self.ochre("run", "trace", "--out", "out", "--mode", "rtl", "--vcd", "w.vcd", "--vcd-inside", "--vcd-frames",
                   "1:2", "--vcd-blocks", "rasterizer,geometry", env=self.env)
        first, second = (frame["cycles"] for frame in self.stats()["frames"])
        vcd = Vcd(self.folder / "w.vcd")
        self.assertEqual((vcd.times[0], vcd.times[-1]), (first, first + second))
        self.assertEqual({name.split(".")[1] for name in vcd.changes if name.startswith("rtl.")}, {"u_rasterizer"})
        self.assertGreater(len(vcd.changes["rasterizer.set_up_level"]), 2)
        self.assertEqual(vcd.changes["rtl.u_rasterizer.jobs"], vcd.changes["rasterizer.set_up_level"])

        self.cosim("--rtl", "rasterizer,rop", "--vcd", "w.fst", "--vcd-inside",
                   "--vcd-cycles", f"{first}:{first + 200}")
        subprocess.run(["fst2vcd", "w.fst", "-o", "back.vcd"], cwd=self.folder, check=True)
        both = Vcd(self.folder / "back.vcd")
        self.assertEqual((both.times[0], both.times[-1]), (first, first + 200))
        self.assertEqual({name.split(".")[1] for name in both.changes if name.startswith("rtl.")},
                         {"u_rasterizer", "u_rop"})
        sent = [time for time in range(first, first + 200) if both.at("quads.rtl_new", time)]
        self.assertTrue(sent)
        for cycle in sent:
            self.assertEqual(both.at("rtl.u_rasterizer.out_o.base.quad.x", cycle), both.at("quads.model_x", cycle))
