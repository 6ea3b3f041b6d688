// The `combine` texture environment. Every function is worked out exactly, in 255ths of 255ths, then scaled, clamped
// and rounded once.
#pragma once

#include <algorithm>

#include "model/texture/combine.hpp"
#include "model/texture/sampler.hpp"

namespace ochre::model {

/// What the arguments of a quad's units can come from, besides their own registers.
struct CombineInputs {
    Words primary;
    Words previous;
    std::array<Words, hw::kTextureUnits> texels;  ///< Each from with_base_format(), or 0.
};

/// A bit for each unit that a unit's environment names by its number, whether its functions use that argument or not.
inline std::uint32_t units_named(const Sampler& sampler) {
    std::uint32_t sources = 0;
    for (const hw::TextureCombine& combine : sampler.combine) {
        for (const hw::CombineSource source : {combine.source_a, combine.source_b, combine.source_c}) {
            sources |= 1U << static_cast<std::uint32_t>(source);
        }
    }
    return sampler.control.env_mode == hw::EnvMode::kCombine
               ? sources >> static_cast<std::uint32_t>(hw::CombineSource::kTexture0)
               : 0;
}

inline Words combine_argument(const Sampler& sampler, std::uint32_t unit, const CombineInputs& inputs,
                              hw::CombineSource source, hw::CombineOperand operand) {
    using enum hw::CombineSource;
    Words value = source == kPrevious   ? inputs.previous
                  : source == kPrimary  ? inputs.primary
                  : source == kConstant ? splat(sampler.env_color)
                  : source == kTexture  ? inputs.texels[unit]
                                        : inputs.texels[static_cast<std::size_t>(source) % hw::kTextureUnits];
    if (operand >= hw::CombineOperand::kAlpha) {
        value = replicate(value >> 24);
    }
    return operand == hw::CombineOperand::kOneMinusColor || operand == hw::CombineOperand::kOneMinusAlpha ? ~value
                                                                                                          : value;
}

inline Ints channel_of(Words color, int channel) { return Ints(color >> (8 * channel) & 0xFF); }

/// One channel of any function but the dot products, for which it gives `a`.
inline Ints combine_channel(hw::CombineFunction function, const std::array<Words, 3>& arguments, int channel) {
    constexpr std::int32_t kHalf = (255 * 255 + 1) / 2;
    const Ints a = channel_of(arguments[0], channel);
    const Ints b = channel_of(arguments[1], channel);
    const Ints c = channel_of(arguments[2], channel);
    switch (function) {
        case hw::CombineFunction::kModulate:
            return a * b;
        case hw::CombineFunction::kAdd:
            return (a + b) * 255;
        case hw::CombineFunction::kAddSigned:
            return (a + b) * 255 - kHalf;
        case hw::CombineFunction::kInterpolate:
            return a * c + b * (255 - c);
        case hw::CombineFunction::kSubtract:
            return (a - b) * 255;
        default:
            return a * 255;
    }
}

inline Words apply_combine(const Sampler& sampler, std::uint32_t unit, const CombineInputs& inputs) {
    const auto arguments_of = [&](const hw::TextureCombine& combine) {
        return std::array{combine_argument(sampler, unit, inputs, combine.source_a, combine.operand_a),
                          combine_argument(sampler, unit, inputs, combine.source_b, combine.operand_b),
                          combine_argument(sampler, unit, inputs, combine.source_c, combine.operand_c)};
    };
    const auto finished = [](const hw::TextureCombine& combine, Ints exact) {
        const Ints rounded = lane_clamp(exact * (1 << std::min(combine.scale_log2, 2U)), 0, 255 * 255) + 128;
        return Words((rounded + (rounded >> 8)) >> 8);
    };
    const hw::TextureCombine& color = sampler.combine[0];
    const hw::TextureCombine& alpha = sampler.combine[1];
    const std::array arguments = arguments_of(color);
    Words rgb{};
    Ints dot{};
    if (color.operation >= hw::CombineFunction::kDot3Rgb) {
        for (int channel = 0; channel < 3; ++channel) {
            dot += (2 * channel_of(arguments[0], channel) - 255) * (2 * channel_of(arguments[1], channel) - 255);
        }
        rgb = replicate(finished(color, dot)) & kRgbBits;
    } else {
        for (int channel = 0; channel < 3; ++channel) {
            rgb |= finished(color, combine_channel(color.operation, arguments, channel)) << (8 * channel);
        }
    }
    const Ints exact_alpha = color.operation == hw::CombineFunction::kDot3Rgba
                                 ? dot
                                 : combine_channel(alpha.operation, arguments_of(alpha), 3);
    return rgb | finished(alpha, exact_alpha) << 24;
}

}  // namespace ochre::model
