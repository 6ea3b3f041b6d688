"""Buffer objects in recorded and typed traces, in dumps and in captures."""
import struct

from apitrace_writer import Writer, pointer
from harness import BLACK, BLUE, GREEN, RED, WINDOW, OchreTest
from test_apitrace import glx_context

ARRAY_BUFFER = 0x8892
TYPED = WINDOW + """
glBindBuffer(GL_ARRAY_BUFFER, 7)
glBufferData(GL_ARRAY_BUFFER, 48, {repeat 4 as i {
    (GLubyte[]){255, 0, 0, 255}, (GLfloat[]){i % 2 * 2 - 1, i / 2 * 2 - 1}
}}, USAGE)
glInterleavedArrays(GL_C4UB_V2F, 0, 0)
glShadeModel(GL_FLAT)
glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 8)
glBufferData(GL_ELEMENT_ARRAY_BUFFER, 14, (GLushort[]){0, 0, 1, 3, 2, 0, 3}, USAGE)
glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_SHORT, 2); ochreSwap()
glBufferSubData(GL_ARRAY_BUFFER, 36, 2, (GLubyte[]){0, 255})
glMultiDrawElements(GL_TRIANGLES, {3, 3}, GL_UNSIGNED_SHORT, {2, 8}, 2); ochreSwap()
glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY) = 0x1000
memcpy(0x1000 + 37, (GLubyte[]){0, 255}, 2)
glUnmapBuffer(GL_ARRAY_BUFFER)
glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_SHORT, 2); ochreSwap()
"""
BOUND = WINDOW + "glBindBuffer(GL_ARRAY_BUFFER, 1); glBufferData(GL_ARRAY_BUFFER, 8, NULL, GL_STREAM_DRAW)\n"


class Buffers(OchreTest):
    def assert_shows(self, *colors):
        self.assertEqual([self.colors(frame) for frame in range(len(colors))], [{color} for color in colors])
        self.assertEqual((self.stats()["unsupported_calls"], self.stats()["gl_errors"]), ({}, {}))

    def test_a_typed_trace_and_its_dump_draw_alike(self):
        for usage in ("GL_STATIC_DRAW", "GL_DYNAMIC_DRAW"):
            with self.subTest(usage):
                checked = self.play(TYPED.replace("USAGE", usage), "--check")
                self.assertEqual(checked.stderr, "")
                self.assert_shows(RED, GREEN, BLUE)
                packets = self.ochre("dump", "trace", "--packets").stdout
                self.assertIn("array_format[1]: stride=12 slot=position type=float32 last_component=1 "
                              f"in_host={int(usage != 'GL_STATIC_DRAW')}", packets)
                self.play(self.ochre("dump", "trace").stdout)
                self.assert_shows(RED, GREEN, BLUE)

    def test_a_recorded_program_writes_to_a_mapping_and_draws_lists_of_indices(self):
        trace = Writer()
        glx_context(trace)
        trace.call("glGenBuffersARB", 1, [5])
        trace.call("glBindBufferARB", ARRAY_BUFFER, 5)
        trace.call("glBufferDataARB", ARRAY_BUFFER, 40, None, 0x88E0)
        trace.call("glMapBufferARB", ARRAY_BUFFER, 0x88B9, result=pointer(0x7F0000001000))
        trace.call("memcpy", pointer(0x7F0000001008), struct.pack("8f", -1, -1, 1, -1, 1, 1, -1, 1), 32, fake=True)
        trace.call("glUnmapBufferARB", ARRAY_BUFFER, result=True)
        trace.call("glEnableClientState", 0x8074)
        trace.call("glVertexPointer", 2, 0x1406, 0, pointer(8))
        trace.call("glColor3f", 0.0, 1.0, 0.0)
        trace.call("glMultiDrawElements", 4, [3, 0, 3], 0x1401, [b"\0\1\2", b"", b"\2\3\0"], 3)
        self.play(trace.file())
        self.assert_shows(GREEN)
        self.play(self.ochre("dump", "trace").stdout)
        self.assert_shows(GREEN)

    def test_mistakes_in_a_typed_trace_are_refused(self):
        mapped = "glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY) = 64\n"
        for calls, message in (
            ("glBufferData(GL_ARRAY_BUFFER, 4, {1}, GL_STATIC_DRAW)", "needs the type of its numbers"),
            ("glBufferSubData(GL_ARRAY_BUFFER, 0, 8, (GLfloat[]){1})", "has 4 bytes, but the call reads 8"),
            (mapped + 'memcpy(70, "abc", 3)', "'n' is 3, but the buffer ends 2 bytes after 'dest'"),
            (mapped + 'memcpy(64, "abc", 4)', "has 3 bytes, but the call reads 4"),
            (mapped + 'glUnmapBuffer(GL_ARRAY_BUFFER); memcpy(64, "a", 1)', "is in no buffer that is mapped"),
            ("glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 2); glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, {0})",
             "'indices' must be a number"),
            ("glMultiDrawElements(GL_POINTS, {2, 2}, GL_UNSIGNED_BYTE, {{0, 1}, {2}}, 2)", "the call reads 4"),
        ):
            with self.subTest(calls):
                self.refuses(BOUND + calls, message)

    def test_a_static_buffer_that_device_memory_has_no_room_for_goes_to_the_host(self):
        self.play(WINDOW + "glBindBuffer(GL_ARRAY_BUFFER, 1)\n"
                  "glBufferData(GL_ARRAY_BUFFER, 2 << 20, NULL, GL_STATIC_DRAW); ochreSwap()\n"
                  "glBufferSubData(GL_ARRAY_BUFFER, 0, 16, (GLshort[]){-1, -1, 1, -1, 1, 1, -1, 1})\n"
                  "glEnableClientState(GL_VERTEX_ARRAY); glVertexPointer(2, GL_SHORT, 0, 0); glColor3f(1, 0, 0)\n"
                  "glDrawArrays(GL_QUADS, 0, 4); ochreSwap()", "--set", "memory.size_mib=2")
        self.assert_shows(BLACK, RED)
