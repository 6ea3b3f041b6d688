// Color-index windows and their colormaps, on a TrueColor server. test_windows.py runs this under `ochre exec`.
#include <array>

#include "tests/live/x_fixture.hpp"

namespace ochre::test {
namespace {

class IndexWindow : public Glx {
protected:
    /// It becomes current.
    Window open(Colormap colormap) {
        const Window window = XCreateWindow(display, DefaultRootWindow(display), 50 * windows++, 0, 40, 30, 0,
                                            visual->depth, InputOutput, visual->visual, CWColormap | CWBorderPixel,
                                            std::array{XSetWindowAttributes{.colormap = colormap}}.data());
        XMapWindow(display, window);
        EXPECT_TRUE(glXMakeCurrent(display, window, context));
        return window;
    }

    Colormap new_colormap(int allocation) const {
        return XCreateColormap(display, DefaultRootWindow(display), visual->visual, allocation);
    }

    static XColor color(unsigned long pixel, unsigned long rgb, char flags = DoRed | DoGreen | DoBlue) {
        const auto channel = [rgb](int shift) { return static_cast<unsigned short>((rgb >> shift & 0xFF) * 0x101); };
        return {pixel, channel(16), channel(8), channel(0), flags};
    }

    void store(Colormap colormap, XColor cell) const { XStoreColor(display, colormap, &cell); }

    void show_index(Window window, unsigned long index) const {
        glClearIndex(index);
        glClear(GL_COLOR_BUFFER_BIT);
        glXSwapBuffers(display, window);
    }

    unsigned long rgb_of(Window window) const { return pixel_of(window, 5, 5) & 0xFFFFFF; }

    XVisualInfo* visual = glXChooseVisual(display, 0, std::array{GLX_BUFFER_SIZE, 8, GLX_DOUBLEBUFFER, 0}.data());
    GLXContext context = glXCreateContext(display, visual, nullptr, True);
    int windows = 0;
};

TEST_F(IndexWindow, TheVisualIsPseudoColor) {
    EXPECT_EQ(visual->c_class, PseudoColor);
    EXPECT_EQ(visual->colormap_size, 256);
    EXPECT_EQ(attribute(choose({GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT}), GLX_X_VISUAL_TYPE), GLX_PSEUDO_COLOR);
    EXPECT_EQ(attribute(choose({GLX_RENDER_TYPE, static_cast<int>(GLX_DONT_CARE)}), GLX_RENDER_TYPE), GLX_RGBA_BIT);
    const Window window = open(new_colormap(AllocAll));
    GLboolean index_mode = GL_FALSE;
    glGetBooleanv(GL_INDEX_MODE, &index_mode);
    EXPECT_TRUE(index_mode);
    show_index(window, 0x40);
    EXPECT_EQ(rgb_of(window), 0x404040);
}

TEST_F(IndexWindow, NewColorsShowWithoutDrawing) {
    const Colormap colormap = new_colormap(AllocAll);
    const Window window = open(colormap);
    store(colormap, color(0xA5, 0xCC7722));
    show_index(window, 0x1A5);
    EXPECT_EQ(rgb_of(window), 0xCC7722);
    store(colormap, color(0xA5, 0x010203, DoGreen));
    XSync(display, False);
    EXPECT_EQ(rgb_of(window), 0xCC0222);
    XStoreNamedColor(display, colormap, "red", 0xA5, DoRed | DoGreen | DoBlue);
    glFlush();
    EXPECT_EQ(rgb_of(window), 0xFF0000);

    const Colormap other = new_colormap(AllocAll);
    std::array cells{color(1, 0x111111), color(0xA5, 0x0000EE)};
    XStoreColors(display, other, cells.data(), cells.size());
    XFlush(display);
    XSetWindowColormap(display, window, other);
    XPending(display);
    EXPECT_EQ(rgb_of(window), 0x0000EE);
}

TEST_F(IndexWindow, EachWindowHasItsOwnColors) {
    const std::array colormaps{new_colormap(AllocAll), new_colormap(AllocAll)};
    store(colormaps[0], color(255, 0x102030));
    store(colormaps[1], color(255, 0x405060));
    const Window first = open(colormaps[0]);
    show_index(first, 255);
    const Window second = open(colormaps[1]);
    show_index(second, 255);
    glXMakeCurrent(display, first, context);
    show_index(first, 255);
    EXPECT_EQ((std::array{rgb_of(first), rgb_of(second)}), (std::array{0x102030UL, 0x405060UL}));
}

TEST_F(IndexWindow, ReadOnlyCellsAreShared) {
    const Colormap colormap = new_colormap(AllocNone);
    std::array asked{color(0, 0xFF0000), color(0, 0x00FF00)};
    for (XColor& cell : asked) ASSERT_TRUE(XAllocColor(display, colormap, &cell));
    EXPECT_NE(asked[0].pixel, asked[1].pixel);
    XColor named;
    XColor exact;
    ASSERT_TRUE(XAllocNamedColor(display, colormap, "red", &named, &exact));
    EXPECT_EQ(named.pixel, asked[0].pixel);
    store(colormap, color(named.pixel, 0));
    EXPECT_EQ(take_x_error(), BadAccess);

    const Colormap copy = XCopyColormapAndFree(display, colormap);
    XFreeColormap(display, colormap);
    XColor queried{asked[1].pixel};
    XQueryColor(display, copy, &queried);
    EXPECT_EQ((std::array<int, 3>{queried.red, queried.green, queried.blue}), (std::array{0, 0xFFFF, 0}));
    const Window window = open(copy);
    show_index(window, asked[1].pixel);
    EXPECT_EQ(rgb_of(window), 0x00FF00);
}

TEST_F(IndexWindow, WritableCellsRunOut) {
    const Colormap colormap = new_colormap(AllocNone);
    std::array<unsigned long, 7> masks{};
    std::array<unsigned long, 2> firsts{};
    ASSERT_TRUE(XAllocColorCells(display, colormap, True, masks.data(), 7, firsts.data(), 2));
    EXPECT_EQ((std::array{firsts[0], firsts[1], masks[6]}), (std::array{0UL, 128UL, 64UL}));
    store(colormap, color(255, 0));
    XColor cell = color(0, 0x123456);
    EXPECT_FALSE(XAllocColor(display, colormap, &cell));
    XFreeColors(display, colormap, &firsts[1], 1, 0x7F);
    ASSERT_TRUE(XAllocColor(display, colormap, &cell));
    EXPECT_EQ(cell.pixel, 128);
    EXPECT_FALSE(XAllocColorCells(display, colormap, True, masks.data(), 7, firsts.data(), 1));
}

TEST_F(IndexWindow, OtherColormapsStayWithTheServer) {
    XColor cell = color(0, 0xCC7722);
    ASSERT_TRUE(XAllocColor(display, DefaultColormap(display, 0), &cell));
    EXPECT_EQ(cell.pixel, 0xCC7722);
}

}  // namespace
}  // namespace ochre::test
