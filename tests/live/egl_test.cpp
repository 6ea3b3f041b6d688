// EGL as a program sees it through libglvnd. test_windows.py runs this under `ochre exec`.
#include <array>
#include <thread>
#include <vector>

#include "tests/live/x_fixture.hpp"
// After GoogleTest, as they may bring in Xlib.
#include <EGL/egl.h>
#include <EGL/eglext.h>

namespace ochre::test {
namespace {

/// The error that a call left, if its result tells of one.
template <class Result>
EGLint error_of(Result result) {
    return result ? EGL_SUCCESS : eglGetError();
}

class Objects {
protected:
    explicit Objects(EGLDisplay opened) : egl(opened) {
        EXPECT_TRUE(eglInitialize(egl, nullptr, nullptr));
        EXPECT_TRUE(eglBindAPI(EGL_OPENGL_API));
    }

    ~Objects() {
        eglReleaseThread();
        eglTerminate(egl);
    }

    /// The best one, or null.
    EGLConfig config_for(std::vector<EGLint> attributes) const {
        attributes.push_back(EGL_NONE);
        EGLConfig best = nullptr;
        EGLint count = 0;
        eglChooseConfig(egl, attributes.data(), &best, 1, &count);
        return best;
    }

    EGLint value_of(EGLConfig config, EGLint name) const {
        EGLint value = -1;
        eglGetConfigAttrib(egl, config, name, &value);
        return value;
    }

    EGLint surface_value(EGLSurface surface, EGLint name) const {
        EGLint value = -1;
        eglQuerySurface(egl, surface, name, &value);
        return value;
    }

    EGLConfig any_config() const { return config_for({EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RED_SIZE, 8}); }

    EGLContext new_context(std::vector<EGLint> attributes = {}, EGLContext share = EGL_NO_CONTEXT) const {
        attributes.push_back(EGL_NONE);
        return eglCreateContext(egl, any_config(), share, attributes.data());
    }

    EGLSurface new_pbuffer(EGLint side = 16, EGLint largest = EGL_FALSE) const {
        const std::array attributes{EGL_WIDTH, side, EGL_HEIGHT, 16, EGL_LARGEST_PBUFFER, largest, EGL_NONE};
        return eglCreatePbufferSurface(egl, any_config(), attributes.data());
    }

    EGLBoolean bind(EGLSurface surface, EGLContext context) const {
        return eglMakeCurrent(egl, surface, surface, context);
    }

    EGLDisplay egl;
};

class Surfaceless : public testing::Test, protected Objects {
protected:
    Surfaceless() : Objects(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr)) {}
};

class EglOnX : public Glx, protected Objects {
protected:
    EglOnX() : Objects(eglGetDisplay(display)) {}

    Window new_window(EGLConfig config) const {
        XVisualInfo wanted{.visualid = static_cast<VisualID>(value_of(config, EGL_NATIVE_VISUAL_ID))};
        int count = 0;
        return window_for(XGetVisualInfo(display, VisualIDMask, &wanted, &count));
    }
};

TEST_F(Surfaceless, ConfigsAreChosenInTheSpecifiedOrder) {
    const auto best = [this](EGLint wish, EGLint value, EGLint result) {
        return value_of(config_for({EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, wish, value}), result);
    };
    EXPECT_EQ(best(EGL_RED_SIZE, 0, EGL_BUFFER_SIZE), 16);
    EXPECT_EQ(best(EGL_RED_SIZE, 1, EGL_BUFFER_SIZE), 24);
    EXPECT_EQ(best(EGL_ALPHA_SIZE, 1, EGL_DEPTH_SIZE), 0);
    EXPECT_EQ(best(EGL_DEPTH_SIZE, 1, EGL_DEPTH_SIZE), 16);
    EXPECT_EQ(best(EGL_DEPTH_SIZE, 17, EGL_STENCIL_SIZE), 0);
    EXPECT_EQ(best(EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT, EGL_RENDERABLE_TYPE), EGL_OPENGL_BIT);
    EXPECT_EQ(value_of(config_for({EGL_CONFIG_ID, 3, EGL_SAMPLES, 4}), EGL_CONFIG_ID), 3);
    EXPECT_EQ(config_for({}), nullptr);  // There are no windows.
    EXPECT_EQ(config_for({EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_SAMPLES, 4}), nullptr);
    EXPECT_EQ(error_of(config_for({0x7777, 1})), EGL_BAD_ATTRIBUTE);
    EGLint count = 0;
    eglGetConfigs(egl, nullptr, 0, &count);
    EXPECT_EQ(count, 3 * 4);
}

/// test_windows.py checks the frame.
TEST_F(Surfaceless, AContextNeedsNoSurfaceUntilItDraws) {
    EGLContext first = new_context();
    ASSERT_TRUE(bind(EGL_NO_SURFACE, first));
    EXPECT_STREQ(reinterpret_cast<const char*>(glGetString(GL_RENDERER)), "ochre");
    glNewList(1, GL_COMPILE);
    clear_to(kBlue);
    glEndList();
    glCallList(1);
    glFinish();
    EXPECT_EQ(error_of(eglSwapInterval(egl, 1)), EGL_BAD_SURFACE);

    EGLSurface pbuffer = new_pbuffer();
    ASSERT_TRUE(bind(pbuffer, new_context({}, first)));
    glCallList(1);
    EXPECT_TRUE(eglSwapBuffers(egl, pbuffer));
    EXPECT_EQ(read_color(15, 15), kBlue);
}

TEST_F(Surfaceless, WhatIsCurrentIsOneThreadsAndOutlivesItsHandle) {
    EGLContext context = new_context();
    EGLContext other = new_context();
    EGLSurface pbuffer = new_pbuffer();
    ASSERT_TRUE(bind(pbuffer, context));
    std::jthread([&] {
        EXPECT_EQ(error_of(bind(EGL_NO_SURFACE, context)), EGL_BAD_ACCESS);
        EXPECT_EQ(error_of(bind(pbuffer, other)), EGL_BAD_ACCESS);
    }).join();
    EGLint buffer = 0;
    eglQueryContext(egl, context, EGL_RENDER_BUFFER, &buffer);
    EXPECT_EQ(buffer, EGL_BACK_BUFFER);
    EXPECT_TRUE(eglDestroyContext(egl, context));
    EXPECT_TRUE(eglDestroySurface(egl, pbuffer));
    EXPECT_EQ(error_of(eglDestroyContext(egl, context)), EGL_BAD_CONTEXT);
    EXPECT_TRUE(eglTerminate(egl));
    clear_to(kRed);
    EXPECT_EQ(read_color(), kRed);
    EXPECT_EQ(error_of(eglQueryString(egl, EGL_VENDOR)), EGL_NOT_INITIALIZED);
}

TEST_F(Surfaceless, MistakesGetTheirErrors) {
    EGLSurface pbuffer = new_pbuffer();
    EXPECT_EQ(error_of(new_pbuffer(-1)), EGL_BAD_PARAMETER);
    EXPECT_EQ(error_of(new_pbuffer(5000)), EGL_BAD_ALLOC);
    EXPECT_EQ(surface_value(new_pbuffer(5000, EGL_TRUE), EGL_WIDTH), 4096);
    EXPECT_EQ(error_of(eglCreatePbufferSurface(egl, &pbuffer, nullptr)), EGL_BAD_CONFIG);
    EXPECT_EQ(error_of(eglCreateWindowSurface(egl, any_config(), 1, nullptr)), EGL_BAD_NATIVE_WINDOW);
    EXPECT_EQ(error_of(eglCreatePbufferFromClientBuffer(egl, 0, nullptr, any_config(), nullptr)), EGL_BAD_PARAMETER);
    EXPECT_EQ(error_of(eglMakeCurrent(egl, pbuffer, EGL_NO_SURFACE, new_context())), EGL_BAD_MATCH);
    EXPECT_EQ(error_of(eglSwapBuffers(egl, pbuffer)), EGL_BAD_SURFACE);
    EXPECT_EQ(error_of(eglSwapInterval(egl, 1)), EGL_BAD_CONTEXT);
    EXPECT_EQ(error_of(eglBindTexImage(egl, pbuffer, EGL_BACK_BUFFER)), EGL_BAD_MATCH);
    EXPECT_EQ(error_of(eglSurfaceAttrib(egl, pbuffer, EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED)), EGL_BAD_MATCH);
    EXPECT_EQ(error_of(new_context({0x7777, 1})), EGL_BAD_ATTRIBUTE);
    EXPECT_EQ(eglGetError(), EGL_SUCCESS);
}

/// The summary must name these.
TEST_F(Surfaceless, WhatOchreLacksIsRefused) {
    EXPECT_EQ(error_of(new_context({EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 1})), EGL_BAD_MATCH);
    EXPECT_EQ(error_of(new_context({EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE})), EGL_BAD_MATCH);
    EXPECT_EQ(error_of(eglGetPlatformDisplay(EGL_PLATFORM_WAYLAND_KHR, nullptr, nullptr)), EGL_BAD_PARAMETER);
    // A thread starts with OpenGL ES as its API.
    std::jthread([this] { EXPECT_EQ(error_of(new_context({EGL_CONTEXT_CLIENT_VERSION, 2})), EGL_BAD_MATCH); }).join();
}

TEST_F(EglOnX, AWindowShowsSwappedFramesAndFollowsItsSize) {
    EXPECT_EQ(eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, display, nullptr), egl);
    EGLConfig config = config_for({});
    Window window = new_window(config);
    EGLSurface surface = eglCreatePlatformWindowSurface(egl, config, &window, nullptr);
    EXPECT_EQ(error_of(eglCreateWindowSurface(egl, config, window, nullptr)), EGL_BAD_ALLOC);
    ASSERT_TRUE(bind(surface, eglCreateContext(egl, config, EGL_NO_CONTEXT, nullptr)));
    clear_to(kBlue);
    glColor3f(1, 0, 0);
    glRecti(-1, -1, 0, 0);
    EXPECT_TRUE(eglSwapBuffers(egl, surface));
    EXPECT_EQ((std::array{shown(window, 0, 29), shown(window, 0, 0)}), (std::array{kRed, kBlue}));

    XResizeWindow(display, window, 200, 100);
    EXPECT_TRUE(eglWaitNative(EGL_CORE_NATIVE_ENGINE));
    clear_to(kGreen);
    EXPECT_TRUE(eglSwapBuffers(egl, surface));
    EXPECT_EQ(shown(window, 199, 99), kGreen);
    EXPECT_EQ(surface_value(surface, EGL_HEIGHT), 100);
}

TEST_F(EglOnX, SingleBuffersAreShownByAFlush) {
    EGLConfig config = config_for({});
    const Window window = new_window(config);
    EGLContext context = eglCreateContext(egl, config, EGL_NO_CONTEXT, nullptr);
    bind(eglCreateWindowSurface(egl, config, window, std::array{EGL_RENDER_BUFFER, EGL_SINGLE_BUFFER, EGL_NONE}.data()),
         context);
    clear_to(kRed);
    glFlush();
    EXPECT_EQ(shown(window, 5, 5), kRed);

    const Pixmap pixmap = XCreatePixmap(display, window, 16, 16, DefaultDepth(display, 0));
    bind(eglCreatePixmapSurface(egl, config, pixmap, nullptr), context);
    clear_to(kGreen);
    EXPECT_TRUE(eglWaitClient());
    EXPECT_EQ(shown(pixmap, 15, 15), kGreen);

    EGLSurface pbuffer = new_pbuffer();
    bind(pbuffer, context);
    clear_to(kBlue);
    EXPECT_TRUE(eglCopyBuffers(egl, pbuffer, pixmap));
    EXPECT_EQ(shown(pixmap, 15, 15), kBlue);
}

TEST_F(EglOnX, GlxSharesTheDevice) {
    ASSERT_TRUE(bind(new_pbuffer(), new_context()));
    bind(EGL_NO_SURFACE, EGL_NO_CONTEXT);
    GLXFBConfig config = choose({});
    ASSERT_TRUE(glXMakeCurrent(display, pbuffer_for(config), context_for(config)));
    eglReleaseThread();
    clear_to(kGreen);
    EXPECT_EQ(read_color(), kGreen);
}

/// test_windows.py checks how long these four frames last.
TEST_F(EglOnX, SwapIntervals) {
    EGLConfig config = config_for({});
    EGLSurface surface = eglCreateWindowSurface(egl, config, new_window(config), nullptr);
    bind(surface, eglCreateContext(egl, config, EGL_NO_CONTEXT, nullptr));
    for (const EGLint interval : {1, 1, 3, -1}) {
        EXPECT_TRUE(eglSwapInterval(egl, interval));
        eglSwapBuffers(egl, surface);
    }
}

}  // namespace
}  // namespace ochre::test
