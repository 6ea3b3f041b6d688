"""A GL error names the call that was typed, and where it first happened."""
from apitrace_writer import Writer
from harness import WINDOW, OchreTest


class GlErrors(OchreTest):
    def lines(self, trace):
        self.play(WINDOW + trace, "--mode", "functional")
        return {name: place["line"] for name, place in self.stats()["gl_error_places"].items()}

    def test_the_first_place_is_in_every_output(self):
        done = self.play(WINDOW + "glFlush()\nglBegin(GL_LINE)\nglBegin(GL_FILL)")
        name = "glBegin: GL_INVALID_ENUM"
        self.assertIn(f"{name} (2 calls), first at line 3", done.stdout)
        self.assertEqual((self.stats()["gl_errors"], self.stats()["gl_error_places"]),
                         ({name: 2}, {name: {"call": 2, "line": 3}}))
        self.assertIn("first at line 3", (self.folder / "out/report.html").read_text())

    def test_a_recorded_trace_gives_the_number_of_the_call(self):
        trace = Writer()
        trace.call("glFlush")
        trace.call("glPopMatrix")
        self.assertIn("GL_STACK_UNDERFLOW (1 call), first at call 1", self.play(trace.file()).stdout)
        self.assertEqual(self.stats()["gl_error_places"], {"glPopMatrix: GL_STACK_UNDERFLOW": {"call": 1}})

    def test_the_name_is_the_one_that_was_typed_even_in_a_list(self):
        calls = "gluPerspective(60, 1, 0, 10)\nglActiveTexture(0)\nglBegin(99)\n"
        for trace in ("\n" + calls, f"glNewList(1, GL_COMPILE)\n{calls}glEndList()\nglCallList(1)"):
            self.assertEqual(self.lines(trace), {"gluPerspective: GL_INVALID_VALUE": 3,
                                                 "glActiveTexture: GL_INVALID_ENUM": 4, "glBegin: GL_INVALID_ENUM": 5})

    def test_what_is_never_ended_is_reported_once(self):
        for trace in ("\nglBegin(GL_POINTS)", "\nglBegin(GL_POINTS)\nochreSwap(); ochreSwap()",
                      "glNewList(1, GL_COMPILE)\nglBegin(GL_POINTS)\nglEndList(); glCallList(1)"):
            self.assertEqual(self.lines(trace), {"glBegin: no glEnd": 3})
            self.assertEqual(self.stats()["gl_errors"], {"glBegin: no glEnd": 1})
        self.assertEqual(self.lines("glNewList(1, GL_COMPILE)\nochreSwap()"), {"glNewList: no glEndList": 2})

    def test_a_recording_that_stops_inside_a_primitive_is_no_error(self):
        trace = Writer()
        trace.call("glBegin", 0)
        self.play(trace.file())
        self.assertEqual(self.stats()["gl_errors"], {})

    def test_lack_of_memory_names_the_setting(self):
        done = self.play(WINDOW + "glTexImage2D(GL_TEXTURE_2D, 0, 4, 2048, 2048, 0, GL_RGBA, GL_BYTE, NULL)\n"
                         "glGenLists(-1)", "--set", "memory.size_mib=2")
        self.assertRegex(done.stdout, "GL_OUT_OF_MEMORY .*line 2.*memory.size_mib is 2\n")
