"""Replay gives a program the drawable that it had, and ends its frames where it did."""
from harness import BLACK, BLUE, GREEN, RED, WINDOW, OchreTest

VISUAL = "{1, 33, 0, 24}"
GLX_CURRENT = "glXMakeCurrent(1, 7, 9)\n"
EGL_CURRENT = ("eglBindAPI(EGL_OPENGL_API); eglCreateWindowSurface(1, 50, 0, {EGL_NONE}) = 7\n"
               "eglCreateContext(1, 50, 0) = 9; eglMakeCurrent(1, 7, 7, 9)\n")
WGL_CURRENT = "wglCreateContext(7) = 9; wglMakeCurrent(7, 9)\n"
SMALL = "glViewport(0, 0, 8, 8)\n"

# Each of these raises an error, or leaves a mark in the picture, only if the window lacks the buffer.
PROBE = SMALL + """
glReadBuffer(GL_BACK)
glAccum(GL_MULT, 1)
glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, NULL)
glCopyPixels(0, 0, 1, 1, GL_STENCIL)
glDisable(GL_DITHER); glClearColor(0, 100 / 255.0, 0, 0); glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
glEnable(GL_BLEND); glBlendFunc(GL_DST_ALPHA, GL_ONE); glColor4f(1, 0, 0, 0); glRectf(-1, -1, 1, 1)
// Two depths that only 24 bits tell apart.
glEnable(GL_DEPTH_TEST); glBlendFunc(GL_ONE, GL_ONE); glColor4f(0, 0, 0, 0)
glDepthRange(0.01, 0.01); glRectf(-1, -1, 1, 1)
glDepthRange(0.009999, 0.009999); glColor4f(0, 0, 1, 0); glRectf(-1, -1, 1, 1)
"""


def glx_visual(attributes, visual=VISUAL):
    return f"glXChooseVisual(1, 0, {{GLX_RGBA, {attributes} 0}}) = {visual}\nglXCreateContext(1, {visual}, 0) = 9\n"


def descriptor(flags, color, alpha=0, accum=0, depth=0, stencil=0):
    return (f"{{40, 1, PFD_SUPPORT_OPENGL | {flags}, PFD_TYPE_RGBA, {color}, repeat 6 {{0}}, {alpha}, 0, {accum}, "
            f"repeat 4 {{0}}, {depth}, {stencil}, repeat 6 {{0}}}}")


def clear(color):
    return f"glClearColor({color[0]}, {color[1]}, {color[2]}, 1); glClear(GL_COLOR_BUFFER_BIT)\n"


class Drawables(OchreTest):
    def play(self, trace, *arguments, **options):
        return super().play(trace, "--mode", "functional", *arguments, **options)

    def pictures(self):
        return [self.colors(frame).pop() for frame in range(len(self.frames()))]

    def check_buffers(self, *cases):
        for opening, expected in cases:
            with self.subTest(opening):
                self.play(opening + PROBE)
                failed = {name.split(":")[0] for name in self.stats()["gl_errors"]}
                (red, green, blue), = self.colors()
                found = {"back": "glReadBuffer" not in failed, "accum": "glAccum" not in failed,
                         "stencil": "glCopyPixels" not in failed, "alpha": red == 0, "565": green != 100,
                         "z16": "glReadPixels" not in failed and blue == 0,
                         "z24": "glReadPixels" not in failed and blue != 0}
                self.assertEqual({name for name, has in found.items() if has}, set(expected.split()))
                self.assertEqual(self.stats()["unsupported_calls"], {})

    def test_glx(self):
        choose = "glXChooseFBConfig(1, 0, {GLX_DEPTH_SIZE, 1, GLX_ALPHA_SIZE, GLX_DONT_CARE, 0}) = {50, 51}\n"
        self.check_buffers(
            (glx_visual("") + GLX_CURRENT, ""),
            (glx_visual("GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 16, GLX_RED_SIZE, 5,") + GLX_CURRENT, "back z24"),
            (glx_visual("GLX_ALPHA_SIZE, 1, GLX_STENCIL_SIZE, 1, GLX_ACCUM_RED_SIZE, 1,") + GLX_CURRENT,
             "alpha z24 stencil accum"),
            (glx_visual("", "{1, 33, 0, 16}") + GLX_CURRENT, "565"),
            (choose + "glXCreateNewContext(1, 50, GLX_RGBA_TYPE, 0) = 9\n" + GLX_CURRENT, "z24"),
            (choose + "glXCreateNewContext(1, 51, GLX_RGBA_TYPE, 0) = 9\n" + GLX_CURRENT,
             "back alpha z24 stencil accum"),
            (choose + f"glXGetVisualFromFBConfig(1, 50) = {VISUAL}\n"
             f"glXGetConfig(1, {VISUAL}, GLX_DOUBLEBUFFER, &1) = 0\n"
             "glXGetFBConfigAttrib(1, 50, GLX_DEPTH_SIZE, &16) = 0\n"
             f"glXCreateContext(1, {VISUAL}, 0) = 9\n" + GLX_CURRENT, "back z16"))

    def test_egl(self):
        choose = "eglChooseConfig(1, {EGL_BLUE_SIZE, 5, EGL_DEPTH_SIZE, 16, EGL_NONE}, &50) = EGL_TRUE\n"
        self.check_buffers(
            (choose + EGL_CURRENT, "back z16"),
            (choose + "eglGetConfigAttrib(1, 50, EGL_RED_SIZE, &5)\n" + EGL_CURRENT, "back z16 565"),
            (choose + EGL_CURRENT.replace("Context(1, 50", "Context(1, 0"), "back z16"))

    def test_wgl(self):
        set_format = f"wglSetPixelFormat(7, 3, {descriptor('PFD_DOUBLEBUFFER', 16, depth=16)})\n"
        self.check_buffers(
            (set_format + WGL_CURRENT, "back 565 z16"),
            (set_format + f"wglDescribePixelFormat(7, 3, 40, {descriptor(0, 32, 8, 64, 24, 8)}) = 90\n" + WGL_CURRENT,
             "alpha z24 stencil accum"),
            ("wglChoosePixelFormatARB(7, {WGL_DOUBLE_BUFFER_ARB, 1, WGL_DEPTH_BITS_ARB, 24, 0}, NULL, 1, &3)\n"
             + set_format + WGL_CURRENT, "back z24"))

    def test_older_dumps_leave_arguments_out(self):
        self.check_buffers(("eglChooseConfig() = 1; eglBindAPI(12450); eglCreateWindowSurface() = 7\n"
                            "eglCreateContext(1, 50, 0) = 9; eglMakeCurrent(1, 7, 7, 9)\n",
                            "back alpha z24 stencil accum"))

    def test_a_single_buffered_frame_ends_when_new_drawing_is_flushed(self):
        self.play(glx_visual("") + GLX_CURRENT + SMALL + clear(RED) + "glFlush(); glFinish()\n" +
                  clear(GREEN) + "glFinish(); glXSwapBuffers(1, 7)\n" + clear(BLUE) + "glXSwapBuffers(1, 7)\n" +
                  clear(BLACK) + "glXMakeCurrent(1, 0, 0)\n" + GLX_CURRENT + clear(RED))
        self.assertEqual(self.pictures(), [RED, GREEN, BLUE, BLACK, RED])

    def test_a_flush_ends_no_double_buffered_frame_but_a_terminator_does(self):
        self.play(WINDOW + "".join(clear(BLACK) + "glFlush()\n" + clear(color) + "glFrameTerminatorGREMEDY()\n"
                                   for color in (RED, GREEN, BLUE)))
        self.assertEqual((self.pictures(), self.stats()["unsupported_calls"]), ([RED, GREEN, BLUE], {}))

    def test_a_pbuffer_has_its_recorded_size(self):
        for opening in ("glXCreatePbuffer(1, 50, {GLX_PBUFFER_WIDTH, 20, GLX_PBUFFER_HEIGHT, 10, 0}) = 7\n"
                        + GLX_CURRENT,
                        "eglCreatePbufferSurface(1, 50, {EGL_WIDTH, 20, EGL_HEIGHT, 10, EGL_NONE}) = 7\n"
                        "eglMakeCurrent(1, 7, 7, 9)\n",
                        "wglCreatePbufferARB(1, 3, 20, 10) = 60; wglGetPbufferDCARB(60) = 7\n" + WGL_CURRENT):
            self.play(opening + "glViewport(0, 0, 99, 99)\n" + (clear(RED) + "glFlush()\n") * 2)
            self.assertEqual((self.image().size, self.pictures()), ((20, 10), [RED]))

    def test_a_huge_viewport_is_clamped_and_leaves_the_window(self):
        # Clamped to 4,096, the viewport puts x = -1 + 8 / 4096 at pixel 4.
        self.play(SMALL + "glViewport(0, 0, 100000, 100000); glRectf(-1, -1, -1 + 8 / 4096.0, 1)")
        self.assertEqual((self.image().size, self.image().getbbox()), ((8, 8), (0, 0, 4, 8)))
        self.play("glViewport(0, 0, 4096, 4096)", "--set", "memory.size_mib=8")
        self.assertEqual((self.image().size, list(self.stats()["unsupported_calls"])),
                         ((640, 480), ["growing a window to its viewport, past memory.size_mib"]))

    def test_new_device_contexts_are_one_window_unless_they_get_a_format(self):
        self.play(WGL_CURRENT + SMALL + "repeat 3 as i {\nwglMakeCurrent(100 + i, 9)\n" + clear(RED) +
                  "wglMakeCurrent(0, 0); wglSwapBuffers(100 + i)\n}\n"
                  "wglSetPixelFormat(8, 1, NULL); wglMakeCurrent(8, 9); glViewport(0, 0, 4, 4); wglSwapBuffers(8)\n"
                  "wglSwapBuffers(8) = FALSE")
        self.assertEqual([self.image(i).width for i in range(len(self.frames()))], [8, 8, 8, 4])

    def test_windows_that_were_closed_give_their_memory_back(self):
        frame = "glViewport(0, 0, 256, 256); glXSwapBuffers(1, 100 + i)"
        for body in (f"glXMakeCurrent(1, 100 + i, 9); {frame}",
                     f"glXMakeCurrent(1, 100 + i, 9); {frame}; glXDestroyContext(1, 9)"):
            self.play(f"repeat 10 as i {{ {body} }}", "--set", "memory.size_mib=2", "--no-images")
            self.assertEqual((self.stats()["frame_count"], self.stats()["unsupported_calls"]), (10, {}))

    def test_a_window_handle_may_come_back_with_another_visual(self):
        self.play(f"glXChooseVisual(1, 0, {{0}}) = {{1, 34}}; glXCreateContext(1, {{1, 34}}, 0) = 9\n{GLX_CURRENT}"
                  f"{SMALL}glXDestroyContext(1, 9)\n" + glx_visual("") + GLX_CURRENT + clear(GREEN))
        self.assertEqual(self.pictures(), [GREEN])

    def test_lists_can_be_shared_with_a_context_that_has_been_used(self):
        self.play(WGL_CURRENT + SMALL + f"glNewList(1, GL_COMPILE); {clear(GREEN)}glEndList()\n"
                  "wglCreateContext(7) = 10; wglMakeCurrent(7, 10); glCallList(1); wglSwapBuffers(7)\n"
                  "wglShareLists(9, 10); glCallList(1); wglSwapBuffers(7)")
        self.assertEqual(self.pictures(), [BLACK, GREEN])
