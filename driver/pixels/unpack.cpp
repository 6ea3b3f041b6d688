#include "driver/pixels/unpack.hpp"

#include <cstring>

namespace ochre::driver {
namespace {

/// Holds whole pixels of every size.
constexpr std::uint32_t kPacketBytes = 4 * (hw::kMaxPayloadWords / 12 * 12);

template <std::size_t kBytes, std::size_t kPaddedBytes>
void pad_pixels(const std::uint8_t* source, std::uint32_t count, std::uint8_t* out) {
    for (; count != 0; --count, source += kBytes, out += kPaddedBytes) {
        std::memcpy(out, source, kBytes);
        std::memset(out + kBytes, 0, kPaddedBytes - kBytes);
    }
}

void copy_pixels(const std::uint8_t* row, const RowLayout& rows, const ClientFormat& format, std::uint32_t x,
                 std::uint32_t count, std::uint8_t* out) {
    const std::uint8_t* source = row + std::size_t{x} * format.pixel_bytes;
    if (format.is_bitmap()) {
        for (std::uint32_t i = 0; i < count; ++i) out[i] = (row[rows.byte_of(x + i)] & rows.mask_of(x + i)) != 0;
    } else if (format.pixel_bytes == 3) {
        pad_pixels<3, 4>(source, count, out);
    } else if (format.pixel_bytes == 6) {
        pad_pixels<6, 8>(source, count, out);
    } else {
        std::memcpy(out, source, count * format.pixel_bytes);
    }
}

}  // namespace

ClientImage ClientImage::slice(const ClientFormat& checked, std::int32_t z) const {
    return {store, width, height, format, type, data() + (depth ? slice_offset(checked, store, width, height, z) : 0)};
}

ClientImage ClientImage::kept() const {
    ClientImage image{{}, width, height, format, type, nullptr, depth};
    if (data() == nullptr || std::ranges::min(size()) <= 0) return image;
    try {
        const ClientFormat checked(format, type);
        const RowLayout rows(checked, store, width);
        for (std::int32_t z = 0; z < depth.value_or(1); ++z) {
            const std::uint8_t* first = slice(checked, z).data();
            for (std::int32_t y = 0; y < height; ++y) {
                const std::uint8_t* row = first + rows.offset(y);
                image.copy.insert(image.copy.end(), row, row + rows.used_bytes);
            }
        }
        image.store = {.swap_bytes = store.swap_bytes,
                       .lsb_first = store.lsb_first,
                       .row_length = static_cast<GLint>(rows.first_bit + width),
                       .skip_pixels = static_cast<GLint>(rows.first_bit),
                       .alignment = 1};
    } catch (const GlError&) {
        // The command raises it again whenever the list is called.
    }
    return image;
}

void send_pixels(Device& device, const ClientImage& image, const ClientFormat& format) {
    const RowLayout rows(format, image.store, image.width);
    const std::uint32_t size =
        format.pixel_bytes <= 2 ? std::max(1U, format.pixel_bytes) : (format.pixel_bytes + 3) & ~3U;
    const std::uint32_t size_code = size <= 2 ? size - 1 : 1 + size / 4;
    std::uint32_t x = 0;
    std::int32_t y = 0;
    for (std::uint64_t left = std::uint64_t{1} * image.width * image.height; left != 0;) {
        const std::uint32_t count = std::min<std::uint64_t>(left, kPacketBytes / size);
        const std::uint32_t words = (count * size + 3) / 4;
        std::uint32_t* packet = device.ring.reserve(1 + words);
        packet[0] = hw::packet::Pixels{size_code, (4 * words - count * size) / size}.header(words);
        packet[words] = 0;
        auto* const payload = reinterpret_cast<std::uint8_t*>(packet + 1);
        for (std::uint32_t done = 0; done < count;) {
            const std::uint32_t run = std::min(count - done, image.width - x);
            copy_pixels(image.data() + rows.offset(y), rows, format, x, run, payload + done * size);
            done += run;
            x = (x + run) % image.width;
            y += x == 0;
        }
        if (image.store.swap_bytes && format.element_bytes > 1) {
            for (std::uint32_t i = 0; i < 4 * words; i += format.element_bytes) {
                std::reverse(payload + i, payload + i + format.element_bytes);
            }
        }
        left -= count;
    }
}

std::vector<std::uint32_t> bitmap_words(const ClientImage& image) {
    const RowLayout rows(ClientFormat(image.format, image.type), image.store, image.width);
    const std::size_t row_words = (image.width + 31U) / 32;
    std::vector<std::uint32_t> words(row_words * image.height);
    for (std::int32_t y = 0; y < image.height; ++y) {
        const std::uint8_t* row = image.data() + rows.offset(y);
        for (std::int32_t x = 0; x < image.width; ++x) {
            if ((row[rows.byte_of(x)] & rows.mask_of(x)) != 0) words[y * row_words + x / 32] |= 1U << x % 32;
        }
    }
    return words;
}

}  // namespace ochre::driver
