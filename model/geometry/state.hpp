// The geometry block's registers, and the vertex that its parts hand each other.
#pragma once

#include <span>

#include "model/common/lanes.hpp"
#include "model/geometry/vector_math.hpp"

namespace ochre::model {

class GeometryState {
public:
    std::uint32_t word(std::uint32_t address) const { return words_[address]; }
    float number(std::uint32_t address) const { return std::bit_cast<float>(words_[address]); }
    Vec4 vector(std::uint32_t address) const { return load<Vec4>(&words_[address]); }
    Matrix matrix(std::uint32_t address) const { return load<Matrix>(&words_[address]); }
    Vec4 current(hw::Attribute slot) const { return vector(hw::reg::current(static_cast<std::uint32_t>(slot))); }
    std::span<const std::uint32_t> live() const { return {&words_[hw::reg::kCurrent], hw::kLiveRegisters}; }

    void set_word(std::uint32_t address, std::uint32_t value) { words_[address] = value; }
    void set_number(std::uint32_t address, float value) { words_[address] = std::bit_cast<std::uint32_t>(value); }
    void set_vector(std::uint32_t address, Vec4 value) { store(&words_[address], value); }

    // The registers that every vertex needs, decoded.
    hw::VertexControl vertex;
    hw::PrimitiveControl primitive;
    std::array<hw::TexcoordControl, hw::kTextureUnits> texcoord{};

private:
    alignas(16) std::array<std::uint32_t, hw::reg::kVertexRun + 4> words_{};
};

/// Colors after lighting and clamping. In index mode the index is the primary color's first component.
struct Shade {
    Vec4 primary;
    Vec4 secondary;
};

inline constexpr std::uint32_t kFrustumPlanes = 6;

struct Vertex {
    Vec4 clip;
    Vec4 eye;
    Vec4 window;                 ///< x, y, z and 1/w; set only if `outside` is 0.
    std::array<Shade, 2> shade;  ///< Front and back; the back is set only with two-sided lighting.
    std::array<Vec4, hw::kTextureUnits> texcoord;
    std::uint32_t outside;  ///< A bit for each frustum plane, then each user plane, that cuts it off.
    bool edge;              ///< It starts a boundary edge.
};

/// The vertex a share `t` of the way from `a` to `b` in clip space. Its window position is not set.
inline Vertex between(const Vertex& a, const Vertex& b, float t) {
    const auto mix = [t](Vec4 from, Vec4 to) { return from + (to - from) * t; };
    Vertex v = a;
    v.clip = mix(a.clip, b.clip);
    v.eye = mix(a.eye, b.eye);
    v.shade[0] = {mix(a.shade[0].primary, b.shade[0].primary), mix(a.shade[0].secondary, b.shade[0].secondary)};
    v.shade[1] = {mix(a.shade[1].primary, b.shade[1].primary), mix(a.shade[1].secondary, b.shade[1].secondary)};
    for (std::uint32_t i = 0; i < hw::kTextureUnits; ++i) {
        v.texcoord[i] = mix(a.texcoord[i], b.texcoord[i]);
    }
    return v;
}

inline void project(const GeometryState& state, Vertex& v) {
    const float inverse_w = 1 / v.clip[3];
    v.window = v.clip * inverse_w * state.vector(hw::reg::kViewportScale) + state.vector(hw::reg::kViewportOffset);
    v.window[3] = inverse_w;
}

}  // namespace ochre::model
