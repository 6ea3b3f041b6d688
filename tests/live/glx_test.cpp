// GLX as a program sees it through libglvnd. test_windows.py runs this under `ochre exec`.
#include <array>
#include <thread>
#include <vector>

#include "tests/live/x_fixture.hpp"

namespace ochre::test {
namespace {

TEST_F(Glx, ConfigsAreChosenInTheSpecifiedOrder) {
    EXPECT_EQ(attribute(choose({}), GLX_DOUBLEBUFFER), False);
    EXPECT_EQ(attribute(choose({}), GLX_DEPTH_SIZE), 0);
    EXPECT_EQ(attribute(choose({GLX_DEPTH_SIZE, 1}), GLX_DEPTH_SIZE), 24);
    EXPECT_EQ(attribute(choose({GLX_DEPTH_SIZE, 1}), GLX_STENCIL_SIZE), 0);
    EXPECT_EQ(attribute(choose({GLX_RED_SIZE, 1}), GLX_BUFFER_SIZE), 24);
    EXPECT_EQ(attribute(choose({GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT}), GLX_BUFFER_SIZE), 16);
    EXPECT_EQ(attribute(choose({GLX_FBCONFIG_ID, 7, GLX_STEREO, True}), GLX_FBCONFIG_ID), 7);
    EXPECT_EQ(choose({GLX_STEREO, True}), nullptr);
    EXPECT_EQ(choose({0x7777, 1}), nullptr);

    std::array wishes{GLX_RGBA, GLX_DOUBLEBUFFER, GLX_STENCIL_SIZE, 1, 0};
    int stencil = 0;
    glXGetConfig(display, glXChooseVisual(display, 0, wishes.data()), GLX_STENCIL_SIZE, &stencil);
    EXPECT_EQ(stencil, 8);
    int rgba = True;
    glXGetConfig(display, glXChooseVisual(display, 0, &wishes[1]), GLX_RGBA, &rgba);
    EXPECT_EQ(rgba, False);
}

TEST_F(Glx, SomeWishesAreIgnored) {
    constexpr int kAny = static_cast<int>(GLX_DONT_CARE);
    EXPECT_NE(choose({GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_X_VISUAL_TYPE, GLX_DIRECT_COLOR}), nullptr);
    EXPECT_EQ(choose({GLX_X_VISUAL_TYPE, GLX_DIRECT_COLOR}), nullptr);
    EXPECT_NE(choose({GLX_RGBA, False}), nullptr);
    EXPECT_NE(choose({GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, kAny, GLX_Y_INVERTED_EXT, kAny}), nullptr);
    EXPECT_NE(choose({GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, False}), nullptr);
    EXPECT_EQ(choose({GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, True}), nullptr);
    int all = 0;
    int chosen = 0;
    XFree(glXGetFBConfigs(display, 0, &all));
    XFree(glXChooseFBConfig(display, 0, nullptr, &chosen));
    EXPECT_EQ(chosen, all);
}

TEST_F(Glx, DrawablesBelongToTheServerAndNotToAConnection) {
    GLXFBConfig config = choose({GLX_DOUBLEBUFFER, True});
    GLXContext context = context_for(config);
    const GLXPbuffer pbuffer = pbuffer_for(config);
    const Window window = window_for(config);
    glXMakeCurrent(display, pbuffer, context);
    clear_to(kGreen);
    XSync(display, False);

    Display* other = XOpenDisplay(nullptr);
    ASSERT_TRUE(glXMakeCurrent(other, pbuffer, context));
    EXPECT_EQ(read_color(), kGreen);
    ASSERT_TRUE(glXMakeCurrent(other, window, context));
    clear_to(kRed);
    glXSwapBuffers(display, window);
    EXPECT_EQ(shown(window, 5, 5), kRed);

    clear_to(kBlue);
    glXMakeCurrent(other, None, nullptr);
    XCloseDisplay(other);
    glXMakeCurrent(display, window, context);
    glXSwapBuffers(display, window);
    EXPECT_EQ(shown(window, 5, 5), kBlue);
}

TEST_F(Glx, AThreadThatEndsLetsGoOfItsContext) {
    GLXFBConfig config = choose({});
    GLXContext context = context_for(config);
    const GLXPbuffer pbuffer = pbuffer_for(config);
    for (const unsigned long color : {kRed, kGreen}) {
        std::jthread([&] {
            ASSERT_TRUE(glXMakeCurrent(display, pbuffer, context));
            clear_to(color);
        }).join();
    }
    ASSERT_TRUE(glXMakeCurrent(display, pbuffer, context));
    EXPECT_EQ(read_color(), kGreen);
}

TEST_F(Glx, AWindowShowsSwappedFramesAndFollowsItsSize) {
    GLXFBConfig config = choose({GLX_DOUBLEBUFFER, True});
    const Window window = window_for(config);
    ASSERT_TRUE(glXMakeCurrent(display, window, context_for(config)));
    EXPECT_STREQ(reinterpret_cast<const char*>(glGetString(GL_RENDERER)), "ochre");
    clear_to(kBlue);
    glColor3f(1, 0, 0);
    glRecti(-1, -1, 0, 0);
    glXSwapBuffers(display, window);
    EXPECT_EQ((std::array{shown(window, 0, 29), shown(window, 0, 0)}), (std::array{kRed, kBlue}));

    XResizeWindow(display, window, 200, 100);
    glViewport(0, 0, 200, 100);
    clear_to(kGreen);
    glFinish();
    EXPECT_NE(shown(window, 199, 99), kGreen);
    glXSwapBuffers(display, window);
    EXPECT_EQ(shown(window, 199, 99), kGreen);

    XDestroyWindow(display, window);
    glXSwapBuffers(display, window);
    EXPECT_EQ(take_x_error(), 0);
}

TEST_F(Glx, FrontBuffersAreShownByAFlush) {
    GLXFBConfig config = choose({});
    const Window window = window_for(config);
    GLXContext context = context_for(config);
    glXMakeCurrent(display, glXCreateWindow(display, config, window, nullptr), context);
    for (const unsigned long color : {kRed, kGreen}) {
        clear_to(color);
        glFlush();
        EXPECT_EQ(shown(window, 5, 5), color);
    }
    const Pixmap pixmap = XCreatePixmap(display, window, 8, 8, DefaultDepth(display, 0));
    glXMakeCurrent(display, glXCreatePixmap(display, config, pixmap, nullptr), context);
    clear_to(kBlue);
    glXWaitGL();
    EXPECT_EQ(shown(pixmap, 7, 7), kBlue);
}

TEST_F(Glx, ColorIndexPbuffersNeedNoVisual) {
    GLXFBConfig config = choose({GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT, GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT});
    ASSERT_NE(config, nullptr);
    EXPECT_EQ(attribute(config, GLX_BUFFER_SIZE), 8);
    EXPECT_EQ(context_for(config), nullptr);
    EXPECT_EQ(take_x_error(), BadMatch);
    GLXContext context = glXCreateNewContext(display, config, GLX_COLOR_INDEX_TYPE, nullptr, True);
    EXPECT_FALSE(glXMakeCurrent(display, pbuffer_for(choose({})), context));
    EXPECT_EQ(take_x_error(), BadMatch);
    ASSERT_TRUE(glXMakeCurrent(display, pbuffer_for(config), context));
    glIndexi(0x1A5);
    glRecti(-1, -1, 1, 1);
    GLubyte index = 0;
    glReadPixels(15, 15, 1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, &index);
    EXPECT_EQ(index, 0xA5);
    pbuffer_for(config, 5000);
    EXPECT_EQ(take_x_error(), BadAlloc);
}

TEST_F(Glx, ThreadsDrawWithSharedListsAndTheirOwnState) {
    GLXFBConfig config = choose({});
    GLXContext first = context_for(config);
    const GLXPbuffer first_buffer = pbuffer_for(config);
    glXMakeCurrent(display, first_buffer, first);
    glNewList(1, GL_COMPILE);
    for (const auto& [x, y] : {std::pair(-1, -1), {3, -1}, {-1, 3}}) glVertex2i(x, y);
    glEndList();

    std::vector<std::jthread> threads;
    for (const unsigned long color : {kRed, kGreen, kBlue}) {
        threads.emplace_back([this, color, buffer = pbuffer_for(config), context = context_for(config, first)] {
            glXMakeCurrent(display, buffer, context);
            glColor3f(color >> 2 & 1, color >> 1 & 1, color & 1);
            for (int i = 0; i < 100; ++i) {
                clear_to(kBlack);
                glBegin(GL_TRIANGLES);
                std::this_thread::yield();
                glCallList(1);
                glEnd();
                ASSERT_EQ(read_color(), color);
            }
            glXMakeCurrent(display, None, nullptr);
        });
    }
    threads.clear();
    std::jthread([&] { EXPECT_FALSE(glXMakeCurrent(display, first_buffer, first)); }).join();
    EXPECT_EQ(take_x_error(), BadAccess);
}

TEST_F(Glx, ReadingDestroyingAndCopyingContexts) {
    GLXFBConfig config = choose({});
    const std::array buffers{pbuffer_for(config), pbuffer_for(config)};
    const std::array contexts{context_for(config), context_for(config)};
    glXMakeCurrent(display, buffers[0], contexts[0]);
    clear_to(kGreen);
    glXCopyContext(display, contexts[0], contexts[1], GL_COLOR_BUFFER_BIT);
    glXMakeContextCurrent(display, buffers[1], buffers[0], contexts[1]);
    glXDestroyContext(display, contexts[1]);
    glXDestroyPbuffer(display, buffers[0]);
    EXPECT_EQ(read_color(), kGreen);
    glClear(GL_COLOR_BUFFER_BIT);
    glXMakeCurrent(display, buffers[1], contexts[0]);
    EXPECT_EQ(read_color(), kGreen);
}

TEST_F(Glx, FunctionsAreFoundByName) {
    GLXFBConfig config = choose({});
    glXMakeCurrent(display, pbuffer_for(config), context_for(config));
    find<PFNGLCOLORTABLEEXTPROC>("glColorTableEXT")(GL_PROXY_TEXTURE_2D, GL_RGB, 16, GL_RGB, GL_BYTE, nullptr);
    GLint width = 0;
    find<PFNGLGETCOLORTABLEPARAMETERIVEXTPROC>("glGetColorTableParameterivEXT")(GL_PROXY_TEXTURE_2D,
                                                                                GL_COLOR_TABLE_WIDTH, &width);
    EXPECT_EQ(width, 16);
    // The summary must name these.
    for (int i = 0; i < 2; ++i) EXPECT_EQ(find<PFNGLCREATESHADERPROC>("glCreateShader")(GL_VERTEX_SHADER), 0);
    find<PFNGLXCOPYSUBBUFFERMESAPROC>("glXCopySubBufferMESA")(display, glXGetCurrentDrawable(), 0, 0, 1, 1);
}

TEST_F(Glx, AContextHasTheVersionThatWasAskedForOrIsRefused) {
    int first_error = 0;
    glXQueryExtension(display, &first_error, nullptr);
    const auto create = [this](int major, int minor, int profile = GLX_CONTEXT_CORE_PROFILE_BIT_ARB) {
        const std::array attributes{GLX_CONTEXT_MAJOR_VERSION_ARB,
                                    major,
                                    GLX_CONTEXT_MINOR_VERSION_ARB,
                                    minor,
                                    GLX_CONTEXT_PROFILE_MASK_ARB,
                                    profile,
                                    0};
        find<PFNGLXCREATECONTEXTATTRIBSARBPROC>("glXCreateContextAttribsARB")(display, choose({}), nullptr, True,
                                                                              attributes.data());
        return take_x_error();
    };
    constexpr int kBadFbConfig = 9;
    constexpr int kBadProfile = 13;
    EXPECT_EQ(create(1, 1), 0);
    EXPECT_EQ(create(1, 6), BadMatch);
    // The summary must name these.
    EXPECT_EQ(create(3, 3), first_error + kBadFbConfig);
    EXPECT_EQ(create(2, 0, GLX_CONTEXT_ES_PROFILE_BIT_EXT), first_error + kBadProfile);
}

TEST_F(Glx, AWindowMayHaveAVisualWithAlpha) {
    XVisualInfo visual;
    ASSERT_TRUE(XMatchVisualInfo(display, 0, 32, TrueColor, &visual));
    const Window window = window_for(&visual);
    ASSERT_TRUE(glXMakeCurrent(display, window, glXCreateContext(display, &visual, nullptr, True)));
    clear_to(kGreen);
    glXSwapBuffers(display, window);
    EXPECT_EQ(pixel_of(window, 5, 5), 0xFF00FF00);
}

/// test_windows.py checks how long these four frames last.
TEST_F(Glx, SwapIntervals) {
    const auto set_sgi = find<PFNGLXSWAPINTERVALSGIPROC>("glXSwapIntervalSGI");
    const auto set_ext = find<PFNGLXSWAPINTERVALEXTPROC>("glXSwapIntervalEXT");
    const auto get = find<PFNGLXGETSWAPINTERVALMESAPROC>("glXGetSwapIntervalMESA");
    EXPECT_EQ(set_sgi(1), GLX_BAD_CONTEXT);
    GLXFBConfig config = choose({GLX_DOUBLEBUFFER, True});
    const Window window = window_for(config);
    glXMakeCurrent(display, window, context_for(config));
    EXPECT_EQ(set_sgi(0), GLX_BAD_VALUE);
    set_ext(display, window, -1);
    EXPECT_EQ(take_x_error(), BadValue);
    set_ext(display, pbuffer_for(config), 1);
    EXPECT_EQ(take_x_error(), BadWindow);
    EXPECT_EQ(get(), 1);
    glXSwapBuffers(display, window);
    glXSwapBuffers(display, window);

    EXPECT_EQ(set_sgi(3), 0);
    glXSwapBuffers(display, window);
    set_ext(display, window, 100);
    std::array<unsigned, 2> interval_and_limit{};
    glXQueryDrawable(display, window, GLX_SWAP_INTERVAL_EXT, &interval_and_limit[0]);
    glXQueryDrawable(display, window, GLX_MAX_SWAP_INTERVAL_EXT, &interval_and_limit[1]);
    EXPECT_EQ(interval_and_limit, (std::array{8U, 8U}));
    EXPECT_EQ(find<PFNGLXSWAPINTERVALMESAPROC>("glXSwapIntervalMESA")(0), 0);
    glXSwapBuffers(display, window);
}

TEST_F(Glx, FontsBecomeBitmapLists) {
    GLXFBConfig config = choose({});
    glXMakeCurrent(display, pbuffer_for(config, 32), context_for(config));
    const XFontStruct* font = XLoadQueryFont(display, "fixed");
    glXUseXFont(font->fid, 0, 128, 1000);
    glListBase(1000);
    glRasterPos2i(-1, 0);
    glCallLists(2, GL_UNSIGNED_BYTE, " L");
    const int left = font->max_bounds.width;
    // The letter has its stem on the left and its foot on the baseline.
    EXPECT_EQ((std::array{read_color(left, 20), read_color(left + 3, 16), read_color(left + 3, 20), read_color(0, 16)}),
              (std::array{0b111UL, 0b111UL, kBlack, kBlack}));
}

}  // namespace
}  // namespace ochre::test
