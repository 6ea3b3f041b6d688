"""The HTML pages, in Chromium."""
import os
import shutil

from harness import ROOT, WINDOW, OchreTest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

HOSTILE = "<img src=x onerror=document.title=1><!--<script>\"'&amp;\\.gl"
SCENE = WINDOW + """glOrtho(0, 16, 0, 16, -1, 1)
glTexImage2D(GL_TEXTURE_2D, 0, GL_COLOR_INDEX8_EXT, 1, 1, 0, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, {1})
glColorTableEXT(GL_TEXTURE_2D, GL_RGB8, 2, GL_RGB, GL_UNSIGNED_BYTE, {10, 20, 30, 40, 50, 60})
glEnable(GL_TEXTURE_2D); glEnableClientState(GL_VERTEX_ARRAY); glVertexPointer(2, GL_INT, 0, {0,0, 8,0, 8,8, 0,8})
repeat FRAMES {
glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
glRecti(0, 0, 16, 12)
glDrawArrays(GL_QUADS, 0, 4)
ochreSwap() }"""
PIXELS = """const canvas = new OffscreenCanvas(16, 16).getContext("2d", {willReadFrequently: true});
canvas.drawImage(arguments[0], 0, 0);
return arguments[1].map(([x, y]) => [...canvas.getImageData(x, y, 1, 1).data].slice(0, 3));"""

LONG_CALL = ("glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)\n"
             "glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE12_ALPHA12, 1, 1, 0, GL_LUMINANCE_ALPHA, GL_UNSIGNED_SHORT, "
             "{1, 2})\nochreSwap()\n")
# What makes a page hard to read: sideways scrolling, and text that is tiny, cut off or on top of other text.
FLAWS = """document.querySelectorAll("details").forEach((details) => { details.open = true; });
const root = document.documentElement;
const flaws = root.scrollWidth > root.clientWidth ? ["the page scrolls sideways"] : [];
for (const drawing of document.querySelectorAll("svg")) {
  const edge = drawing.getBoundingClientRect();
  const texts = [...drawing.querySelectorAll("text")].map((node) => [node, node.getBoundingClientRect()]);
  texts.forEach(([node, box], i) => {
    const size = parseFloat(getComputedStyle(node).fontSize) * node.getScreenCTM().a;
    const meets = ([, b]) => box.left < b.right && b.left < box.right && Math.abs(box.top - b.top) < size / 2;
    if (size < 11) flaws.push(`tiny: ${node.textContent}`);
    if (box.left < edge.left - 1 || box.right > edge.right + 1) flaws.push(`cut off: ${node.textContent}`);
    if (texts.slice(0, i).some(meets)) flaws.push(`overlaps: ${node.textContent}`);
  });
}
for (const box of document.querySelectorAll(":is(.scroll, .sideways):not(#points *)")) {
  if (box.scrollWidth > box.clientWidth) flaws.push(`columns out of view: ${box.querySelector("tr").textContent}`);
}
return flaws;"""


class Pages(OchreTest):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                     "disable-component-update", "disable-sync", "disable-dev-shm-usage",
                     *(["no-sandbox"] if os.geteuid() == 0 else [])):
            options.add_argument(f"--{flag}")
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def open(self, page):
        """From a copy, away from the files beside it. The page's policy makes any fetch an error in the log."""
        self.browser.get(shutil.copy(self.folder / page, self.folder / "alone.html").as_uri())
        self.assertEqual(self.browser.get_log("browser"), [])

    def set_width(self, width):
        """Of the page: a window cannot be as narrow as a phone."""
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                     {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False})
        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
        self.browser.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")

    def assert_readable(self, page):
        self.set_width(500)
        self.open(page)
        self.assertTrue(self.find("svg text"))
        for width in (500, 860, 1280, 500):
            self.set_width(width)
            self.assertEqual(self.browser.execute_script(FLAWS), [], f"{page} at {width} px")

    def find(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((node) => node.textContent)", selector)

    def run_scene(self, frames, *arguments, name="scene.gl", out="out"):
        self.ochre("run", self.write(name, SCENE.replace("FRAMES", str(frames))), "--out", out, *arguments)

    def test_report(self):
        self.run_scene(2, name=HOSTILE)
        self.open("out/report.html")
        stats = self.stats()
        self.assertEqual((self.texts("h1"), self.browser.title), ([HOSTILE], f"{HOSTILE} - ochre"))
        self.assertIn(f"The bottleneck is {stats['bottleneck']}", self.texts(".verdict")[0])
        for name, block in stats["blocks"].items():
            self.assertIn(f"blocked: {block['blocked']:,} cycles", self.texts(f"[data-block={name}] title"))
        self.assertEqual(len(self.find("#use polygon")), 2 * len(stats["blocks"]))

        self.assertEqual(self.texts("#time tbody td")[-2], f"{int(stats['cycles'] / 2 + 0.5):,}")
        self.assertIn(f"{stats['cost']['area_mm2']:.2f}", self.texts("#cost td"))

        frame, overdraw, _ = self.find("#frame img")
        self.assertEqual(self.browser.execute_script(PIXELS, frame, [[0, 0], [0, 15]]), [[0, 0, 0], [40, 50, 60]])
        none, once, twice = map(sum, self.browser.execute_script(PIXELS, overdraw, [[0, 0], [15, 15], [0, 15]]))
        self.assertTrue(none < once < twice)
        self.assertIn("1.00 on average", self.texts("#frame figcaption")[1])  # 192 + 64 fragments on 256 pixels
        self.assertEqual(self.browser.execute_script(PIXELS, self.find("#frame canvas")[0], [[0, 0]]), [[10, 20, 30]])
        self.find(".strip button")[0].click()
        self.assertEqual(self.texts("#frame figcaption")[0], "Frame 0")

    def test_draws_are_named_and_sorted(self):
        self.run_scene(3, "--frames", "2:")
        self.open("out/report.html")
        by_fragments = self.find("#draws th button")[self.texts("#draws th").index("fragments")]
        by_fragments.click()
        self.assertEqual(self.texts("#draws td:nth-child(7)"), ["192", "64", "0", "0"])
        self.assertEqual(self.texts("#draws td:nth-child(3)")[:2], ["line 8", "line 9"])
        calls = self.texts("#draws td:nth-child(4)")
        self.assertEqual(calls[:2] + sorted(calls[2:]), ["glRecti(0, 0, 16, 12)", "glDrawArrays(GL_QUADS, 0, 4)",
                         "glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)", "ochreSwap()"])
        by_fragments.click()
        self.assertEqual(self.texts("#draws td:nth-child(7)"), ["0", "0", "64", "192"])

    def test_the_report_of_a_long_run_stays_small(self):
        self.run_scene(1000)
        self.open("out/report.html")
        self.assertEqual(self.texts(".strip button"), [f"frame {frame}" for frame in range(0, 1000, 128)])
        self.assertEqual(len(self.find("#draws tbody tr")), 500)
        self.assertLess(self.browser.execute_script("return document.querySelectorAll('*').length"), 10000)
        self.assertLess((self.folder / "out/report.html").stat().st_size, 200_000)

    def test_reports_without_time_or_images(self):
        for option, sections in (("--mode=functional", 2), ("--no-images", 8)):
            self.run_scene(1, option)
            self.open("out/report.html")
            self.assertEqual((len(self.find("section")), len(self.find("#frame img"))), (sections, int(sections == 2)))

    def test_pages_are_readable_at_any_width(self):
        name = self.write("a_trace_with_a_long_name_" * 6 + ".gl", SCENE.replace("FRAMES", "3") + "\n" + LONG_CALL)
        self.ochre("run", name, "--out", "out")
        self.assert_readable("out/report.html")
        self.assertGreater(max(map(len, self.texts("#draws td"))), 70)

        self.run_scene(1, "--config", "voodoo1", out="other")
        self.ochre("compare", "out", "other")
        self.assert_readable("ochre-out/compare.html")

        clocks = ",".join(map(str, range(1000, 1012)))
        self.ochre("sweep", name, "--vary", f"core.clock_mhz={clocks}", "--vary", "texture.cache_kib=2,256")
        self.assert_readable("ochre-out/sweep/sweep.html")

    def test_advice(self):
        self.ochre("advise", self.write(HOSTILE, SCENE.replace("FRAMES", "2")), "--area-mm2", 40, "--chips", 30,
                   "--out", "out")
        self.assert_readable("out/advice.html")
        self.assertEqual(self.texts("h1"), [f"Advice for {HOSTILE}"])
        self.assertIn("best", self.texts("#front text"))
        self.assertGreater(len(self.find("#front circle")), 20)

    def test_compare_tells_of_another_chip(self):
        self.run_scene(1)
        self.ochre("compare", ROOT / "tests/release/0.1/recorded/scene", "out")
        self.open("ochre-out/compare.html")
        self.assertIn("the simulated chip changed", self.texts(".warning")[0])

    def test_compare(self):
        self.run_scene(1, out=HOSTILE)
        self.run_scene(1, "--set", "rop.max_misses=1")
        self.ochre("compare", HOSTILE, "out")
        self.open("ochre-out/compare.html")
        self.assertEqual(self.texts("h1"), [f"A: {HOSTILE}, B: out"])
        self.assertEqual(self.texts("#changes-0 td")[0::2], ["rop.max_misses", "1"])
        self.assertEqual([image.get_property("naturalWidth") for image in self.find("#pixels img")], [16] * 3)

    def test_sweep(self):
        self.ochre("sweep", self.write(HOSTILE, SCENE.replace("FRAMES", "1")), "--vary", "texture.cache_kib=4,8,16",
                   "--vary", "core.clock_mhz=100,200", "--vary", "rop.fast_clear=false,true", "--out", "out")
        self.open("out/sweep.html")
        self.assertEqual((self.texts("#cost .legend"), len(self.find("#cost circle"))), ([HOSTILE], 2 * 12))
        self.assertEqual((len(self.find("#settings svg")), len(self.find("#settings circle"))), (2, 6))
        Select(self.find("select")[0]).select_by_visible_text("core.clock_mhz")
        self.assertEqual(self.texts("h3"), [f"texture.cache_kib = {size}" for size in (4, 8, 16)])
