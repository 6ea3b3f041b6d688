"""Config files, presets, --set and `ochre config`."""
import tomllib

from harness import ROOT, OchreTest


class Config(OchreTest):
    def resolved(self, *arguments):
        return tomllib.loads(self.ochre("config", "--format", "toml", *arguments).stdout)

    def test_later_sources_win(self):
        self.write("chips/base.toml", 'extends = "default"\n[texture]\ncache_kib = 2\nmax_misses = 3\ncache_ways = 1')
        self.write("chips/my chip.toml", 'extends = "base.toml"\ntexture.max_misses = 5\ntexture.cache_ways = 2')
        config = self.resolved("--config", "chips/my chip.toml", "--set", "texture.cache_ways = 0x4", "--set",
                               "display.vsync=true")
        self.assertEqual([config["texture"][key] for key in ("cache_kib", "max_misses", "cache_ways")], [2, 5, 4])
        self.assertIs(config["display"]["vsync"], True)

    def test_every_preset_loads_from_anywhere_and_survives_a_round_trip(self):
        for preset in (ROOT / "configs").glob("*.toml"):
            self.write("copy.toml", self.ochre("config", "--config", preset.stem, "--format", "toml").stdout)
            self.assertEqual(self.resolved("--config", "copy.toml"), self.resolved("--config", preset))
            self.assertIn(f"\n  {preset.stem} ", self.ochre("config").stdout)

    def test_files_as_people_save_them(self):
        text = "# café\r\n[core]\r\n\tclock_mhz\t= 123;\r\n"
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"):
            config = self.resolved("--config", self.write("chip.toml", text.encode(encoding)))
            self.assertEqual(config["core"]["clock_mhz"], 123)

    def test_bad_files(self):
        for text, message in (
            ("[texture]\n\ncache_kb = 4",
             "c.toml:3: unknown setting 'texture.cache_kb'; did you mean texture.cache_kib?"),
            ("pixel_pipes = 2", "did you mean core.pixel_pipes?"),
            ("texture.cache_kib = 3", "c.toml:1: texture.cache_kib cannot be 3; it takes 1 to 4096, a power of two"),
            ("core.clock_mhz = -1", "cannot be -1"),
            ("core.clock_mhz = 4294967297", "cannot be 4294967297"),
            ("core.clock_mhz = 1.5", "cannot be 1.5"),
            ("core.clock_mhz = true", "cannot be true"),
            ("display.vsync = 'yes'", "it takes true or false"),
            ("\n[core", "c.toml:2: "),
            ("core.clock_mhz = '200'", "cannot be the text '200'"),
            ("", "c.toml: the file is empty"),
            ("extends = ''", "c.toml:1: the name of a preset or file is empty"),
            ("format = 2", "reads format 1 only, not 2"),
            ("format = '1'", "reads format 1 only, not the text '1'"),
            ("extends = 'defualt'", "did you mean default?"),
            ("extends = 'c.toml'", "in a circle"),
            ("texture.cache_kib = 1\ntexture.cache_ways = 16", "config c.toml: texture.cache_"),
        ):
            with self.subTest(text):
                self.assertIn(message, self.ochre("config", "--config", self.write("c.toml", text), status=2).stderr)

    def test_bad_assignments(self):
        for assignment, message in (("core.clock_mhz", "expected KEY=VALUE"),
                                    ("core.clock_mhz=fast", "cannot be 'fast'")):
            self.assertIn(message, self.ochre("config", "--set", assignment, status=2).stderr)

    def test_the_manual_is_current(self):
        self.assertEqual(self.ochre("config", "--format", "markdown").stdout, (ROOT / "docs/settings.md").read_text(),
                         "run: build/bin/ochre config --format markdown > docs/settings.md")
