// The geometry block's registers, and the vertex that its parts hand each other.
#pragma once

#include <span>

#include "model/arithmetic/lanes.hpp"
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
    std::uint32_t carried_units = 1;  ///< Up to the last whose coordinates are on. Feedback needs the first's.
    bool fog = false;                 ///< From raster_control, as that passes through.

private:
    alignas(16) std::array<std::uint32_t, hw::reg::kVertexRun + 4> words_{};
};

inline std::array<hw::TexgenMode, 4> texgen_modes(const hw::TexcoordControl& control) {
    return {control.gen_s, control.gen_t, control.gen_r, control.gen_q};
}

/// How many of s, t and r a unit needs.
inline std::size_t texcoord_axes(const hw::TexcoordControl& control) {
    return !control.enable ? 0 : control.kind == hw::TexcoordKind::kSt ? 2 : kTextureAxes;
}

/// The plane of one component, for the object-linear or the eye-linear mode.
inline Vec4 texgen_plane(const GeometryState& state, std::uint32_t unit_number, std::uint32_t component,
                         hw::TexgenMode mode) {
    const std::uint32_t planes = mode == hw::TexgenMode::kEyeLinear ? hw::reg::texgen_eye_planes(unit_number)
                                                                    : hw::reg::texgen_object_planes(unit_number);
    return state.vector(planes + 4 * component);
}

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
    float fog_coord;
    std::uint32_t outside;  ///< A bit for each frustum plane, then each user plane, that cuts it off.
    bool edge;              ///< It starts a boundary edge.

    // For the clipper: the position and texture coordinates before their matrices.
    Vec4 position;
    std::array<Vec4, hw::kTextureUnits> texcoord_source;
};

/// What fog acts on: the vertex's fog coordinate, or its distance from the eye plane.
inline float fog_distance(const GeometryState& state, const Vertex& v) {
    return state.vertex.fog_coord ? v.fog_coord : std::abs(v.eye[2]);
}

inline void project(const GeometryState& state, Vertex& v) {
    const float inverse_w = 1 / v.clip[3];
    v.window = v.clip * inverse_w * state.vector(hw::reg::kViewportScale) + state.vector(hw::reg::kViewportOffset);
    v.window[3] = inverse_w;
}

}  // namespace ochre::model
