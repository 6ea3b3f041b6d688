// A connection to the X server, with windows and GLX objects, for tests that run under `ochre exec`.
#pragma once

#include <gtest/gtest.h>
// After GoogleTest, which uses names that Xlib defines as macros.
#include <GL/glx.h>

#include <array>
#include <utility>
#include <vector>

namespace ochre::test {

inline constexpr unsigned long kBlack = 0b000;
inline constexpr unsigned long kRed = 0b100;
inline constexpr unsigned long kGreen = 0b010;
inline constexpr unsigned long kBlue = 0b001;

inline int last_x_error = 0;

inline void clear_to(unsigned long color) {
    glClearColor(color >> 2 & 1, color >> 1 & 1, color & 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

inline unsigned long read_color(int x = 0, int y = 0) {
    std::array<GLubyte, 4> rgba{};
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, rgba.data());
    return rgba[0] / 255 << 2 | rgba[1] / 255 << 1 | rgba[2] / 255;
}

template <class Function>
Function find(const char* name) {
    return reinterpret_cast<Function>(glXGetProcAddress(reinterpret_cast<const GLubyte*>(name)));
}

class Glx : public testing::Test {
protected:
    Glx() {
        XSetErrorHandler([](Display* /*display*/, XErrorEvent* event) { return last_x_error = event->error_code; });
    }

    ~Glx() override {
        glXMakeCurrent(display, None, nullptr);
        XCloseDisplay(display);
        EXPECT_EQ(last_x_error, 0);
    }

    /// The best one, or null.
    GLXFBConfig choose(std::vector<int> attributes) const {
        attributes.push_back(None);
        int count = 0;
        GLXFBConfig* configs = glXChooseFBConfig(display, 0, attributes.data(), &count);
        GLXFBConfig best = count > 0 ? configs[0] : nullptr;
        XFree(configs);
        return best;
    }

    int attribute(GLXFBConfig config, int name) const {
        int value = -1;
        glXGetFBConfigAttrib(display, config, name, &value);
        return value;
    }

    GLXContext context_for(GLXFBConfig config, GLXContext share = nullptr) const {
        return glXCreateNewContext(display, config, GLX_RGBA_TYPE, share, True);
    }

    Window window_for(GLXFBConfig config) const { return window_for(glXGetVisualFromFBConfig(display, config)); }

    Window window_for(const XVisualInfo* visual) const {
        const Window root = DefaultRootWindow(display);
        XSetWindowAttributes attributes{.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
        const Window window = XCreateWindow(display, root, 0, 0, 40, 30, 0, visual->depth, InputOutput, visual->visual,
                                            CWColormap | CWBorderPixel, &attributes);
        XMapWindow(display, window);
        return window;
    }

    GLXPbuffer pbuffer_for(GLXFBConfig config, int side = 16) const {
        return glXCreatePbuffer(display, config,
                                std::array{GLX_PBUFFER_WIDTH, side, GLX_PBUFFER_HEIGHT, side, 0}.data());
    }

    /// Row 0 is the top one.
    unsigned long pixel_of(Drawable drawable, int x, int y) const {
        XImage* image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
        const unsigned long pixel = XGetPixel(image, 0, 0);
        XDestroyImage(image);
        return pixel;
    }

    /// As kRed and the like.
    unsigned long shown(Drawable drawable, int x, int y) const {
        const unsigned long pixel = pixel_of(drawable, x, y);
        const Visual* visual = DefaultVisual(display, 0);
        const auto full = [pixel](unsigned long mask) { return (pixel & mask) == mask ? 1UL : 0UL; };
        return full(visual->red_mask) << 2 | full(visual->green_mask) << 1 | full(visual->blue_mask);
    }

    int take_x_error() const {
        XSync(display, False);
        return std::exchange(last_x_error, 0);
    }

    const int threads_ready = XInitThreads();
    Display* display = XOpenDisplay(nullptr);
};

}  // namespace ochre::test
