// glXUseXFont: the X server draws each glyph, and a display list gets it as a bitmap.
#include "driver/gl.hpp"
#include "driver/glx/functions.hpp"
#include "driver/glx/objects.hpp"

namespace ochre::glx {
namespace {

/// One byte for each row of 8 pixels, bottom row first, leftmost pixel in the top bit.
std::vector<GLubyte> glyph_bits(Display* display, Font font, const XChar2b& character, const XCharStruct& metrics) {
    const int width = metrics.rbearing - metrics.lbearing;
    const int height = metrics.ascent + metrics.descent;
    if (width <= 0 || height <= 0) return {};
    const Pixmap pixmap =
        XCreatePixmap(display, RootWindow(display, current().context->config.screen), width, height, 1);
    XGCValues values{.foreground = 0, .font = font};
    GC gc = XCreateGC(display, pixmap, GCForeground | GCFont, &values);
    XFillRectangle(display, pixmap, gc, 0, 0, width, height);
    XSetForeground(display, gc, 1);
    XDrawString16(display, pixmap, gc, -metrics.lbearing, metrics.ascent, &character, 1);
    XImage* image = XGetImage(display, pixmap, 0, 0, width, height, 1, XYPixmap);
    XFreeGC(display, gc);
    XFreePixmap(display, pixmap);
    if (image == nullptr) return {};

    const int row_bytes = (width + 7) / 8;
    std::vector<GLubyte> bits(static_cast<std::size_t>(row_bytes) * height);
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            if (XGetPixel(image, x, height - 1 - y) != 0) bits[y * row_bytes + x / 8] |= 0x80 >> x % 8;
        }
    }
    XDestroyImage(image);
    return bits;
}

}  // namespace

void use_x_font(Font font, int first, int count, int list_base) {
    Display* display = current().display;
    if (display == nullptr) return;
    XFontStruct* info = XQueryFont(display, font);
    if (info == nullptr) throw ProtocolError::core(BadFont, font);

    gl::PushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    for (GLenum mode = GL_UNPACK_SWAP_BYTES; mode < GL_UNPACK_ALIGNMENT; ++mode) gl::PixelStorei(mode, 0);
    gl::PixelStorei(GL_UNPACK_ALIGNMENT, 1);
    for (int i = 0; i < count; ++i) {
        const XChar2b character{static_cast<unsigned char>((first + i) >> 8), static_cast<unsigned char>(first + i)};
        XCharStruct metrics{};
        int unused = 0;
        XTextExtents16(info, &character, 1, &unused, &unused, &unused, &metrics);
        const std::vector<GLubyte> bits = glyph_bits(display, font, character, metrics);
        gl::NewList(list_base + i, GL_COMPILE);
        gl::Bitmap(bits.empty() ? 0 : metrics.rbearing - metrics.lbearing,
                   bits.empty() ? 0 : metrics.ascent + metrics.descent, -metrics.lbearing, metrics.descent,
                   metrics.width, 0, bits.data());
        gl::EndList();
    }
    gl::PopClientAttrib();
    XFreeFontInfo(nullptr, info, 1);
}

}  // namespace ochre::glx
