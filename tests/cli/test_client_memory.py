"""No trace can make the driver read past its data, and data lasts as long as the driver may read it."""
from harness import BLUE, GREEN, RED, WHITE, WINDOW, OchreTest

SQUARE = "{-1, -1, 1, -1, 1, 1, -1, 1}"
ARRAY = f"{WINDOW}glEnableClientState(GL_VERTEX_ARRAY)\nglVertexPointer(2, GL_FLOAT, 0, {SQUARE})\n"


class ClientMemory(OchreTest):
    def test_each_kind_of_pointer_takes_exactly_what_its_call_reads(self):
        for call, count in (
            ("glLoadMatrixd(DATA)", 16),
            ("glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, DATA)", 3),
            ("glDeleteTextures(20, DATA)", 20),
            ("glCallLists(2, GL_3_BYTES, DATA)", 6),
            ("glPolygonStipple(DATA)", 128),
            ("glMap1f(GL_MAP1_VERTEX_3, 0, 1, 4, 3, DATA)", 11),
            ("glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, DATA)", 14),
            ("glColorTableEXT(GL_TEXTURE_2D, GL_RGB8, 4, GL_RGB, GL_SHORT, DATA)", 12),
            ("glPixelStorei(GL_UNPACK_SKIP_ROWS, 2); glPixelStorei(GL_UNPACK_SKIP_ROWS, -1);"
             "glTexImage2D(GL_TEXTURE_2D, 0, 1, 4, 1, 0, GL_LUMINANCE, GL_BYTE, DATA)", 12),
        ):
            with self.subTest(call):
                self.play(WINDOW + call.replace("DATA", f"{{repeat {count} {{0}}}}"))
                self.refuses(WINDOW + call.replace("DATA", f"{{repeat {count - 1} {{0}}}}"),
                             f"has {count - 1} numbers, but the call reads {count}")

    def test_draws_stay_inside_every_enabled_array(self):
        for draw, message in (
            ("glDrawArrays(GL_POINTS, 1, 4)", "trace:4: glDrawArrays reads element 4 of the vertex array, which has 4"),
            ("glDrawArrays(GL_POINTS, 0x7FFFFFFF, 0x7FFFFFFF)", "reads element 4294967293"),
            ("glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, {0, 4})", "reads element 4"),
            ("glDrawElements(GL_POINTS, 3, GL_UNSIGNED_INT, {0, 1})", "'indices' has 2 numbers"),
            ("glDrawRangeElements(GL_POINTS, 0, 1, 1, GL_UNSIGNED_BYTE, {9})", "reads element 9"),
            ("glBegin(GL_POINTS); glArrayElement(4)", "reads element 4"),
            ("glInterleavedArrays(GL_T2F_V3F, 0, {repeat 9 {0}}); glArrayElement(1)", "array, which has 1"),
            ("glClientActiveTexture(GL_TEXTURE1); glTexCoordPointer(2, GL_SHORT, 8, {0, 0, 0, 0, 0});"
             "glEnableClientState(GL_TEXTURE_COORD_ARRAY); glClientActiveTexture(GL_TEXTURE0); glArrayElement(1)",
             "texture coordinate array, which has 1"),
        ):
            with self.subTest(draw):
                self.refuses(ARRAY + draw, message)

    def test_every_way_of_enabling_an_array_is_followed(self):
        short = ARRAY + "glColorPointer(3, GL_FLOAT, 0, {1, 1, 1})\n"
        on, off = "glEnable(GL_COLOR_ARRAY)", "glDisable(GL_COLOR_ARRAY)"
        in_list = f"glNewList(1, GL_COMPILE); {on}; glEndList()"
        push, pop = "glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)", "glPopClientAttrib()"
        draw = "\nglDrawArrays(GL_QUADS, 0, 4)"
        for calls in (on, f"{in_list}; glCallList(1)", f"{on}; {push}; {off}; {pop}",
                      f"{on}; glBegin(GL_POINTS); {off}; glEnd()", f"{on}; glNewList(1, GL_COMPILE)"):
            with self.subTest(calls):
                self.refuses(short + calls + draw, "reads element 3 of the color array, which has 1")
        for calls in (f"glEnableClientState(GL_COLOR_ARRAY); {off}", in_list, f"{push}; {on}; {pop}",
                      f"{on}; glInterleavedArrays(GL_V2F, 0, {SQUARE})",
                      f"{on}; {ARRAY}"):
            with self.subTest(calls):
                self.play(short + calls + draw)
                self.assertEqual(self.colors(), {WHITE})

    def test_a_draw_that_reads_nothing_is_not_refused(self):
        self.play(ARRAY + "glDrawArrays(GL_POINTS, -1, 2); glDrawElements(99, 1, GL_UNSIGNED_BYTE, {9})\n"
                  "glMap1f(GL_MAP1_VERTEX_3, 0, 1, 2, 4, {}); glBitmap(8, 8, 0, 0, 1, 0, NULL)\n"
                  "glDisable(GL_VERTEX_ARRAY); glDrawArrays(GL_POINTS, 0, 99)")
        self.assertEqual((self.stats()["unsupported_calls"], self.stats()["gl_errors"]), ({}, {
            "glDrawArrays: GL_INVALID_VALUE": 1, "glDrawElements: GL_INVALID_ENUM": 1, "glMap1f: GL_INVALID_VALUE": 1}))

    def test_results_may_be_large_but_have_a_limit(self):
        self.play(WINDOW + "glReadPixels(0, 0, 10000, 10000, GL_RGBA, GL_BYTE, NULL); glSelectBuffer(1 << 27, NULL)")
        self.assertEqual(self.stats()["gl_errors"], {})
        self.refuses(WINDOW + "glPixelStorei(GL_PACK_SKIP_ROWS, 1 << 30)\n"
                     "glReadPixels(0, 0, 100, 1, GL_RGBA, GL_BYTE, NULL)", "over the limit of 64 GiB")

    def test_an_array_outlives_a_rejected_pointer_and_the_attribute_stack(self):
        other = "glVertexPointer(SIZE, GL_FLOAT, 0, {repeat 8 {0}})\n"
        draw = "glDrawArrays(GL_QUADS, 0, 4); ochreSwap()\n"
        self.play(ARRAY + "glColor3f(1, 0, 0)\n" + other.replace("SIZE", "9") * 3 + draw +
                  "glColor3f(0, 1, 0); glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)\n" +
                  other.replace("SIZE", "2") * 3 + "glPopClientAttrib()\n" + draw +
                  "glColor3f(0, 0, 1); glDrawRangeElementsEXT(GL_QUADS, 0, 9999, 4, GL_UNSIGNED_BYTE, {0, 1, 2, 3})\n"
                  "ochreSwap()")
        self.assertEqual([self.colors(frame) for frame in range(3)], [{RED}, {GREEN}, {BLUE}])
        self.assertEqual(self.stats()["gl_errors"], {"glVertexPointer: GL_INVALID_VALUE": 3})
