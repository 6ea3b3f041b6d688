// What a texel of a depth texture reads as. It is the same in all four channels.
#pragma once

#include "model/texture/sampler.hpp"

namespace ochre::model {

/// A 24-bit depth is compared with r at r's 20 fraction bits, and a 16-bit one with r's top 16.
inline Words passes_comparison(const Sampler& sampler, Words depth, Ints r) {
    constexpr int kSpareBits = 24 - kTexcoordFractionBits;
    const bool narrow = sampler.control.format == hw::Format::kDepth16;
    const auto clamped = Words(lane_clamp(r, 0, 1 << kTexcoordFractionBits));
    const Words reference = narrow ? lane_min(clamped >> (kTexcoordFractionBits - 16), splat(0xFFFF)) : clamped;
    const Words stored = narrow ? depth >> 8 : (depth + (1 << (kSpareBits - 1))) >> kSpareBits;
    const Words outcome = reference < stored ? splat(1) : reference == stored ? splat(2) : splat(4);
    return Words((outcome & static_cast<std::uint32_t>(sampler.mode.compare_func)) != 0);
}

/// Lanes that are `outside` take their depth from the border color.
inline Words depth_texels(const Sampler& sampler, Words stored, Words outside, Ints r) {
    const Words widened = sampler.control.format == hw::Format::kDepth16 ? stored << 8 | stored >> 8 : stored;
    const Words depth = merge(outside, replicate(splat(sampler.border_color & 0xFF)), widened) & kMaxDepth;
    return sampler.compares() ? passes_comparison(sampler, depth, r) : replicate((depth - (depth >> 8) + 0x8000) >> 16);
}

}  // namespace ochre::model
