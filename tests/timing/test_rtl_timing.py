#!/usr/bin/env python3
"""Runs scripts/rtl-timing on tiny chips, whose answers follow from their structure and the library's data sheet."""
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/rtl-timing"

# From osu018_stdcells.lib.
FLIP_FLOP_MM2 = 96e-6
INVERTER_MM2 = 16e-6
CLOCK_TO_SETUP_NS = (0.25, 0.45)  # 0.10 to 0.18 ns to the output at light loads, and 0.16 to 0.20 ns of setup.

# ABC sees one gate of a chain at a time, so it cannot shorten it.
CHAIN = {
    "gate": """
        module gate (input logic a_i, output logic y_o);
          assign y_o = !a_i;
        endmodule""",
    "chain": """
        module chain #(parameter int Gates = 1) (input logic a_i, output logic y_o);
          logic [Gates:0] links;
          assign links[0] = a_i;
          for (genvar i = 0; i < Gates; i++) begin : g_link
            gate u_gate (.a_i(links[i]), .y_o(links[i+1]));
          end
          assign y_o = links[Gates];
        endmodule""",
    "sender": """
        module sender #(parameter int Gates = 1) (input logic clk_i, input logic a_i, output logic y_o);
          logic sent_q;
          always_ff @(posedge clk_i) sent_q <= a_i;
          chain #(.Gates(Gates)) u_chain (.a_i(sent_q), .y_o);
        endmodule""",
    "receiver": """
        module receiver (input logic clk_i, input logic a_i, output logic taken_o);
          logic late;
          chain #(.Gates(20)) u_chain (.a_i, .y_o(late));
          always_ff @(posedge clk_i) taken_o <= late;
        endmodule""",
    "ochre_top": """
        module ochre_top #(parameter int RopQueueDepth = 20) (input logic clk_i, input logic a_i, output logic y_o);
          logic link;
          sender #(.Gates(RopQueueDepth)) u_sender (.clk_i, .a_i, .y_o(link));
          receiver u_receiver (.clk_i, .a_i(link), .taken_o(y_o));
        endmodule""",
}
# An inverter that drives one other takes 0.03 to 0.05 ns.
TWENTY_GATES_NS = (0.6, 1.0)

ARRAY = """
    module {name} (input logic clk_i, rst_ni, write_i, input logic [1:0] bytes_i,
                   input logic [3:0] write_at_i, read_at_i, input logic [15:0] data_i, output logic [15:0] data_o);
      logic [15:0] words_q[16];
      {body}
    endmodule"""
WRITE = "always_ff @(posedge clk_i) if (write_i) words_q[write_at_i] <= data_i;\n"
READ = "always_ff @(posedge clk_i) data_o <= words_q[read_at_i];\n"


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="rtl timing ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        (self.folder / "rtl/block").mkdir(parents=True)
        (self.folder / "rtl/packages.f").touch()
        self.write(ochre_top="module ochre_top (input logic clk_i); endmodule")

    def write(self, **modules):
        for name, text in modules.items():
            (self.folder / ("rtl" if name == "ochre_top" else "rtl/block") / f"{name}.sv").write_text(text + "\n")

    def run_script(self, *arguments, status=0):
        environment = {"OCHRE_RTL_DIR": str(self.folder / "rtl"), "OCHRE_CACHE_DIR": str(self.folder / "cache")}
        done = subprocess.run([SCRIPT, *arguments], env=os.environ | environment, cwd=self.folder, capture_output=True,
                              text=True, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        self.mapped = sorted(re.findall(r"^mapped (\w+)", done.stderr, re.MULTILINE))
        return done

    def measure(self, *arguments):
        self.printed = self.run_script("--json", "out.json", *arguments).stdout
        return json.loads((self.folder / "out.json").read_text())

    def assert_between(self, value, *ranges):
        low, high = map(sum, zip(*ranges))
        self.assertTrue(low <= value <= high, f"{value} is not from {low} to {high}")


class Paths(Case):
    def setUp(self):
        super().setUp()
        self.write(**CHAIN)

    def test_a_path_between_blocks_is_whole_and_counts_where_it_ends(self):
        blocks = self.measure()["blocks"]
        self.assert_between(blocks["receiver"]["delay_ns"], CLOCK_TO_SETUP_NS, TWENTY_GATES_NS, TWENTY_GATES_NS)
        self.assertLess(blocks["sender"]["delay_ns"], CLOCK_TO_SETUP_NS[1])
        path = blocks["receiver"]["paths"][0]
        self.assertEqual((path["start"], path["end"]), ("u_sender.sent_q", "u_receiver.taken_o"))
        gates = [f"{block}.u_chain.g_link[{i}].u_gate" for block in ("u_sender", "u_receiver") for i in range(20)]
        self.assertEqual([step["instance"] for step in path["steps"]], ["u_sender", *gates, "u_receiver"])
        self.assertEqual([step["signal"] for step in path["steps"]], ["sent_q", *["a_i"] * 40, "u_chain.y_o"])
        self.assertIn(f"receiver: {path['delay_ns']:.2f} ns from u_sender.sent_q to u_receiver.taken_o", self.printed)

        self.assertAlmostEqual(blocks["sender"]["area_mm2"], FLIP_FLOP_MM2 + 20 * INVERTER_MM2)
        self.assertAlmostEqual(blocks["sender"]["instances"]["u_sender"]["area_mm2"], FLIP_FLOP_MM2)
        self.assertEqual(blocks["sender"]["flip_flops"], 1)

        self.assertIn("Longer than 1 ns: receiver\n", self.run_script("--limit", "1", status=1).stderr)
        self.run_script("--limit", "3")

    def test_a_block_alone_has_registers_for_neighbors(self):
        blocks = self.measure("sender")["blocks"]
        self.assertEqual(list(blocks), ["sender"])
        self.assertNotIn("receiver", self.mapped)
        self.assert_between(blocks["sender"]["delay_ns"], CLOCK_TO_SETUP_NS, TWENTY_GATES_NS)
        self.assertEqual(blocks["sender"]["paths"][0]["end"], "u_receiver.a_i")

    def test_only_changed_logic_is_mapped_again(self):
        first = self.measure()
        self.assertEqual(self.mapped, ["chain", "gate", "ochre_top", "receiver", "sender"])
        self.write(gate="// A comment moves every line.\n" + CHAIN["gate"])
        self.assertEqual(self.measure(), first)
        self.assertEqual(self.mapped, [])

        self.write(gate=CHAIN["gate"].replace("!a_i", "a_i"))
        self.assert_between(self.measure()["blocks"]["receiver"]["delay_ns"], CLOCK_TO_SETUP_NS)
        self.assertEqual(self.mapped, ["gate"])

    def test_settings_become_parameters(self):
        ochre = self.folder / "ochre"
        ochre.write_text('#!/bin/sh\ncase "$*" in\n'
                         '  *narrow*) printf "presets\\nRTL: none; the RTL needs four pipes\\n" ;;\n'
                         '  "config --config deep --format toml") printf "format = 1\\nrop.queue_depth = 40\\n" ;;\n'
                         'esac\n')
        ochre.chmod(0o755)
        self.assertEqual(list(self.measure("chain")["modules"]), ["u_sender.u_chain"])
        modules = self.measure("chain", "--config", "deep", "--ochre", ochre)["modules"]
        self.assertEqual(self.mapped, ["chain"])
        self.assertAlmostEqual(modules["u_sender.u_chain"]["area_mm2"], 40 * INVERTER_MM2)
        self.assertAlmostEqual(modules["u_receiver.u_chain"]["area_mm2"], 20 * INVERTER_MM2)
        refused = self.run_script("--config", "narrow", "--ochre", ochre, status=2)
        self.assertIn("the RTL needs four pipes", refused.stderr)

    def test_a_loop_through_modules_is_refused(self):
        self.write(ochre_top="""
            module ochre_top (input logic clk_i, output logic y_o);
              logic back;
              gate u_there (.a_i(back), .y_o);
              gate u_back (.a_i(y_o), .y_o(back));
            endmodule""")
        self.assertRegex(self.run_script(status=2).stderr, "loop through (u_there, u_back|u_back, u_there)")

    def test_a_net_into_many_modules_is_buffered(self):
        self.write(wide="""
            module wide (input logic clk_i, a_i, output logic [255:0] y_o);
              logic a_q;
              always_ff @(posedge clk_i) a_q <= a_i;
              for (genvar i = 0; i < 256; i++) begin : g_lane
                gate u_gate (.a_i(a_q), .y_o(y_o[i]));
              end
            endmodule""")
        # A flip-flop alone would take 2 ns for these 2.4 pF.
        self.assert_between(self.measure("wide")["modules"]["wide"]["delay_ns"], (0.4, 1.0))


class Arrays(Case):
    def measure_arrays(self, **bodies):
        self.write(**{name: ARRAY.format(name=name, body=body) for name, body in bodies.items()})
        return self.measure(*bodies)["modules"]

    def test_a_registered_read_makes_a_macro_of_2_ns(self):
        modules = self.measure_arrays(
            plain=WRITE + READ,
            by_bytes=READ + "always_ff @(posedge clk_i) for (int i = 0; i < 2; i++) "
                            "if (bytes_i[i]) words_q[write_at_i][8*i+:8] <= data_i[8*i+:8];",
            rom=READ + "initial for (int i = 0; i < 16; i++) words_q[i] = 16'(i * 40503);")
        for name, module in modules.items():
            with self.subTest(name):
                self.assertEqual((module["delay_ns"], module["flip_flops"], module["ram_bits"]), (2.0, 0, 256))
                self.assertLess(module["area_mm2"], 10 * INVERTER_MM2)
                self.assertRegex(module["paths"][0]["start"], r"^words_q:read_data\[\d+\]$")
                self.assertEqual(module["instances"][name]["rams"], [
                    {"name": "words_q", "words": 16, "width": 16, "read_ports": 1, "write_ports": int(name != "rom")}])

    def test_what_a_macro_lacks_is_built_behind_it(self):
        modules = self.measure_arrays(
            bypassed=WRITE + "always_ff @(posedge clk_i) "
                             "data_o <= write_i && write_at_i == read_at_i ? data_i : words_q[read_at_i];",
            cleared=WRITE + "always_ff @(posedge clk_i) data_o <= rst_ni ? words_q[read_at_i] : '0;")
        for name, flip_flops in (("bypassed", 16 + 1), ("cleared", 1)):
            with self.subTest(name):
                self.assertEqual((modules[name]["flip_flops"], modules[name]["ram_bits"]), (flip_flops, 256))
                self.assert_between(modules[name]["delay_ns"], (2.03, 2.4))

    def test_any_other_array_is_logic(self):
        modules = self.measure_arrays(
            in_cycle=WRITE + "assign data_o = words_q[read_at_i];",
            queue=WRITE + "logic [3:0] head_q; always_ff @(posedge clk_i) head_q <= read_at_i; "
                          "assign data_o = words_q[head_q];",
            two_writers=READ + "always_ff @(posedge clk_i) begin if (write_i) words_q[write_at_i] <= data_i; "
                               "if (rst_ni) words_q[read_at_i] <= ~data_i; end")
        for name, flip_flops in (("in_cycle", 256), ("queue", 256 + 4), ("two_writers", 256 + 16)):
            with self.subTest(name):
                self.assertEqual((modules[name]["flip_flops"], modules[name]["ram_bits"]), (flip_flops, 0))
                self.assertGreater(modules[name]["area_mm2"], flip_flops * FLIP_FLOP_MM2)
                self.assert_between(modules[name]["delay_ns"], (0.5, 1.8))

    def test_a_path_into_a_macro_is_timed(self):
        self.write(gate=CHAIN["gate"], chain=CHAIN["chain"].replace("Gates = 1", "Gates = 80"))
        late = self.measure_arrays(late=READ + "logic late; chain u_chain (.a_i(write_i), .y_o(late));\n" +
                                   WRITE.replace("write_i", "late"))["late"]
        self.assertEqual((late["paths"][0]["start"], late["paths"][0]["end"]), ("write_i", "words_q:write_enable[0]"))
        self.assert_between(late["delay_ns"], *[TWENTY_GATES_NS] * 4, (0.15, 0.4))


class Language(Case):
    def test_lanes_structs_and_enums_are_read_and_keep_their_names(self):
        (self.folder / "rtl/packages.f").write_text("block/types.sv\n")
        self.write(types="""
            package types;
              typedef enum logic {Idle, Busy} state_e;
              typedef struct packed { logic [7:0] red; logic odd; } lane_t;
              typedef struct packed { state_e state; lane_t first; lane_t [1:0] lanes; } stage_t;
              function automatic lane_t lane_of(logic [7:0] red);
                return '{red: red, odd: 1'b0};
              endfunction
            endpackage""", staged="""
            module staged import types::*; (input logic clk_i, input logic [2:0][7:0] reds_i, output stage_t stage_o);
              stage_t stage_d, stage_q;
              always_comb begin
                stage_d = '{state: state_e'(reds_i[0][0]), first: lane_of(reds_i[2]), default: '0};
                foreach (stage_d.lanes[i]) stage_d.lanes[i] = lane_of(reds_i[i]);
                stage_d.first.odd = ^reds_i[1:0];
                stage_d.lanes[1].odd = ^reds_i;
              end
              always_ff @(posedge clk_i) stage_q <= stage_d;
              assign stage_o = stage_q;
            endmodule""")
        paths = self.measure("staged", "--paths", "2")["modules"]["staged"]["paths"]
        self.assertEqual({path["end"] for path in paths}, {"stage_q.first.odd", "stage_q.lanes[1].odd"})

    def test_what_cannot_be_timed_is_refused_by_name(self):
        large = "logic [31:0] words_q[16384]; always_ff @(posedge clk_i) begin words_q[at_i] <= {32{a_i}}; "
        for body, options, message in (
                ("always_latch if (a_i) y_o = b_i;", ["--check"], "bad: y_o is a latch"),
                ("always_comb if (a_i) y_o = b_i;", ["--check"], r"(?s)bad cannot be synthesized.*logic loop.*y_o"),
                ("always_ff @(negedge clk_i) y_o <= a_i;", ["--check"], "bad: y_o is changed by something other than"),
                ("always_ff @(posedge clk_i or posedge b_i) if (b_i) y_o <= 0; else y_o <= a_i;", ["--check"],
                 "bad: y_o is changed by something other than"),
                ("logic [1:0] words_q[4]; always_ff @(negedge clk_i) words_q[at_i] <= {a_i, b_i}; "
                 "assign y_o = ^words_q[~at_i];", ["--check"], "bad: words_q is changed by something other than"),
                ("always_ff @(posedge b_i) y_o <= a_i;", [], "bad: the clock of y_o is not the port clk_i"),
                ("assign y_o = a_i ^ y_o;", ["--check"], "logic loop"),
                ("assign y_o = c_i;", ["--check"], r"bad\.sv:2:\d+: error: use of undeclared identifier 'c_i'"),
                (large + "end assign y_o = ^words_q[~at_i];", ["--check"],
                 "words_q is read within the cycle, so it is no RAM; it has 524,288 bits"),
                (large + "words_q[~at_i] <= {32{b_i}}; y_o <= ^words_q[at_i]; end", ["--check"],
                 "words_q has 2 write ports")):
            with self.subTest(body):
                self.write(bad="module bad (input logic clk_i, a_i, b_i, input logic [13:0] at_i, output logic y_o);\n"
                               f"{body}\nendmodule")
                self.assertRegex(self.run_script("bad", *options, status=2).stderr, message)

    def test_an_unknown_name_is_refused_with_the_blocks(self):
        self.write(**CHAIN)
        self.assertIn("no block, module or instance named rop; the blocks are receiver, sender",
                      self.run_script("rop", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
