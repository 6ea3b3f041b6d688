// Transform, lighting and texture coordinates of one vertex.
#pragma once

#include "model/geometry/precise.hpp"
#include "model/geometry/state.hpp"

namespace ochre::model {

class VertexShading {
public:
    explicit VertexShading(const GeometryState& state) : state_(state) {}

    /// Tells it that a register changed, so that what it derives from that is made again.
    void register_written(std::uint32_t address) {
        normal_matrix_stale_ |= address - hw::reg::kModelview < 16 || address == hw::reg::kVertexControl;
        lights_stale_ |= address - hw::reg::kLightAmbient < hw::reg::kImageOrigin - hw::reg::kLightAmbient ||
                         address == hw::reg::kVertexControl;
    }

    /// With `all_texcoords`, units that are off get their coordinates too.
    void shade(Vec4 position, bool all_texcoords, Vertex& out);

    /// For a position in window space, which keeps its attributes as they are.
    void pass_through(Vec4 position, Vertex& out) const;

private:
    struct Light {
        Vec4 ambient;
        Vec4 diffuse;
        Vec4 specular;
        Vec4 position;  ///< Of unit length for a directional light.
        Vec4 halfway;   ///< For a directional light and a viewer at infinity.
        Vec4 spot_direction;
        Vec4 attenuation;
        float spot_exponent;
        float spot_cosine;
        bool directional;
    };

    /// The light that reaches one side of a vertex.
    struct Incident {
        Vec4 ambient{};
        Vec4 diffuse{};
        Vec4 specular{};
    };

    void derive_normal_matrix();
    void derive_lights();
    Vec4 eye_normal();
    Shade unlit() const;
    void light(Vec4 normal, Vertex& out);
    Shade reflect(const Incident& incident, std::uint32_t side) const;
    Vec4 texcoord_source(std::uint32_t unit_number, Vec4 position, Vec4 eye);

    const GeometryState& state_;
    std::array<Vec4, 3> normal_matrix_{};
    std::array<Precise, 3> precise_normal_matrix_{};  ///< For normals too long or too short for floats.
    std::array<Light, hw::kLights> lights_{};
    std::uint32_t light_count_ = 0;
    bool normal_matrix_stale_ = true;
    bool lights_stale_ = true;
};

}  // namespace ochre::model
