"""Replay of query objects, and of calls that only ask about later features or turn them off."""
from apitrace_writer import Enum, Writer
from harness import GREEN, WINDOW, OchreTest

SAMPLES_PASSED = Enum("GL_SAMPLES_PASSED", 0x8914)
AVAILABLE = Enum("GL_QUERY_RESULT_AVAILABLE", 0x8867)
HARMLESS = """
glUseProgram(0); glUseProgramObjectARB(0); glBindFramebufferEXT(GL_FRAMEBUFFER, 0); glBindVertexArray(0)
glBindProgramARB(GL_VERTEX_PROGRAM_ARB, 0); glDisable(GL_FRAGMENT_PROGRAM_ARB); glIsEnabled(GL_FRAMEBUFFER_SRGB)
glBindTexture(GL_TEXTURE_RECTANGLE, 0); glDisableVertexAttribArray(3); glGenFramebuffers(1, NULL); glDeleteProgram(0)
glGetProgramivARB(GL_VERTEX_PROGRAM_ARB, GL_MAX_PROGRAM_INSTRUCTIONS_ARB, NULL); glGetProgramiv(1, GL_LINK_STATUS, NULL)
glCheckFramebufferStatus(GL_FRAMEBUFFER); glObjectLabel(GL_TEXTURE, 1, -1, "wall")
"""


class LaterFeatures(OchreTest):
    def counted(self, trace):
        self.play(trace, "--mode", "functional")
        return self.stats()["unsupported_calls"], self.stats()["gl_errors"]

    def test_asking_and_unbinding_lack_nothing(self):
        self.assertEqual(self.counted(WINDOW + HARMLESS + "glColor3f(0, 1, 0); glRectf(-1, -1, 1, 1)"), ({}, {}))
        self.assertEqual(self.colors(0), {GREEN})

    def test_using_is_counted(self):
        calls = ("glUseProgram(3); glBindFramebufferEXT(GL_FRAMEBUFFER, 1); glGenerateMipmap(GL_TEXTURE_2D)\n"
                 "glEnable(GL_FRAGMENT_PROGRAM_ARB); glBindTexture(GL_TEXTURE_RECTANGLE, 1)")
        self.assertEqual(self.counted(WINDOW + calls), (
            {"glUseProgram": 1, "glBindFramebufferEXT": 1, "glGenerateMipmap": 1},
            {"glEnable: GL_INVALID_ENUM": 1, "glBindTexture: GL_INVALID_ENUM": 1}))

    def test_a_recording_and_its_dump_agree(self):
        trace = Writer()
        trace.call("glFlush")
        for program in (0, 0, 5):
            trace.call("glUseProgram", program)
        expected = ({"glUseProgram": 1}, {})
        self.assertEqual(self.counted(trace.file()), expected)
        self.assertEqual(self.counted(self.ochre("dump", "trace").stdout), expected)


class Queries(OchreTest):
    def cycles(self, answers):
        """Of twenty queries, each with a recorded name and followed by polls that got these answers."""
        trace = Writer()
        trace.call("glViewport", 0, 0, 16, 16)
        for name in range(70, 90):
            trace.call("glGenQueriesARB", 1, [name])
            trace.call("glBeginQueryARB", SAMPLES_PASSED, name)
            trace.call("glRectf", -1.0, -1.0, 1.0, 1.0)
            trace.call("glEndQueryARB", SAMPLES_PASSED)
            for answer in answers:
                trace.call("glGetQueryObjectivARB", name, AVAILABLE, [answer])
        self.play(trace.file())
        self.assertEqual((self.stats()["unsupported_calls"], self.stats()["gl_errors"]), ({}, {}))
        return self.stats()["cycles"]

    def test_replay_waits_only_where_the_program_had_its_result(self):
        # A wait empties the pipeline, and the next commands take the bus's 60 cycles to arrive.
        self.assertGreater(self.cycles([1]), self.cycles([0, 0, 0]) + 19 * 60)
