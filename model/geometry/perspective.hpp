// New corners on the edges of a primitive, and the ratios of w that the rasterizer interpolates well.
//
// Between corners whose w differ by a factor r, the rasterizer's rounding moves an attribute by up to r * 2^-21 of the
// primitive's size, or r * 2^-25 if its first corner is the nearest. What is done about that depends on positions
// alone, so a primitive has the same pixels and depths in every pass, whatever its textures.
#pragma once

#include <optional>

#include "model/geometry/output.hpp"
#include "model/geometry/precise.hpp"

namespace ochre::model {

/// Beyond this ratio the nearest corner comes first,
inline constexpr float kRatioInAnyOrder = 0x1p4F;
/// beyond this an edge is cut near its far end,
inline constexpr float kRatioUncut = 0x1p10F;
/// and beyond this a far corner is brought nearer.
inline constexpr float kLargestRatio = 0x1p13F;

/// 1/w
inline float weight(const Corner& corner) { return corner.vertex->window[3]; }

/// A corner that has its own vertex.
class NewCorner {
public:
    /// A share of the way from `a` to `b` in the window. A share a little outside [0, 1] continues the edge if that
    /// does not lead toward its vanishing point; otherwise the nearer end stands for it.
    static NewCorner along(const Corner& a, const Corner& b, double share) {
        if (weight(b) > weight(a)) {
            return along(b, a, 1 - share);
        }
        const auto weight_at = [&](double at) { return (1 - at) * weight(a) + at * weight(b); };
        if (std::abs(share - 0.5) > 1 || weight_at(share) < weight(b) / 2) {
            share = std::clamp(share, 0.0, 1.0);
        }
        Vec4 window = mix(precise(a.vertex->window), precise(b.vertex->window), share).rounded();
        window[3] = static_cast<float>(weight_at(share));
        return {a, b, share * weight(b) / weight_at(share), window};
    }

    /// The point on the edge from `near` to `far` at which w has grown by kLargestRatio, put in the place of `far`.
    /// That moves the attributes by at most 1 / kLargestRatio of the primitive's size, and no pixel or depth.
    static NewCorner brought_nearer(const Corner& near, const Corner& far) {
        Vec4 window = far.vertex->window;
        window[3] = weight(near) / kLargestRatio;
        return {near, far, double{weight(far)} / window[3], window};
    }

    Corner corner() const { return {&vertex_, vertex_.shade.data(), depth_offset_}; }

private:
    /// With the attributes a share `t` of the way in clip space.
    NewCorner(const Corner& a, const Corner& b, double t, Vec4 window) : depth_offset_(a.depth_offset) {
        const auto between = [t](Vec4 from, Vec4 to) { return mix(precise(from), precise(to), t).rounded(); };
        vertex_.window = window;
        vertex_.eye = between(a.vertex->eye, b.vertex->eye);
        vertex_.fog_coord = between(Vec4{a.vertex->fog_coord}, Vec4{b.vertex->fog_coord})[0];
        vertex_.shade[0] = {between(a.shade->primary, b.shade->primary),
                            between(a.shade->secondary, b.shade->secondary)};
        for (std::uint32_t i = 0; i < hw::kTextureUnits; ++i) {
            vertex_.texcoord[i] = between(a.vertex->texcoord[i], b.vertex->texcoord[i]);
        }
    }

    Vertex vertex_{};
    float depth_offset_;
};

/// The share of the way from `a` to `b` in the window at which that edge is to be cut, if at all. It depends on the
/// edge alone, so primitives that share one agree.
inline std::optional<double> perspective_cut(const Corner& a, const Corner& b) {
    constexpr float kShortestPixels = 16;
    constexpr double kFarShare = 1.0 / 32;
    const bool a_is_far = weight(b) > weight(a) * kRatioUncut;
    if (!a_is_far && !(weight(a) > weight(b) * kRatioUncut)) {
        return std::nullopt;
    }
    const Vec4 edge = b.vertex->window - a.vertex->window;
    if (std::max(std::abs(edge[0]), std::abs(edge[1])) < kShortestPixels) {
        return std::nullopt;
    }
    return a_is_far ? kFarShare : 1 - kFarShare;
}

}  // namespace ochre::model
