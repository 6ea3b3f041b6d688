#include "driver/pixels/pack.hpp"

#include <bit>
#include <cstring>

#include "driver/state/values.hpp"

namespace ochre::driver {

std::array<double, 4> decode_pixel(std::uint32_t pixel, const PixelLayout& layout) {
    std::array<double, 4> result{0, 0, 0, 1};
    for (std::size_t i = 0; i < 4; ++i) {
        const Channel channel = layout.channels[i];
        if (channel.width != 0) result[i] = static_cast<double>(channel.read(pixel)) / channel.max();
    }
    return result;
}

PixelPacker::PixelPacker(const ClientFormat& format, const PixelStore& store, std::int32_t width, void* pixels)
    : format_(format),
      rows_(format, store, width),
      swap_bytes_(store.swap_bytes),
      pixels_(static_cast<std::uint8_t*>(pixels)) {
    if (format.luminance) format_.layout.channels[1] = format_.layout.channels[2] = {};
}

void PixelPacker::put_fractions(std::int32_t x, std::int32_t y, const std::array<double, 4>& channels) {
    std::array<std::uint32_t, 4> words{};
    for (std::size_t i = 0; i < 4; ++i) {
        const Channel channel = format_.layout.channels[i];
        if (channel.width == 0) continue;
        std::uint32_t bits = 0;
        switch (format_.layout.kind) {
            case hw::FieldKind::kUnsignedInt:
                bits = to_unsigned(channels[i], channel.max());
                break;
            case hw::FieldKind::kSignedInt:
                bits = to_signed(channels[i], channel.width);
                break;
            case hw::FieldKind::kFloat32:
                bits = std::bit_cast<std::uint32_t>(static_cast<float>(channels[i]));
        }
        words[channel.offset / 32] |= bits << channel.offset % 32;
    }
    store(x, y, words);
}

void PixelPacker::put_index(std::int32_t x, std::int32_t y, std::uint32_t index) {
    if (format_.is_bitmap()) {
        std::uint8_t& byte = pixels_[rows_.offset(y) + rows_.byte_of(x)];
        byte = (index & 1) != 0 ? byte | rows_.mask_of(x) : byte & ~rows_.mask_of(x);
    } else if (format_.layout.kind == hw::FieldKind::kFloat32) {
        store(x, y, {std::bit_cast<std::uint32_t>(static_cast<float>(index))});
    } else {
        store(x, y, {index & format_.layout.channels[0].max() >> (format_.layout.kind == hw::FieldKind::kSignedInt)});
    }
}

void PixelPacker::store(std::int32_t x, std::int32_t y, std::array<std::uint32_t, 4> words) {
    std::uint8_t* out = pixels_ + rows_.offset(y) + std::size_t{format_.pixel_bytes} * x;
    std::memcpy(out, words.data(), format_.pixel_bytes);
    if (!swap_bytes_) return;
    for (std::uint32_t i = 0; i < format_.pixel_bytes; i += format_.element_bytes) {
        std::reverse(out + i, out + i + format_.element_bytes);
    }
}

}  // namespace ochre::driver
