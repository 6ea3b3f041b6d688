#include "driver/pixels/s3tc.hpp"

#include <algorithm>
#include <cstring>

// Compiled here, with our floating-point options, so that every machine makes the same blocks.
#define STB_DXT_IMPLEMENTATION
#define STB_DXT_STATIC
#include <stb/stb_dxt.h>

namespace ochre::driver::s3tc {
namespace {

constexpr std::uint32_t kOpaque = 0xFF000000;

struct ColorBlock {
    std::array<std::uint16_t, 2> ends;  ///< Red in the top five bits, then green and blue.
    std::uint32_t codes;                ///< Two bits for each texel.
};

std::uint32_t alpha_of(std::uint32_t texel) { return texel >> 24; }
bool is_transparent(std::uint32_t texel) { return alpha_of(texel) < 128; }

ColorBlock four_colors(BlockTexels texels) {
    for (std::uint32_t& texel : texels) texel |= kOpaque;
    ColorBlock block{};
    stb_compress_dxt_block(reinterpret_cast<unsigned char*>(&block),
                           reinterpret_cast<const unsigned char*>(texels.data()), 0, STB_DXT_HIGHQUAL);
    return block;
}

/// The square of the distance from a texel to the mean of two end colors.
double error_of(std::uint32_t texel, std::uint16_t a, std::uint16_t b) {
    struct Field {
        std::uint32_t offset;
        std::uint32_t max;
    };
    double sum = 0;
    for (const Field field : {Field{11, 31}, {5, 63}, {0, 31}}) {
        const double mean = ((a >> field.offset & field.max) + (b >> field.offset & field.max)) * 127.5 / field.max;
        const double difference = (texel & 0xFF) - mean;
        sum += difference * difference;
        texel >>= 8;
    }
    return sum;
}

/// DXT1's other mode, which ends in rising order select: the two ends, their mean, and transparent black.
ColorBlock three_colors_and_transparent(const BlockTexels& texels) {
    constexpr std::uint32_t kTransparentCode = 3;
    const auto* const visible = std::ranges::find_if_not(texels, is_transparent);
    BlockTexels filled = texels;
    std::ranges::replace_if(filled, is_transparent, visible != texels.end() ? *visible : 0);
    ColorBlock block{four_colors(filled).ends, 0};
    std::ranges::sort(block.ends);
    const auto [low, high] = block.ends;
    for (std::size_t i = 0; i < texels.size(); ++i) {
        const std::array errors{error_of(texels[i], low, low), error_of(texels[i], high, high),
                                error_of(texels[i], low, high)};
        const std::uint32_t nearest = std::ranges::min_element(errors) - errors.begin();
        block.codes |= (is_transparent(texels[i]) ? kTransparentCode : nearest) << 2 * i;
    }
    return block;
}

void put_explicit_alpha(const BlockTexels& texels, std::span<std::uint8_t> block) {
    const auto nibble = [&](std::size_t i) { return (alpha_of(texels[i]) + 8) / 17; };
    for (std::size_t i = 0; i < texels.size(); i += 2) block[i / 2] = nibble(i) | nibble(i + 1) << 4;
}

void put_interpolated_alpha(const BlockTexels& texels, std::span<std::uint8_t> block) {
    std::array<std::uint8_t, std::tuple_size_v<BlockTexels>> alphas{};
    std::ranges::transform(texels, alphas.begin(), alpha_of);
    stb_compress_bc4_block(block.data(), alphas.data());
}

}  // namespace

void encode(hw::Format format, const BlockTexels& texels, std::span<std::uint8_t> block) {
    if (format == hw::Format::kDxt3) put_explicit_alpha(texels, block);
    if (format == hw::Format::kDxt5) put_interpolated_alpha(texels, block);
    const bool has_holes = format == hw::Format::kDxt1Rgba && std::ranges::any_of(texels, is_transparent);
    const ColorBlock colors = has_holes ? three_colors_and_transparent(texels) : four_colors(texels);
    std::memcpy(block.last(sizeof(colors)).data(), &colors, sizeof(colors));
}

}  // namespace ochre::driver::s3tc
