"""Primitives beyond the rasterizer's formats are counted."""
from harness import OchreTest

TEXTURE = """glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, {255, 255, 255, 255})
glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
glEnable(GL_TEXTURE_2D)
"""


def triangle(s=0, q=1, z=0):
    """The first vertex has texture coordinates (0, 0, 0, 1) and z = 0.5."""
    return f"""glBegin(GL_TRIANGLES)
glTexCoord4f(0, 0, 0, 1); glVertex3f(0, 0, 0.5)
glTexCoord4f({s}, 0, 0, {q}); glVertex3f(0.1, 0, {z}); glVertex3f(0, 0.1, {z})
glEnd()
"""


class Distorted(OchreTest):
    def test_each_limit_is_counted_in_each_mode(self):
        trace = (TEXTURE + triangle(s=1e13) + triangle(s=1e6, q=2) + "ochreSwap()\n"
                 + "glEnable(GL_FOG)\n" + triangle(z=-0.5) + "ochreSwap()\n")
        for mode in ("functional", "timed"):
            done = self.play(trace, "--mode", mode, "--no-images", "--no-report")
            self.assertRegex(done.stdout, r"distorted +3 primitives .*limits\.md")
            self.assertEqual([frame["distorted"] for frame in self.stats()["frames"]], [2, 1])
            self.assertEqual(self.stats()["distorted"], 3)

    def test_what_fits_is_not(self):
        trace = TEXTURE + triangle(s=1e12, z=-0.5) + triangle(s=5e5, q=2) + "glEnable(GL_FOG)\n" + triangle()
        self.assertNotIn("distorted", self.play(trace, "--mode", "functional", "--no-images").stdout)
        self.assertEqual(self.stats()["distorted"], 0)
