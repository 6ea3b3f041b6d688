#include "driver/pixels/compressed.hpp"

#include <algorithm>
#include <cstring>
#include <span>

#include "driver/device/blit.hpp"
#include "driver/pixels/s3tc.hpp"
#include "driver/pixels/unpack.hpp"

namespace ochre::driver {

CompressedImage CompressedImage::kept() const {
    CompressedImage image{width, height, depth, format, bytes, nullptr};
    if (data() != nullptr && bytes > 0) image.copy.assign(data(), data() + bytes);
    return image;
}

void upload_blocks(Device& device, hw::Format format, const SurfaceView& slice, const Rect& part,
                   const std::uint8_t* blocks) {
    const std::int32_t columns = hw::stored_width(format, part.width);
    const std::int32_t rows = hw::stored_height(format, part.height);
    std::vector<std::uint32_t> words(columns * rows);
    for (std::int32_t y = 0; y < rows; ++y) {
        for (std::int32_t x = 0; x < columns; ++x) {
            std::memcpy(&words[y * columns + x], blocks + s3tc::byte_offset(format, columns, x, y), 4);
        }
    }
    const ClientImage image{{}, columns, rows, GL_RGBA, GL_UNSIGNED_BYTE, words.data()};
    const ClientFormat word(image.format, image.type);
    aim_at(device, slice, slice.bounds());
    set_conversion(device, word.layout, {});
    start_image(device, hw::stored_width(format, part.x), hw::stored_height(format, part.y), columns);
    send_pixels(device, image, word);
}

void compress(Device& device, hw::Format format, const SurfaceView& slice, std::int32_t x, std::int32_t y,
              const SurfaceView& colors) {
    const Download copy(device, colors, colors.bounds());
    std::vector<std::uint8_t> blocks(s3tc::image_bytes(format, colors.width, colors.height));
    std::span<std::uint8_t> rest = blocks;
    for (std::int32_t bottom = 0; bottom < colors.height; bottom += s3tc::kSide) {
        for (std::int32_t left = 0; left < colors.width; left += s3tc::kSide) {
            s3tc::BlockTexels texels;
            for (std::int32_t i = 0; i < std::ssize(texels); ++i) {
                // A block that hangs over the edge repeats the last texels.
                texels[i] = copy.pixel(std::min(left + i % s3tc::kSide, colors.width - 1),
                                       std::min(bottom + i / s3tc::kSide, colors.height - 1));
            }
            s3tc::encode(format, texels, rest.first(s3tc::block_bytes(format)));
            rest = rest.subspan(s3tc::block_bytes(format));
        }
    }
    upload_blocks(device, format, slice, {x, y, colors.width, colors.height}, blocks.data());
}

void download_blocks(Device& device, hw::Format format, const SurfaceView& slice, std::uint8_t* blocks) {
    const Download copy(device, slice, slice.bounds());
    for (std::int32_t y = 0; y < slice.height; ++y) {
        for (std::int32_t x = 0; x < slice.width; ++x) {
            const std::uint32_t word = copy.pixel(x, y);
            std::memcpy(blocks + s3tc::byte_offset(format, slice.width, x, y), &word, sizeof(word));
        }
    }
}

}  // namespace ochre::driver
