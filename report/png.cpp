#include "report/png.hpp"

#include <png.h>

#include <csetjmp>
#include <stdexcept>

#include "io/error.hpp"
#include "spec/layout.hpp"

namespace ochre::report {
namespace {

void append(png_structp png, png_bytep data, std::size_t size) {
    static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<const char*>(data), size);
}

struct Pixels {
    std::span<const std::uint8_t> bytes;
    std::uint32_t width;
    std::uint32_t height;
    std::span<const std::array<std::uint8_t, 3>> palette;  ///< Empty for RGB.
};

/// libpng reports errors by longjmp, so nothing here may need a destructor.
bool write(png_structp png, png_infop info, const Pixels& pixels, std::string* out) {
    if (setjmp(png_jmpbuf(png)) != 0) return false;
    const bool indexed = !pixels.palette.empty();
    png_set_write_fn(png, out, append, [](png_structp) {});
    png_set_filter(png, 0, indexed ? PNG_FILTER_NONE : PNG_FILTER_SUB);
    png_set_compression_level(png, 1);
    png_set_IHDR(png, info, pixels.width, pixels.height, 8, indexed ? PNG_COLOR_TYPE_PALETTE : PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (indexed)
        png_set_PLTE(png, info, reinterpret_cast<png_const_colorp>(pixels.palette.data()), pixels.palette.size());
    png_write_info(png, info);
    for (std::size_t y = 0; y < pixels.height; ++y)
        png_write_row(png, &pixels.bytes[y * pixels.width * (indexed ? 1 : 3)]);
    png_write_end(png, nullptr);
    return true;
}

std::string encode(const Pixels& pixels) {
    std::string bytes;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
    png_infop info = png_create_info_struct(png);
    const bool written = info != nullptr && write(png, info, pixels, &bytes);
    png_destroy_write_struct(&png, &info);
    if (!written) throw std::runtime_error("a PNG image could not be encoded");
    return bytes;
}

}  // namespace

std::string encode_png(const model::Image& image) { return encode({image.rgb, image.width, image.height}); }

std::string encode_indexed_png(std::span<const std::uint8_t> indices, std::uint32_t width, std::uint32_t height,
                               std::span<const std::array<std::uint8_t, 3>, 256> palette) {
    return encode({indices, width, height, palette});
}

model::Image read_png(const std::filesystem::path& path) {
    png_image png{.version = PNG_IMAGE_VERSION};
    if (png_image_begin_read_from_file(&png, path.c_str()) == 0) throw io::Error(path, png.message);
    if (png.width > hw::kMaxSurfaceSize || png.height > hw::kMaxSurfaceSize) {
        png_image_free(&png);
        throw io::Error(path, "larger than any frame of the chip");
    }
    png.format = PNG_FORMAT_RGB;
    model::Image image{png.width, png.height, std::vector<std::uint8_t>(PNG_IMAGE_SIZE(png))};
    if (png_image_finish_read(&png, nullptr, image.rgb.data(), 0, nullptr) == 0) throw io::Error(path, png.message);
    return image;
}

}  // namespace ochre::report
