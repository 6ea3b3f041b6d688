#include "driver/window/x11.hpp"

#include <X11/Xlib-xcb.h>

#include <bit>
#include <cstdlib>
#include <memory>
#include <string_view>
#include <vector>

// From Xlibint.h, whose macros break C++ headers.
extern "C" int (*XESetCloseDisplay(Display*, int, int (*)(Display*, XExtCodes*)))(Display*, XExtCodes*);

namespace ochre::window {
namespace {

/// Through XCB an error comes back with the reply, where Xlib would hand it to the program's handler.
template <class Send, class Receive>
auto ask_server(Display* display, XID id, Send send, Receive receive) {
    xcb_connection_t* connection = XGetXCBConnection(display);
    xcb_generic_error_t* error = nullptr;
    auto* reply = receive(connection, send(connection, id), &error);
    std::free(error);
    return std::unique_ptr<std::remove_pointer_t<decltype(reply)>, void (*)(void*)>(reply, std::free);
}

unsigned long placed(std::uint8_t byte, unsigned long mask) {
    return (byte * (mask >> std::countr_zero(mask)) + 127) / 255 << std::countr_zero(mask);
}

}  // namespace

std::optional<Geometry> geometry_of(Display* display, XID drawable) {
    const auto reply = ask_server(display, drawable, xcb_get_geometry, xcb_get_geometry_reply);
    if (!reply) return std::nullopt;
    return Geometry{reply->width, reply->height, reply->depth};
}

std::optional<WindowColors> colors_of(Display* display, Window window) {
    const auto reply = ask_server(display, window, xcb_get_window_attributes, xcb_get_window_attributes_reply);
    if (!reply) return std::nullopt;
    return WindowColors{reply->visual, reply->colormap};
}

std::string server_of(Display* display) {
    char* host = nullptr;
    int number = 0;
    if (xcb_parse_display(DisplayString(display), &host, &number, nullptr) == 0) return DisplayString(display);
    const std::unique_ptr<char, void (*)(void*)> owned(host, std::free);
    return (std::string_view(host) == "unix" ? "" : host) + (':' + std::to_string(number));
}

Visual* true_color_visual(Display* display, int screen, int depth) {
    Visual* usual = DefaultVisual(display, screen);
    if (depth == DefaultDepth(display, screen) && usual->c_class == TrueColor) return usual;
    XVisualInfo found;
    return XMatchVisualInfo(display, screen, depth, TrueColor, &found) != 0 ? found.visual : nullptr;
}

void put_image(Display* display, int screen, XID drawable, const Geometry& size, std::span<const std::uint8_t> rgb) {
    Visual* visual = true_color_visual(display, screen, size.depth);
    XImage* image = XCreateImage(display, visual, size.depth, ZPixmap, 0, nullptr, size.width, size.height, 32, 0);
    if (image == nullptr) throw std::bad_alloc();
    std::vector<std::uint32_t> words(std::size_t{size.height} * image->bytes_per_line / 4);
    image->data = reinterpret_cast<char*>(words.data());
    if (image->bits_per_pixel == 32 && image->red_mask == 0xFF0000 && image->blue_mask == 0xFF) {
        image->byte_order = LSBFirst;
        for (std::size_t i = 0; i < words.size(); ++i) {
            words[i] = 0xFF000000 | rgb[3 * i] << 16 | rgb[3 * i + 1] << 8 | rgb[3 * i + 2];
        }
    } else {
        for (std::size_t i = 0; i < rgb.size() / 3; ++i) {
            XPutPixel(image, i % size.width, i / size.width,
                      placed(rgb[3 * i], image->red_mask) | placed(rgb[3 * i + 1], image->green_mask) |
                          placed(rgb[3 * i + 2], image->blue_mask));
        }
    }
    GC gc = XCreateGC(display, drawable, 0, nullptr);
    XPutImage(display, drawable, gc, image, 0, 0, 0, 0, size.width, size.height);
    XFreeGC(display, gc);
    XFlush(display);
    image->data = nullptr;
    XDestroyImage(image);
}

void at_close(Display* display, int (*forget)(Display*, XExtCodes*)) {
    XESetCloseDisplay(display, XAddExtension(display)->extension, forget);
}

}  // namespace ochre::window
