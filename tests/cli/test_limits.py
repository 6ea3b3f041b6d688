"""What is over a limit is refused, and no number harms the chip."""
from harness import GREEN, WINDOW, OchreTest

# Each draw takes the odd number x in every place where a number goes, one place at a time.
ODD_NUMBERS = WINDOW + """
glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, 0, GL_RGB, GL_FLOAT, {repeat 4 {NAN, INFINITY, -1e38}})
glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
repeat 7 as i {
    let x = i == 0 ? NAN : i == 1 ? INFINITY : i == 2 ? -INFINITY : i == 3 ? 3e38 : i == 4 ? -3e9 : i == 5 ? 1e-42 : 1e6
    repeat 14 as p {
        glPushAttrib(GL_ALL_ATTRIB_BITS); glPushMatrix()
        glEnable(GL_DEPTH_TEST); glDepthFunc(GL_ALWAYS); glEnable(GL_TEXTURE_2D)
        glEnable(GL_FOG); glEnable(GL_LINE_STIPPLE)
        repeat p == 7 { glScalef(x, x, 1); glRotatef(x, x, 1, 0) }
        repeat p == 8 { glPointSize(fabs(x)); glLineWidth(fabs(x)); glPixelZoom(x, x) }
        repeat p == 9 { glEnable(GL_POLYGON_OFFSET_FILL); glPolygonOffset(x, x); glDepthRange(x, -x) }
        repeat p == 10 { glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); glNormal3f(x, x, 1) }
        repeat p == 10 { glLightfv(GL_LIGHT0, GL_POSITION, {x, 1, 1, 1}) }
        repeat p == 11 { glEnable(GL_CLIP_PLANE0); glClipPlane(GL_CLIP_PLANE0, {x, 1, 0, 0}) }
        repeat p == 11 { glFogf(GL_FOG_DENSITY, fabs(x)) }
        repeat p == 12 { glViewport(-2000000000, 2000000000, 16, 16) }
        repeat 10 as mode {
            glBegin(mode)
            glVertex2f(-1, -1); glVertex2f(1, -1)
            glColor4f(p == 4 ? x : 1, 1, 1, p == 4 ? x : 1); glTexCoord4f(p == 5 ? x : 1, 1, 0, p == 6 ? x : 1)
            glVertex4f(p == 0 || p == 13 ? x : 0.5, p == 1 || p == 13 ? x : 0.5, p == 2 ? x : 0,
                       p == 3 || p == 13 ? x : 1)
            glVertex2f(-1, 1)
            glEnd()
        }
        glRasterPos2f(p == 0 ? x : 0, 0); glBitmap(1, 1, x, 0, p == 1 ? x : 0, 0, {128, 0, 0, 0})
        glDrawPixels(1, 1, GL_RGB, GL_FLOAT, {x, x, x})
        glPopMatrix(); glPopAttrib()
    }
    ochreSwap()
}
glColor3f(0, 1, 0); glRectf(-1, -1, 1, 1); ochreSwap()
"""


class Limits(OchreTest):
    def test_nan_infinite_and_huge_numbers_are_harmless(self):
        self.play(ODD_NUMBERS, "--mode", "functional")
        functional = self.frames()
        self.play(ODD_NUMBERS)
        self.assertTrue(self.frames() == functional, "the modes differ")
        self.assertEqual(self.colors(7), {GREEN})
        self.assertLess(self.stats()["cycles"], 5_000_000)

    def test_a_huge_triangle_still_covers_the_window(self):
        self.play(WINDOW + "glColor3f(0, 1, 0); glRectf(-1e6, -1e6, 1e6, 1e6)")
        self.assertEqual(self.colors(), {GREEN})

    def test_windows(self):
        self.assertRegex(self.play("ochreWindow(4097, 1, GL_RGBA8, GL_NONE)", status=2).stderr, "trace:1: .*4,?096")
        done = self.play("ochreWindow(4096, 4096, GL_RGBA8, GL_NONE); ochreSwap()", "--set", "memory.size_mib=2",
                         status=2)
        self.assertRegex(done.stderr, "trace:1: .*memory")

    def test_textures_get_gl_errors(self):
        image = "glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, {0}, {0}, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL)\n"
        self.play(WINDOW + image.format(4096) + image.format(2048), "--set", "memory.size_mib=2")
        self.assertEqual(self.stats()["gl_errors"],
                         {"glTexImage2D: GL_INVALID_VALUE": 1, "glTexImage2D: GL_OUT_OF_MEMORY": 1})
