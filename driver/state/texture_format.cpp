#include "driver/state/texture_format.hpp"

#include "driver/device/surface.hpp"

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
    {GL_DEPTH_COMPONENT, Base::kLuminance, kDepth24, {}},
    {GL_DEPTH_COMPONENT16, Base::kLuminance, kDepth16, {}},
    {GL_DEPTH_COMPONENT24, Base::kLuminance, kDepth24, {}},
    {GL_DEPTH_COMPONENT32, Base::kLuminance, kDepth24, {}},
    {GL_COMPRESSED_RGB_S3TC_DXT1_EXT, Base::kRgb, kDxt1Rgb, {5, 6, 5, 0}},
    {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, Base::kRgba, kDxt1Rgba, {5, 6, 5, 1}},
    {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, Base::kRgba, kDxt3, {5, 6, 5, 4}},
    {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, Base::kRgba, kDxt5, {5, 6, 5, 8}},
});

}  // namespace

ChannelBits InternalFormat::texture_bits() const {
    if (is_index()) return {};
    if (is_compressed()) return palette_bits;
    const auto channels = layout_of(stored).channels;
    return {channels[0].width, channels[1].width, channels[2].width, channels[3].width};
}

const InternalFormat* find_internal_format(GLenum name) {
    for (const InternalFormat& format : kInternalFormats) {
        if (format.name == name) return &format;
    }
    return nullptr;
}

const InternalFormat* find_texture_format(GLenum name, bool s3tc_allowed) {
    if (s3tc_allowed && name == GL_COMPRESSED_RGB) return find_internal_format(GL_COMPRESSED_RGB_S3TC_DXT1_EXT);
    if (s3tc_allowed && name == GL_COMPRESSED_RGBA) return find_internal_format(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT);
    constexpr std::array<GLenum, 6> kUncompressed{GL_ALPHA,     GL_LUMINANCE, GL_LUMINANCE_ALPHA,
                                                  GL_INTENSITY, GL_RGB,       GL_RGBA};
    const GLenum place = name - GL_COMPRESSED_ALPHA;
    return find_internal_format(place < kUncompressed.size() ? kUncompressed[place] : name);
}

GLint component_size(const InternalFormat& format, const ChannelBits& bits, std::size_t component) {
    using enum hw::BaseFormat;
    if (format.is_depth()) return 0;
    if (component < 3) return format.base == kRgba || format.base == kRgb ? bits[component] : 0;
    if (component == 3) return bits[3];
    if (component == 4) return format.base == kLuminance || format.base == kLuminanceAlpha ? bits[0] : 0;
    return format.base == kIntensity ? bits[0] : 0;
}

}  // namespace ochre::driver
