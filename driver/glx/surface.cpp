#include "driver/glx/surface.hpp"

#include <X11/Xlib-xcb.h>

#include <bit>
#include <cstdlib>
#include <memory>

#include "driver/live/connection.hpp"

namespace ochre::glx {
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

void put_image(Display* display, XID drawable, Visual* visual, const Geometry& size,
               const std::vector<std::uint8_t>& rgb) {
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

}  // namespace

std::optional<Geometry> geometry_of(Display* display, XID drawable) {
    const auto reply = ask_server(display, drawable, xcb_get_geometry, xcb_get_geometry_reply);
    if (!reply) return std::nullopt;
    return Geometry{reply->width, reply->height, reply->depth};
}

std::optional<VisualID> visual_of(Display* display, Window window) {
    const auto reply = ask_server(display, window, xcb_get_window_attributes, xcb_get_window_attributes_reply);
    if (!reply) return std::nullopt;
    return reply->visual;
}

Surface::Surface(Kind surface_kind, XID shown_in, const Config& surface_config, const Geometry& size)
    : kind(surface_kind),
      config(surface_config),
      x_drawable_(shown_in),
      size_(size),
      buffers_(live::driver().create_drawable(config.buffers, size.width, size.height)) {}

Surface::~Surface() { live::driver().destroy_drawable(buffers_); }

bool Surface::follow_window(Display* display) {
    if (display == nullptr || x_drawable_ == None) return false;
    const std::optional<Geometry> now = geometry_of(display, x_drawable_);
    if (!now) return false;
    if (now->width != size_.width || now->height != size_.height) {
        live::driver().resize_drawable(buffers_, now->width, now->height);
        size_ = *now;
    }
    return true;
}

void Surface::swap(Display* display) {
    if (!config.buffers.double_buffered || kind == Kind::kPixmap) return flush(display);
    live::driver().swap(buffers_);
    present(display);
}

void Surface::flush(Display* display) {
    if (display == nullptr || x_drawable_ == None || !live::driver().take_front_change(buffers_)) return;
    live::driver().show_front(buffers_);
    present(display);
}

void Surface::present(Display* display) {
    live::report_counts();
    if (display == nullptr || x_drawable_ == None) return;
    const Geometry drawn = size_;
    const std::vector<std::uint8_t> rgb = live::shown_frame(drawn.width, drawn.height);
    if (follow_window(display)) put_image(display, x_drawable_, DefaultVisual(display, config.screen), drawn, rgb);
}

}  // namespace ochre::glx
