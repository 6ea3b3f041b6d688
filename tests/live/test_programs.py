"""Debian's programs run live, and the X server's screen shows what the chip drew."""
from live_harness import HERE, LiveTest, wait_until
from PIL import ImageGrab


def share_of(image, is_wanted):
    colors = image.getcolors(image.width * image.height)
    return sum(count for count, color in colors if is_wanted(*color)) / (image.width * image.height)


class Programs(LiveTest):
    def run_until(self, command, screen, looks_right):
        """Returns what the program printed."""
        environment = self.start_x(screen + "x24")
        ochre = self.start("exec", "--", *command, env=environment)

        def done():
            self.assertIsNone(ochre.poll(), "the program ended early")
            return looks_right(ImageGrab.grab(xdisplay=environment["DISPLAY"]))

        wait_until(done, f"the picture of {command[0]}", 200)
        ochre.terminate()
        output, summary = ochre.communicate(timeout=60)
        self.assertRegex(summary, r"cycles +[1-9]")
        self.assertNotIn("unsupported", summary)
        return output

    def test_glxgears(self):
        def three_gears(image):
            return all(share_of(image, lambda *rgb: rgb[i] > max(100, 2 * sorted(rgb)[1])) > 0.02 for i in range(3))

        self.run_until(["glxgears"], "300x300", three_gears)

    def test_gltron(self):
        def yellow_cycle_on_purple(image):
            return (share_of(image, lambda r, g, b: min(r, g) > b + 80) > 0.02
                    and share_of(image, lambda r, g, b: b > r > g + 10) > 0.1)

        self.run_until(["/usr/games/gltron"], "800x600", yellow_cycle_on_purple)

    def test_billard_gl(self):
        self.run_until(["/usr/games/billard-gl"], "640x480",
                       lambda image: share_of(image, lambda r, g, b: g > r + 10 and g > b + 10) > 0.1)

    def test_gambas(self):
        def square(image):
            return image.getpixel((100, 100)) == (255, 128, 0) and image.getpixel((20, 20)) == (0, 0, 255)

        output = self.run_until(["gbs3", HERE / "current_color.gbs"], "200x200", square)
        red, green, blue, alpha = map(float, output.split("color ")[1].split()[:4])
        self.assertEqual((red, green, alpha), (1, 0.5, 1))
        self.assertAlmostEqual(blue * (2**32 - 1), 1, places=2)  # The integer 0 is not 0.0.
