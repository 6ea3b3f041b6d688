"""GLX and EGL: the cases of window_test, and what they leave in the frames and the summary."""
import os

from live_harness import BIN, LiveTest

REFRESH_CYCLES = 200_000_000 // 60


class Windows(LiveTest):
    def cases(self, names, *options, env):
        """Returns what ochre printed."""
        done = self.ochre("exec", *options, "--", BIN / "window_test", f"--gtest_filter={names}", env=env, timeout=300)
        self.assertRegex(done.stdout, r"PASSED +\] [1-9]")
        return done.stderr

    def assert_told(self, printed, *needs):
        for function, need in needs:
            self.assertEqual(printed.count(f"ochre: window_test: {function} needs {need}; ochre has OpenGL 1."), 1)

    def test_glx(self):
        for screen in ("640x480x24", "640x480x16"):
            with self.subTest(screen):
                printed = self.cases("Glx.*", env=self.start_x(screen))
                self.assert_told(printed, ("glCreateShader", "OpenGL 2.0"),
                                 ("glXCopySubBufferMESA", "GLX_MESA_copy_sub_buffer"),
                                 ("glXCreateContextAttribsARB", "OpenGL 3.3"),
                                 ("glXCreateContextAttribsARB", "OpenGL ES 2.0"))
                self.assertRegex(printed, r"unsupported +glCreateShader \(2 calls\), from OpenGL 2.0")
                self.assertIn("glXCreateContextAttribsARB for OpenGL 3.3 (1 call)", printed)

    def test_egl_and_index_windows(self):
        self.cases("EglOnX.*:IndexWindow.*", "--check", env=self.start_x())

    def test_egl_without_x(self):
        printed = self.cases("Surfaceless.*", "--out", "out", env={"PATH": os.environ["PATH"]})
        self.assertEqual((len(self.frames()), self.colors(0)), (1, {(0, 0, 255)}))
        self.assert_told(printed, ("eglCreateContext", "OpenGL 4.1"), ("eglCreateContext", "OpenGL ES 2.0"),
                         ("eglCreateContext", "GL_ARB_robustness"),
                         ("eglGetPlatformDisplay", "EGL_KHR_platform_wayland"))
        self.assertEqual(self.stats()["unsupported_calls"]["eglCreateContext for OpenGL ES 2.0"], 1)

    def test_swap_intervals_count_only_with_vsync(self):
        environment = self.start_x()
        for api in ("Glx", "EglOnX"):
            for vsync, refreshes in (("true", [3, 0]), ("false", [0, 0])):
                with self.subTest(api=api, vsync=vsync):
                    self.cases(f"{api}.SwapIntervals", "--out", "out", "--set", f"display.vsync={vsync}",
                               env=environment)
                    frames = self.stats()["frames"][2:]
                    self.assertEqual([round(frame["cycles"] / REFRESH_CYCLES, 2) for frame in frames], refreshes)

    def test_a_glut_program_animates_its_palette(self):
        self.ochre("exec", "--frames", ":3", "--out", "out", "--", BIN / "glut_palette", env=self.start_x())
        # The first sector starts at three o'clock. Its red grows by 255 / 11 with each frame.
        for frame, red in enumerate((0, 23, 46)):
            image = self.image(frame)
            self.assertEqual(image.getpixel((0, 0)), (204, 119, 34))
            self.assertEqual(image.getpixel((85, 45)), (red, 0, 255 - red))
        self.assertEqual([frame["vertices"] for frame in self.stats()["frames"]], [36, 0, 0])
