"""Recorded traces: the format's versions and containers, window systems, threads, and damage."""
import gzip
import random
import struct
import subprocess

from apitrace_writer import Bitmask, Enum, Raw, Struct, Writer, double, pointer, snappy, uint
from harness import BLACK, BLUE, GREEN, RED, OchreTest

COLOR_BIT = Bitmask("GL_COLOR_BUFFER_BIT", 0x4000)
GLX_RGBA = Enum("GLX_RGBA", 4)
DISPLAY = pointer(0x1000)


def glx_context(trace, context=0x2000, window=7, attributes=(GLX_RGBA,), share=None, thread=0, size=(24, 16)):
    visual = [Struct("XVisualInfo", {"visual": pointer(1), "visualid": 33})]
    trace.call("glXChooseVisual", DISPLAY, 0, [*attributes, 0], result=visual)
    trace.call("glXCreateContext", DISPLAY, visual, share, True, result=pointer(context))
    trace.call("glXMakeCurrent", DISPLAY, window, pointer(context), result=True, thread=thread)
    trace.call("glViewport", 0, 0, *size, thread=thread)


def clear(trace, color, thread=0):
    trace.call("glClearColor", *(channel / 255 for channel in color), 1.0, thread=thread)
    trace.call("glClear", COLOR_BIT, thread=thread)


def two_frames(version=6):
    """Red with a green left half, then blue."""
    trace = Writer(version)
    glx_context(trace)
    clear(trace, RED)
    trace.call("glColor3ubv", [0, 255, 0])
    trace.call("glEnable", Enum("GL_CULL_FACE", 0xB44))
    trace.call("glDisable", Enum("GL_CULL_FACE", 0xB44))
    trace.call("glRectd", -1, double(-1.0), 0, 1.0)
    trace.call("glXSwapBuffers", DISPLAY, 7)
    clear(trace, BLUE)
    trace.call("glXSwapBuffers", DISPLAY, 7)
    return trace


class Formats(OchreTest):
    def check_two_frames(self):
        image = self.image(0)
        self.assertEqual((image.size, image.getpixel((11, 8)), image.getpixel((12, 8))), ((24, 16), GREEN, RED))
        self.assertEqual((self.colors(1), len(self.frames())), ({BLUE}, 2))

    def apitrace(self, *arguments):
        return subprocess.run(["apitrace", *arguments], cwd=self.folder, check=True, capture_output=True).stdout

    def test_every_version_replays_and_so_does_apitraces_dump_of_it(self):
        for version in range(7):
            with self.subTest(version=version):
                self.assertEqual(self.play(two_frames(version).file()).stderr, "")
                self.check_two_frames()
                self.play(self.apitrace("dump", "trace").split(b"Backtrace")[0] if version < 5 else b"".join(
                    line for line in self.apitrace("dump", "trace").splitlines(True) if line[:1].isdigit()))
                self.check_two_frames()

    def test_containers_written_by_apitrace(self):
        self.write("plain.trace", two_frames().file())
        for container in ("--snappy", "--zlib", "--brotli"):
            with self.subTest(container):
                self.apitrace("repack", container, "plain.trace", "packed.trace")
                self.assertEqual(self.ochre("run", "packed.trace", "--out", "out").stderr, "")
                self.check_two_frames()

    def test_a_file_cut_short_replays_its_whole_calls(self):
        trace = two_frames()
        trace.call("glColor3f", 0.25, 0.5, 0.75)
        unfinished = two_frames()
        unfinished.enter("glFlush")
        for content in (snappy(trace.data[:-9]), snappy(trace.data, 9999)[:-9], gzip.compress(trace.data)[:-9],
                        unfinished.file()):
            self.assertIn("cut short", self.play(content).stderr)
            self.check_two_frames()

    def test_refusals(self):
        def after_two_frames(name, *arguments):
            trace = two_frames()
            trace.call(name, *arguments)
            return trace.file()

        self.refuses(snappy(uint(7)), "trace: apitrace format 7 is not supported")
        self.refuses(b"at" + struct.pack("<I", 4) + b"\x09\x01\x02\x03", "damaged snappy data")
        self.refuses(b"at\x0fgl\2\2" + bytes(10) + b"XCho0\x0cp\1", "damaged snappy data")
        self.refuses(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither an apitrace file nor text")
        self.refuses(after_two_frames("glIndexi", Raw(b"\x33")), "trace: call 14: damaged trace: value type 51")
        self.refuses(after_two_frames("glColor3fv", Raw(b"\x0b\1" * 99)), "nested deeper than 32")
        self.refuses(after_two_frames("glColor3fv", Raw(b"\x08" + uint(1 << 40))), "over the limit of 256 MiB")
        self.refuses(after_two_frames("IDirect3D9::CreateDevice"), "needs another API")
        self.refuses(after_two_frames("glCreateShader", 1), "trace: call 14: the trace needs shaders")
        self.assertEqual(self.frames(), {}, "all of these are refused before a frame is drawn")
        self.refuses(after_two_frames("glColor3fv", b"x" * 11), "'v' has 11 bytes, but the call reads 12")
        self.refuses(after_two_frames("glColor3f", 1.0), "call 14: glColor3f: 'green' must be a number")

    def test_damage_ends_in_a_result_or_a_message(self):
        trace = two_frames()
        trace.call("glEnableClientState", 0x8074)
        trace.call("glVertexPointer", 2, 0x1406, 0, struct.pack("6f", 0, 0, 1, 0, 0, 1))
        trace.call("glDrawElements", 4, 3, 0x1401, bytes([0, 1, 2]))
        trace.call("glTexImage2D", 0xDE1, 0, 3, 2, 2, 0, 0x1907, 0x1401, bytes(14))
        generator = random.Random(5)
        statuses = []
        for _ in range(150):
            data = bytearray(trace.data)
            data[generator.randrange(len(data))] = generator.choice([0, 1, 4, 11, 127, 255])
            done = self.play(snappy(bytes(data)), "--mode", "functional", "--no-images", status=None)
            self.assertTrue(done.returncode == 0 or done.stderr.startswith("ochre: "), done)
            statuses.append(done.returncode)
        self.assertEqual(set(statuses), {0, 2})


class WindowSystems(OchreTest):
    def egl(self, api):
        trace = Writer()
        trace.call("eglBindAPI", api, result=1)
        trace.call("eglCreateWindowSurface", DISPLAY, pointer(5), 9, None, result=pointer(0x30))
        trace.call("eglCreateContext", DISPLAY, pointer(5), None, None, result=pointer(0x40))
        trace.call("eglMakeCurrent", DISPLAY, pointer(0x30), pointer(0x30), pointer(0x40), result=1)
        trace.call("glViewport", 0, 0, 20, 10)
        clear(trace, GREEN)
        trace.call("eglSwapBuffers", DISPLAY, pointer(0x30), result=1)
        return trace.file()

    def test_egl(self):
        self.play(self.egl(0x30A2))
        self.assertEqual((self.image().size, self.colors()), ((20, 10), {GREEN}))
        self.refuses(self.egl(0x30A0), "OpenGL ES")

    def test_wgl_and_glx_can_ask_for_color_index(self):
        def wgl(trace, index):
            descriptor = Struct("PFD", {"nSize": 40, "nVersion": 1, "dwFlags": 0x25, "iPixelType": int(index)})
            trace.call("wglSetPixelFormat", pointer(8), 1, [descriptor], result=1)
            trace.call("wglCreateContext", pointer(8), result=pointer(0x10000))
            trace.call("wglMakeCurrent", pointer(8), pointer(0x10000), result=1)

        def glx(trace, index):
            # The 4 of a buffer size is a value, and not GLX_RGBA.
            glx_context(trace, attributes=[5, 2, 4] + ([] if index else [GLX_RGBA]))

        for open_window in (wgl, glx):
            for index, expected in ((False, RED), (True, BLUE)):
                trace = Writer()
                open_window(trace, index)
                trace.call("ochreDisplayPalette", 9, list(BLUE))
                trace.call("glClearIndex", 9.0)
                clear(trace, RED)
                trace.call("wglSwapBuffers", pointer(8), result=1)
                self.play(trace.file())
                self.assertEqual(self.colors(), {expected})

    def test_a_window_grows_to_hold_a_viewport_and_never_shrinks(self):
        trace = Writer()
        glx_context(trace)
        for viewport in ((20, 2, 10, 4), (0, 0, 8, 8)):
            trace.call("glViewport", *viewport)
        clear(trace, RED)
        self.play(trace.file())
        self.assertEqual((self.image().size, self.colors()), ((30, 16), {RED}))

    def test_threads_keep_their_own_contexts_and_share_lists(self):
        trace = Writer()
        glx_context(trace, thread=1)
        trace.call("glGenLists", 1, result=70001, thread=1)
        trace.call("glNewList", 70001, 0x1300, thread=1)
        trace.call("glRecti", -1, -1, 1, 1, thread=1)
        trace.call("glEndList", thread=1)
        glx_context(trace, context=0x3000, window=8, share=pointer(0x2000), thread=2, size=(8, 8))
        waiting = trace.enter("glColor3f", 1.0, 0.0, 0.0, thread=1)
        trace.call("glColor3f", 0.0, 0.0, 1.0, thread=2)
        trace.leave(waiting)
        trace.call("glColor3f", 0.0, 1.0, 0.0, thread=3)
        trace.call("glXDestroyContext", DISPLAY, pointer(0x2000))
        for thread, window in ((1, 7), (2, 8)):
            trace.call("glListBase", 70000, thread=thread)
            trace.call("glCallLists", 1, 0x1401, b"\1", thread=thread)
            trace.call("glXSwapBuffers", DISPLAY, window, thread=thread)
        self.play(trace.file())
        self.assertEqual([(self.image(i).size, self.colors(i)) for i in (0, 1)], [((24, 16), {RED}), ((8, 8), {BLUE})])
        self.assertEqual(self.stats()["unsupported_calls"], {"glColor3f without a context": 1})

    def test_a_draw_from_an_array_that_was_not_recorded_is_counted_and_left_out(self):
        trace = Writer()
        glx_context(trace)
        clear(trace, BLACK)
        trace.call("glBindVertexArray", 1)
        trace.call("glEnableClientState", 0x8074)
        trace.call("glVertexPointer", 2, 0x1406, 0, pointer(64))
        trace.call("glDrawArrays", 4, 0, 3)
        self.assertIn("glBindVertexArray (1 call)", self.play(trace.file()).stdout)
        self.assertEqual(self.stats()["unsupported_calls"],
                         {"glBindVertexArray": 1, "glDrawArrays without its data": 1})


class InsertedCalls(OchreTest):
    def play_with_dump(self, trace):
        """The statistics, after checking that the text of the trace gives the same."""
        def outcome():
            return self.frames(), self.stats()["unsupported_calls"], self.stats()["gl_errors"]

        self.play(trace.file())
        recorded = outcome()
        self.play(self.ochre("dump", "trace").stdout)
        self.assertEqual(outcome(), recorded)
        return self.stats()

    def test_an_inserted_array_serves_one_draw(self):
        for version in (5, 6):
            for elements in (4, 6):
                trace = Writer(version)
                glx_context(trace)
                trace.call("glEnableClientState", 0x8074)
                trace.call("glColor3f", 1.0, 0.0, 0.0)
                trace.call("glVertexPointer", 2, 0x1406, 0, struct.pack("8f", -1, -1, 1, -1, 1, 1, -1, 1), fake=True)
                trace.call("glDrawArrays", 7, 0, 4)
                trace.call("glColor3f", 0.0, 0.0, 1.0)
                trace.call("glBegin", 7)
                for i in range(elements):
                    trace.call("glArrayElement", i)
                trace.call("glEnd")
                self.assertEqual(self.play_with_dump(trace)["unsupported_calls"],
                                 {"glArrayElement without its data": elements})
                self.assertEqual(self.colors(), {RED})

    def test_they_are_not_the_programs_errors(self):
        trace = Writer()
        glx_context(trace)
        for fake in (True, True, False):
            trace.call("glDisableClientState", 0x86AD, fake=fake)  # GL_WEIGHT_ARRAY_ARB
            trace.call("glBindVertexArray", 1, fake=fake)
        trace.call("glStringMarkerGREMEDY", 2, "hi")
        stats = self.play_with_dump(trace)
        self.assertEqual((stats["unsupported_calls"], stats["gl_errors"]),
                         ({"glBindVertexArray": 1}, {"glDisableClientState: GL_INVALID_ENUM": 1}))
