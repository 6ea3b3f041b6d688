#include "report/png.hpp"

#include <png.h>

#include <csetjmp>
#include <new>

namespace ochre::report {
namespace {

void append(png_structp png, png_bytep data, std::size_t size) {
    static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<const char*>(data), size);
}

/// libpng reports errors by longjmp, so nothing here may need a destructor.
bool write(png_structp png, png_infop info, const model::Image& image, std::string* out) {
    if (setjmp(png_jmpbuf(png)) != 0) return false;
    png_set_write_fn(png, out, append, [](png_structp) {});
    png_set_filter(png, 0, PNG_FILTER_SUB);
    png_set_compression_level(png, 1);
    png_set_IHDR(png, info, image.width, image.height, 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, info);
    for (std::size_t y = 0; y < image.height; ++y) png_write_row(png, &image.rgb[y * image.width * 3]);
    png_write_end(png, nullptr);
    return true;
}

}  // namespace

std::string encode_png(const model::Image& image) {
    std::string bytes;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
    png_infop info = png_create_info_struct(png);
    const bool written = info != nullptr && write(png, info, image, &bytes);
    png_destroy_write_struct(&png, &info);
    if (!written) throw std::bad_alloc();
    return bytes;
}

}  // namespace ochre::report
