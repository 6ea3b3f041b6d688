"""The Perfetto timeline, and the waveform's files."""
import json
import re
import subprocess

from harness import ROOT, WINDOW, OchreTest

TRACE = WINDOW + "repeat 3 as n { glClear(GL_COLOR_BUFFER_BIT); glRectf(-1, -1, 0, n / 2.0); ochreSwap() }"


def signals(vcd):
    """As GTKWave names them."""
    names = []
    for scope, variables in re.findall(r"\$scope module (\w+) \$end\s+((?:\$var .*\n)+)", vcd):
        names += [f"ochre.{scope}.{''.join(line.split()[4:-1])}" for line in variables.splitlines()]
    return names


class Timelines(OchreTest):
    def test_the_timeline_agrees_with_the_statistics(self):
        self.play(TRACE, "--timeline", "t.json", "--frames", "1:", "--set", "core.clock_mhz=100")
        events = json.loads((self.folder / "t.json").read_text())["traceEvents"]
        names = {event["tid"]: event["args"]["name"] for event in events if event["ph"] == "M"}
        frames, draws = ([e for e in events if e["ph"] == "X" and names[e["tid"]] == track]
                         for track in ("frames", "draws"))
        stats = self.stats()
        self.assertEqual([(frame["name"], round(100 * frame["dur"])) for frame in frames],
                         [(f"frame {frame['frame']}", frame["cycles"]) for frame in stats["frames"]])
        self.assertEqual([(draw["name"], draw["args"]["fragments"]) for draw in draws if draw["args"]["primitives"]],
                         [("glRectf(-1, -1, 0, 0.5)", 8 * 12), ("glRectf(-1, -1, 0, 1)", 8 * 16)])
        ends = [round(100 * time) for draw in draws for time in (draw["ts"], draw["ts"] + draw["dur"])]
        self.assertEqual(ends, sorted(ends))
        self.assertEqual(ends[-1], round(100 * (frames[-1]["ts"] + frames[-1]["dur"])))
        counters = {(names[event["pid"]], event["name"]) for event in events if event["ph"] == "C"}
        self.assertEqual(counters, {(name, part) for name, block in stats["blocks"].items()
                                    for part in ("busy", "blocked", *block["queues"])})

    def test_fst_holds_the_chosen_blocks(self):
        for name in ("w.vcd", "w.fst"):
            self.play(TRACE, "--vcd", f"waves/{name}", "--vcd-blocks", "cmdproc, rop")
        waves = self.folder / "waves"
        self.assertEqual(sorted(path.name for path in waves.iterdir()),
                         [f"w.{kind}{suffix}" for kind in ("fst", "vcd") for suffix in ("", ".gtkw", ".names")])
        vcd = (waves / "w.vcd").read_text()
        back = subprocess.run(["fst2vcd", waves / "w.fst"], capture_output=True, text=True, check=True).stdout
        self.assertEqual({name.split(".")[1] for name in signals(vcd)}, {"cmdproc", "rop"})
        self.assertEqual(signals(back), signals(vcd))
        self.assertEqual(*(re.findall(r"^#\d+$", text, re.M) for text in (back, vcd)))
        self.assertIn("needs vcd2fst", self.play(TRACE, "--vcd", "w.fst", status=2, env={"PATH": "/none"}).stderr)

    def test_the_save_file_groups_every_signal_and_names_opcodes(self):
        self.play(TRACE, "--vcd", "w.vcd")
        save = (self.folder / "w.vcd.gtkw").read_text()
        self.assertEqual(re.findall(r"^ochre\..*", save, re.M), signals((self.folder / "w.vcd").read_text()))
        self.assertEqual(re.findall(r"@800200\n-(\w+)", save), list(self.stats()["blocks"]))
        self.assertIn(f"^1 {self.folder.resolve()}/w.vcd.names\nochre.cmdproc.opcode[7:0]", save)
        self.assertIn("0F mark\n", (self.folder / "w.vcd.names").read_text())

    def test_a_waveform_limited_by_frame(self):
        self.play(TRACE, "--vcd", "w.vcd", "--vcd-frames", "1:2")
        times = [int(time) for time in re.findall(r"^#(\d+)$", (self.folder / "w.vcd").read_text(), re.M)]
        first, second, _ = (frame["cycles"] for frame in self.stats()["frames"])
        self.assertEqual((times[0], times[-1]), (first, first + second))

    def times(self):
        return [int(time) for time in re.findall(r"^#(\d+)$", (self.folder / "w.vcd").read_text(), re.M)]

    def test_the_warm_up_frame_is_left_out(self):
        self.play(TRACE, "--vcd", "w.vcd", "--frames", "2:3")
        times = self.times()
        self.assertGreater(times[0], 0)
        self.assertEqual(times[-1] - times[0], self.stats()["cycles"])

    def test_a_range_that_is_never_reached_is_an_error_that_loses_nothing(self):
        self.play(TRACE)
        first, cycles = self.stats()["frames"][0]["cycles"], self.stats()["cycles"]
        for options, cause in ((["--vcd-cycles", f"{cycles}:"], f"the run had {cycles:,} cycles and 3 frames"),
                               (["--vcd-frames", "3:4"], f"the run had {cycles:,} cycles and 3 frames"),
                               (["--vcd-frames", "1:", "--vcd-cycles", ":9"], f"frame 1 starts in cycle {first}"),
                               (["--frames", "1:", "--vcd-cycles", ":9"], f"frame 1 starts in cycle {first}"),
                               (["--vcd-frames", ":1", "--vcd-cycles", f"{first}:"], "frame 0 ends before cycle")):
            with self.subTest(options):
                (self.folder / "out/stats.json").unlink()
                self.write("w.vcd", "an earlier one")
                done = self.play(TRACE, "--vcd", "w.vcd", *options, status=2)
                self.assertRegex(done.stderr, f"{options[0]} {options[1]}.*never reached.*{cause}")
                self.assertIn("out/report.html", done.stdout)
                self.assertTrue(self.stats()["complete"])
                self.assertIn("frame-0002.png", self.frames())
                self.assertEqual((self.folder / "w.vcd").read_text(), "an earlier one")
        self.play(TRACE, "--vcd", "w.vcd", "--vcd-cycles", f"{cycles - 1}:{2 * cycles}")
        self.assertEqual(self.times(), [cycles - 1, cycles])

    def test_the_save_file_opens_on_the_whole_range(self):
        self.play(TRACE, "--vcd", "w.vcd", "--vcd-frames", "1:")
        save, times = (self.folder / "w.vcd.gtkw").read_text(), self.times()
        self.assertIn(f"[timestart] {times[0]}\n", save)
        window, tree, names = (int(re.search(rf"\[{key}\] (\d+)", save)[1])
                               for key in ("size", "sst_width", "signals_width"))
        # At zoom z, GTKWave shows 2 ** -z units in 200 pixels.
        pixels = 200 * (times[-1] - times[0]) * 2 ** float(re.search(r"^\*(\S+)", save, re.M)[1])
        self.assertTrue(0.8 < pixels / (window - tree - names) < 1, pixels)

    def test_the_page_lists_every_signal(self):
        self.play(TRACE, "--vcd", "w.vcd", "--set", "rop.early_depth=true", "--set", "memory.channels=2")
        declared = [re.sub(r"^ochre\.|\[.*", "", name) for name in signals((self.folder / "w.vcd").read_text())]
        self.assertEqual(len(declared), len(set(declared)))
        listed = set()
        for block, rows in re.findall(r"^### (\w+)\n\n((?:\|.*\n)+)", (ROOT / "docs/signals.md").read_text(), re.M):
            listed |= {f"{block}.{name}" for row in rows.splitlines()
                       for name in re.findall(r"`(\w+)`", row.split("|")[1])}
        self.assertEqual(listed, set(declared))
