#include "model/geometry/vertex_shading.hpp"

#include "model/geometry/clipper.hpp"
#include "spec/conversion.hpp"

namespace ochre::model {
namespace {

constexpr Vec4 kTowardViewer{0, 0, 1, 0};

float masked_index(float index) { return static_cast<float>(hw::to_index(index)) / 256; }

float intensity(Vec4 color) { return dot3(color, Vec4{0.30F, 0.59F, 0.11F, 0}); }

Vec4 cartesian(Vec4 v) { return v[3] == 1 || v[3] == 0 ? v : v * (1 / v[3]); }

hw::Attribute texcoord_slot(std::uint32_t unit_number) {
    return static_cast<hw::Attribute>(static_cast<std::uint32_t>(hw::Attribute::kTexcoord0) + unit_number);
}

}  // namespace

void VertexShading::derive_normal_matrix() {
    // The inverse transpose is the cofactors over the determinant, which grows with the cube of the scale.
    const Matrix modelview = state_.matrix(hw::reg::kModelview);
    const std::array m{precise(modelview[0]), precise(modelview[1]), precise(modelview[2])};
    auto& columns = precise_normal_matrix_ = {cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])};
    const double determinant = dot3(m[0], columns[0]);
    double scale = determinant == 0 ? 1 : 1 / determinant;
    if (const double third_length = std::sqrt(dot3(columns[2], columns[2]));
        state_.vertex.rescale_normal && third_length > 0) {
        scale = std::copysign(1 / third_length, scale);
    }
    for (std::size_t i = 0; i < 3; ++i) {
        columns[i] = columns[i] * scale;
        normal_matrix_[i] = columns[i].rounded();
    }
    normal_matrix_stale_ = false;
}

void VertexShading::derive_lights() {
    light_count_ = 0;
    for (std::uint32_t i = 0; i < hw::kLights; ++i) {
        if ((state_.vertex.lights >> i & 1) == 0) {
            continue;
        }
        Light& light = lights_[light_count_++];
        const Vec4 position = state_.vector(hw::reg::light_position(i));
        light.ambient = state_.vector(hw::reg::light_ambient(i));
        light.diffuse = state_.vector(hw::reg::light_diffuse(i));
        light.specular = state_.vector(hw::reg::light_specular(i));
        light.directional = position[3] == 0;
        light.position = light.directional ? unit(position) : cartesian(position);
        light.halfway = unit(light.position + kTowardViewer);
        light.spot_direction = unit(state_.vector(hw::reg::light_spot(i)));
        light.spot_exponent = state_.number(hw::reg::light_spot(i) + 3);
        light.spot_cosine = state_.number(hw::reg::light_spot(i) + 4);
        light.attenuation = state_.vector(hw::reg::light_attenuation(i));
    }
    lights_stale_ = false;
}

Vec4 VertexShading::eye_normal() {
    if (normal_matrix_stale_) {
        derive_normal_matrix();
    }
    const Vec4 n = state_.current(hw::Attribute::kNormal);
    const Vec4 normal = normal_matrix_[0] * n[0] + normal_matrix_[1] * n[1] + normal_matrix_[2] * n[2];
    if (std::isnormal(dot3(normal, normal))) {
        return state_.vertex.normalize ? unit(normal) : normal;
    }
    const auto& columns = precise_normal_matrix_;
    const Precise extreme = columns[0] * n[0] + columns[1] * n[1] + columns[2] * n[2];
    return (state_.vertex.normalize ? unit(extreme) : extreme).rounded();
}

Shade VertexShading::unlit() const {
    if (state_.vertex.index_mode) {
        return {Vec4{masked_index(state_.current(hw::Attribute::kIndex)[0])}, Vec4{}};
    }
    return {saturate(state_.current(hw::Attribute::kColor)), saturate(state_.current(hw::Attribute::kSecondaryColor))};
}

Shade VertexShading::reflect(const Incident& incident, std::uint32_t side) const {
    if (state_.vertex.index_mode) {
        const Vec4 indexes = state_.vector(hw::reg::material_indexes(side));
        const float specular = std::min(intensity(incident.specular), 1.0F);
        const float index = indexes[0] + intensity(incident.diffuse) * (1 - specular) * (indexes[1] - indexes[0]) +
                            specular * (indexes[2] - indexes[0]);
        return {Vec4{masked_index(std::min(index, indexes[2]))}, Vec4{}};
    }
    const Vec4 diffuse = state_.vector(hw::reg::material_diffuse(side));
    const Vec4 specular = incident.specular * state_.vector(hw::reg::material_specular(side));
    Vec4 primary = state_.vector(hw::reg::material_emission(side)) +
                   incident.ambient * state_.vector(hw::reg::material_ambient(side)) + incident.diffuse * diffuse;
    if (!state_.vertex.separate_specular) {
        primary += specular;
    }
    primary[3] = diffuse[3];
    return {saturate(primary), state_.vertex.separate_specular ? saturate(specular) : Vec4{}};
}

void VertexShading::light(Vec4 normal, Vertex& out) {
    if (lights_stale_) {
        derive_lights();
    }
    const Vec4 eye = cartesian(out.eye);
    const bool local_viewer = state_.vertex.local_viewer;
    const Vec4 to_viewer = local_viewer ? -unit(eye) : kTowardViewer;
    Vec4 ambient = state_.vector(hw::reg::kSceneAmbient);
    std::array<Incident, 2> sides{};
    for (const Light& source : std::span(lights_).first(light_count_)) {
        Vec4 to_light = source.position;
        float strength = 1;
        if (!source.directional) {
            to_light -= eye;
            const float distance = length(to_light);
            const Vec4 attenuation = source.attenuation;
            to_light = unit(to_light);
            strength = 1 / (attenuation[0] + (attenuation[1] + attenuation[2] * distance) * distance);
        }
        if (source.spot_cosine > -1) {
            const float cosine = -dot3(to_light, source.spot_direction);
            if (cosine < source.spot_cosine) {
                continue;
            }
            strength *= power(cosine, source.spot_exponent);
        }
        ambient += source.ambient * strength;

        const float facing = dot3(normal, to_light);
        const std::uint32_t side = facing < 0 ? 1 : 0;
        if (facing == 0 || (side == 1 && !state_.vertex.two_sided)) {
            continue;
        }
        sides[side].diffuse += source.diffuse * (std::abs(facing) * strength);
        const Vec4 gloss = source.specular * state_.vector(hw::reg::material_specular(side));
        if (state_.vertex.index_mode || dot3(gloss, gloss) != 0) {
            const Vec4 halfway = source.directional && !local_viewer ? source.halfway : unit(to_light + to_viewer);
            const float cosine = side == 0 ? dot3(normal, halfway) : -dot3(normal, halfway);
            sides[side].specular +=
                source.specular * (power(cosine, state_.number(hw::reg::material_shininess(side))) * strength);
        }
    }
    sides[0].ambient = sides[1].ambient = ambient;
    out.shade[0] = reflect(sides[0], 0);
    if (state_.vertex.two_sided) {
        out.shade[1] = reflect(sides[1], 1);
    }
}

Vec4 VertexShading::texcoord_source(std::uint32_t unit_number, Vec4 position, Vec4 eye) {
    const std::array modes = texgen_modes(state_.texcoord[unit_number]);
    Vec4 coordinate = state_.current(texcoord_slot(unit_number));
    const hw::TexgenMode highest = std::ranges::max(modes);
    if (highest == hw::TexgenMode::kOff) {
        return coordinate;
    }
    Vec4 normal{};
    Vec4 reflection{};
    Vec4 sphere{};
    if (highest >= hw::TexgenMode::kSphereMap) {
        normal = eye_normal();
        const Vec4 ray = unit(eye);
        reflection = ray - normal * (2 * dot3(normal, ray));
    }
    if (modes[0] == hw::TexgenMode::kSphereMap || modes[1] == hw::TexgenMode::kSphereMap) {
        sphere = unit(reflection + kTowardViewer) * 0.5F + 0.5F;
    }
    for (std::uint32_t i = 0; i < 4; ++i) {
        if (modes[i] == hw::TexgenMode::kObjectLinear) {
            coordinate[i] = dot4(position, texgen_plane(state_, unit_number, i, modes[i]));
        } else if (modes[i] == hw::TexgenMode::kEyeLinear) {
            coordinate[i] = dot4(eye, texgen_plane(state_, unit_number, i, modes[i]));
        } else if (modes[i] == hw::TexgenMode::kSphereMap) {
            coordinate[i] = sphere[i];
        } else if (modes[i] == hw::TexgenMode::kReflectionMap) {
            coordinate[i] = reflection[i];
        } else if (modes[i] == hw::TexgenMode::kNormalMap) {
            coordinate[i] = normal[i];
        }
    }
    return coordinate;
}

OCHRE_KERNEL void VertexShading::shade(Vec4 position, bool all_texcoords, Vertex& out) {
    out.position = position;
    out.eye = transform(state_.matrix(hw::reg::kModelview), position);
    out.clip = transform(state_.matrix(hw::reg::kProjection), out.eye);
    out.outside = planes_outside(state_, out);
    if (out.outside == 0) {
        project(state_, out);
    }
    if (state_.vertex.lighting) {
        light(eye_normal(), out);
    } else {
        out.shade[0] = unlit();
    }
    for (std::uint32_t i = 0; i < hw::kTextureUnits; ++i) {
        if (all_texcoords || state_.texcoord[i].enable) {
            out.texcoord_source[i] = texcoord_source(i, position, out.eye);
            out.texcoord[i] = transform(state_.matrix(hw::reg::texture_matrix(i)), out.texcoord_source[i]);
        }
    }
    out.edge = state_.current(hw::Attribute::kEdgeFlag)[0] != 0;
}

void VertexShading::pass_through(Vec4 position, Vertex& out) const {
    const float w = position[3] > 0 ? 1 / position[3] : 1;
    out.window = position;
    out.window[3] = 1 / w;
    out.clip = Vec4{0, 0, 0, w};
    out.eye = Vec4{0, 0, -w, 1};
    out.outside = 0;
    out.shade[0] = out.shade[1] = unlit();
    for (std::uint32_t i = 0; i < hw::kTextureUnits; ++i) {
        out.texcoord[i] = state_.current(texcoord_slot(i));
    }
    out.edge = state_.current(hw::Attribute::kEdgeFlag)[0] != 0;
}

}  // namespace ochre::model
