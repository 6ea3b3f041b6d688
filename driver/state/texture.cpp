#include "driver/state/texture.hpp"

#include <bit>

#include "driver/device/blit.hpp"

namespace ochre::driver {
namespace {

using Base = hw::BaseFormat;
using enum hw::Format;

constexpr auto kInternalFormats = std::to_array<InternalFormat>({
    {4, Base::kRgba, kRgba8888, {8, 8, 8, 8}},
    {GL_RGBA, Base::kRgba, kRgba8888, {8, 8, 8, 8}},
    {GL_RGBA2, Base::kRgba, kRgba4444, {2, 2, 2, 2}},
    {GL_RGBA4, Base::kRgba, kRgba4444, {4, 4, 4, 4}},
    {GL_RGB5_A1, Base::kRgba, kRgba5551, {5, 5, 5, 1}},
    {GL_RGBA8, Base::kRgba, kRgba8888, {8, 8, 8, 8}},
    {GL_RGB10_A2, Base::kRgba, kRgba8888, {8, 8, 8, 2}},
    {GL_RGBA12, Base::kRgba, kRgba8888, {8, 8, 8, 8}},
    {GL_RGBA16, Base::kRgba, kRgba8888, {8, 8, 8, 8}},
    {3, Base::kRgb, kRgbx8888, {8, 8, 8, 0}},
    {GL_RGB, Base::kRgb, kRgbx8888, {8, 8, 8, 0}},
    {GL_R3_G3_B2, Base::kRgb, kRgb565, {3, 3, 2, 0}},
    {GL_RGB4, Base::kRgb, kRgb565, {4, 4, 4, 0}},
    {GL_RGB5, Base::kRgb, kRgb565, {5, 5, 5, 0}},
    {GL_RGB8, Base::kRgb, kRgbx8888, {8, 8, 8, 0}},
    {GL_RGB10, Base::kRgb, kRgbx8888, {8, 8, 8, 0}},
    {GL_RGB12, Base::kRgb, kRgbx8888, {8, 8, 8, 0}},
    {GL_RGB16, Base::kRgb, kRgbx8888, {8, 8, 8, 0}},
    {GL_ALPHA, Base::kAlpha, kA8, {0, 0, 0, 8}},
    {GL_ALPHA4, Base::kAlpha, kA8, {0, 0, 0, 4}},
    {GL_ALPHA8, Base::kAlpha, kA8, {0, 0, 0, 8}},
    {GL_ALPHA12, Base::kAlpha, kA8, {0, 0, 0, 8}},
    {GL_ALPHA16, Base::kAlpha, kA8, {0, 0, 0, 8}},
    {1, Base::kLuminance, kL8, {8, 0, 0, 0}},
    {GL_LUMINANCE, Base::kLuminance, kL8, {8, 0, 0, 0}},
    {GL_LUMINANCE4, Base::kLuminance, kL8, {4, 0, 0, 0}},
    {GL_LUMINANCE8, Base::kLuminance, kL8, {8, 0, 0, 0}},
    {GL_LUMINANCE12, Base::kLuminance, kL8, {8, 0, 0, 0}},
    {GL_LUMINANCE16, Base::kLuminance, kL8, {8, 0, 0, 0}},
    {2, Base::kLuminanceAlpha, kLa88, {8, 0, 0, 8}},
    {GL_LUMINANCE_ALPHA, Base::kLuminanceAlpha, kLa88, {8, 0, 0, 8}},
    {GL_LUMINANCE4_ALPHA4, Base::kLuminanceAlpha, kLa88, {4, 0, 0, 4}},
    {GL_LUMINANCE6_ALPHA2, Base::kLuminanceAlpha, kLa88, {6, 0, 0, 2}},
    {GL_LUMINANCE8_ALPHA8, Base::kLuminanceAlpha, kLa88, {8, 0, 0, 8}},
    {GL_LUMINANCE12_ALPHA4, Base::kLuminanceAlpha, kLa88, {8, 0, 0, 4}},
    {GL_LUMINANCE12_ALPHA12, Base::kLuminanceAlpha, kLa88, {8, 0, 0, 8}},
    {GL_LUMINANCE16_ALPHA16, Base::kLuminanceAlpha, kLa88, {8, 0, 0, 8}},
    {GL_INTENSITY, Base::kIntensity, kL8, {8, 0, 0, 0}},
    {GL_INTENSITY4, Base::kIntensity, kL8, {4, 0, 0, 0}},
    {GL_INTENSITY8, Base::kIntensity, kL8, {8, 0, 0, 0}},
    {GL_INTENSITY12, Base::kIntensity, kL8, {8, 0, 0, 0}},
    {GL_INTENSITY16, Base::kIntensity, kL8, {8, 0, 0, 0}},
    {GL_COLOR_INDEX1_EXT, Base::kRgba, kIndex8, {}, 1},
    {GL_COLOR_INDEX2_EXT, Base::kRgba, kIndex8, {}, 2},
    {GL_COLOR_INDEX4_EXT, Base::kRgba, kIndex8, {}, 4},
    {GL_COLOR_INDEX8_EXT, Base::kRgba, kIndex8, {}, 8},
    {GL_COLOR_INDEX12_EXT, Base::kRgba, kIndex16, {}, 12},
    {GL_COLOR_INDEX16_EXT, Base::kRgba, kIndex16, {}, 16},
});

}  // namespace

ChannelBits InternalFormat::texture_bits() const {
    if (index_bits != 0) return {};
    const auto channels = layout_of(stored).channels;
    return {channels[0].width, channels[1].width, channels[2].width, channels[3].width};
}

const InternalFormat* find_internal_format(GLenum name) {
    for (const InternalFormat& format : kInternalFormats) {
        if (format.name == name) return &format;
    }
    return nullptr;
}

void Palette::make_resident(Device& device) {
    if (memory) return;
    memory = device.device_heap.allocate(4);
    changed = true;
    aim_at_table(device, memory, 1);
    fill(device, 0xFFFFFFFF);
}

std::optional<std::int32_t> Texture::last_level() const {
    const std::int32_t first = parameters.base_level;
    if (first >= kTextureLevels || !levels[first].surface) return std::nullopt;
    if (!parameters.mipmapped()) return first;
    const TextureLevel& base = levels[first];
    const auto larger_side = static_cast<std::uint32_t>(std::max(inner_width(base), inner_height(base)));
    const std::int32_t last = std::min(parameters.max_level, first + std::countr_zero(larger_side));
    if (last < first) return std::nullopt;
    for (std::int32_t i = first + 1; i <= last; ++i) {
        const TextureLevel& level = levels[i];
        if (!level.surface || level.format->stored != base.format->stored || level.format->base != base.format->base ||
            level.format->index_bits != base.format->index_bits || level.border != base.border ||
            inner_width(level) != std::max(1, inner_width(base) >> (i - first)) ||
            inner_height(level) != std::max(1, inner_height(base) >> (i - first))) {
            return std::nullopt;
        }
    }
    return last;
}

}  // namespace ochre::driver
