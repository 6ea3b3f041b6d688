// Blending of RGBA8888 colors, on the four lanes of a quad.
#pragma once

#include "model/arithmetic/lanes.hpp"
#include "spec/interface.hpp"

namespace ochre::model {

/// The registers of blending other than color_control.
struct BlendState {
    hw::BlendControl control;
    std::uint32_t constant = 0;
};

inline Words blend_factor(hw::BlendFactor factor, Words source, Words destination, std::uint32_t constant) {
    switch (factor) {
        case hw::BlendFactor::kOne:
            return ~Words{};
        case hw::BlendFactor::kSrcColor:
            return source;
        case hw::BlendFactor::kOneMinusSrcColor:
            return ~source;
        case hw::BlendFactor::kDstColor:
            return destination;
        case hw::BlendFactor::kOneMinusDstColor:
            return ~destination;
        case hw::BlendFactor::kSrcAlpha:
            return replicate(source >> 24);
        case hw::BlendFactor::kOneMinusSrcAlpha:
            return ~replicate(source >> 24);
        case hw::BlendFactor::kDstAlpha:
            return replicate(destination >> 24);
        case hw::BlendFactor::kOneMinusDstAlpha:
            return ~replicate(destination >> 24);
        case hw::BlendFactor::kSrcAlphaSaturate:
            return replicate(lane_min(source >> 24, ~destination >> 24)) | kAlphaBits;
        case hw::BlendFactor::kConstantColor:
            return splat(constant);
        case hw::BlendFactor::kOneMinusConstantColor:
            return splat(~constant);
        case hw::BlendFactor::kConstantAlpha:
            return replicate(splat(constant >> 24));
        case hw::BlendFactor::kOneMinusConstantAlpha:
            return replicate(splat(~constant >> 24));
        default:
            return Words{};
    }
}

/// (a * a_factor - b * b_factor) / 255 for each channel, rounded to nearest and at least 0.
inline Words weighted_difference(Words a, Words a_factor, Words b, Words b_factor) {
    const auto half = [&](Halves Channels::*pair) {
        const Halves taken = Channels::of(b).*pair * Channels::of(b_factor).*pair;
        const Halves rest = lane_max(Channels::of(a).*pair * Channels::of(a_factor).*pair, taken) - taken + 128;
        return (rest + (rest >> 8)) >> 8;
    };
    return Channels{half(&Channels::red_blue), half(&Channels::green_alpha)}.rgba();
}

inline Words blend_equation(hw::BlendEquation equation, Words source, Words source_factor, Words destination,
                            Words destination_factor) {
    using Bytes = std::uint8_t __attribute__((vector_size(16)));
    switch (equation) {
        case hw::BlendEquation::kSubtract:
            return weighted_difference(source, source_factor, destination, destination_factor);
        case hw::BlendEquation::kReverseSubtract:
            return weighted_difference(destination, destination_factor, source, source_factor);
        case hw::BlendEquation::kMin:
            return Words(lane_min(Bytes(source), Bytes(destination)));
        case hw::BlendEquation::kMax:
            return Words(lane_max(Bytes(source), Bytes(destination)));
        default:
            return weighted_sum(source, source_factor, destination, destination_factor);
    }
}

inline Words blend(const hw::ColorControl& control, const BlendState& state, Words source, Words destination) {
    const auto factor = [&](hw::BlendFactor of_color, hw::BlendFactor of_alpha) {
        const Words color = blend_factor(of_color, source, destination, state.constant);
        return state.control.separate_alpha
                   ? merge(splat(kAlphaBits), blend_factor(of_alpha, source, destination, state.constant), color)
                   : color;
    };
    const Words source_factor = factor(control.source_factor, state.control.source_alpha_factor);
    const Words destination_factor = factor(control.destination_factor, state.control.destination_alpha_factor);
    const auto result = [&](hw::BlendEquation equation) {
        return blend_equation(equation, source, source_factor, destination, destination_factor);
    };
    const Words all = result(state.control.equation);
    return state.control.separate_equation ? merge(splat(kAlphaBits), result(state.control.alpha_equation), all) : all;
}

}  // namespace ochre::model
