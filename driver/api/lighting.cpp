// Lights, materials and the shading model.
#include <bit>

#include "driver/api/commands.hpp"
#include "driver/state/enums.hpp"

namespace ochre::driver::api {
namespace {

namespace reg = hw::reg;

Light& light_named(Context& context, GLenum name) {
    return context.state.lighting.lights[place_from(name, GL_LIGHT0, hw::kLights)];
}

/// Null if `pname` is not a color.
Vec4* color_of(Light& source, GLenum pname) {
    if (pname == GL_AMBIENT) return &source.ambient;
    if (pname == GL_DIFFUSE) return &source.diffuse;
    return pname == GL_SPECULAR ? &source.specular : nullptr;
}

float& attenuation_of(Light& source, GLenum pname) {
    return source.attenuation[place_from(pname, GL_CONSTANT_ATTENUATION, 3)];
}

float exponent(const Params& params) {
    require(params.number() >= 0 && params.number() <= 128, GL_INVALID_VALUE);
    return params.number();
}

/// Where a property of the front material lies on the chip.
struct MaterialRegisters {
    std::uint32_t address;
    std::uint32_t words;
};

MaterialRegisters material_registers(GLenum pname) {
    switch (pname) {
        case GL_AMBIENT:
            return {reg::kMaterialAmbient, 4};
        case GL_DIFFUSE:
            return {reg::kMaterialDiffuse, 4};
        case GL_AMBIENT_AND_DIFFUSE:
            static_assert(reg::kMaterialDiffuse == reg::kMaterialAmbient + 4);
            return {reg::kMaterialAmbient, 8};
        case GL_SPECULAR:
            return {reg::kMaterialSpecular, 4};
        case GL_EMISSION:
            return {reg::kMaterialEmission, 4};
        case GL_SHININESS:
            return {reg::kMaterialShininess, 1};
        case GL_COLOR_INDEXES:
            return {reg::kMaterialIndexes, 3};
        default:
            fail(GL_INVALID_ENUM);
    }
}

constexpr std::uint32_t kBackMaterialOffset = reg::material_ambient(1) - reg::material_ambient(0);

}  // namespace

void shade_model(Context& context, GLenum mode) {
    context.state.lighting.shade_model = one_of(mode, {GL_FLAT, GL_SMOOTH});
    context.device.dirty |= group::kPrimitive;
}

void light(Context& context, GLenum name, GLenum pname, const Params& params) {
    Light& source = light_named(context, name);
    if (Vec4* color = color_of(source, pname)) {
        *color = params.color();
    } else if (pname == GL_POSITION) {
        source.position = transform(context.modelview.top(), params.vector());
    } else if (pname == GL_SPOT_DIRECTION) {
        source.spot_direction = transform(context.modelview.top(), params.vector());
    } else if (pname == GL_SPOT_EXPONENT) {
        source.spot_exponent = exponent(params);
    } else if (pname == GL_SPOT_CUTOFF) {
        require((params.number() >= 0 && params.number() <= 90) || params.number() == 180, GL_INVALID_VALUE);
        source.spot_cutoff = params.number();
    } else {
        float& attenuation = attenuation_of(source, pname);
        require(params.number() >= 0, GL_INVALID_VALUE);
        attenuation = params.number();
    }
    context.device.dirty |= group::kVertex;
}

void get_light(Context& context, GLenum name, GLenum pname, Reply reply) {
    Light& source = light_named(context, name);
    if (const Vec4* color = color_of(source, pname)) return reply.put_fractions(*color);
    if (pname == GL_POSITION) return reply.put_all(source.position);
    if (pname == GL_SPOT_DIRECTION) return reply.put_all(std::span(source.spot_direction).first(3));
    if (pname == GL_SPOT_EXPONENT) return reply.put(source.spot_exponent);
    reply.put(pname == GL_SPOT_CUTOFF ? source.spot_cutoff : attenuation_of(source, pname));
}

void light_model(Context& context, GLenum pname, const Params& params) {
    auto& lighting = context.state.lighting;
    if (pname == GL_LIGHT_MODEL_AMBIENT) {
        lighting.ambient = params.color();
    } else if (pname == GL_LIGHT_MODEL_LOCAL_VIEWER) {
        lighting.local_viewer = params.flag();
    } else if (pname == GL_LIGHT_MODEL_TWO_SIDE) {
        lighting.two_sided = params.flag();
    } else {
        require(pname == GL_LIGHT_MODEL_COLOR_CONTROL, GL_INVALID_ENUM);
        lighting.color_control = one_of(params.symbol(), {GL_SINGLE_COLOR, GL_SEPARATE_SPECULAR_COLOR});
    }
    context.device.dirty |= group::kVertex | group::kShading;
}

void material(Context& context, GLenum face, GLenum pname, const Params& params) {
    one_of(face, {GL_FRONT, GL_BACK, GL_FRONT_AND_BACK});
    const auto [address, words] = material_registers(pname);
    const Vec4 value = words == 1 ? Vec4{exponent(params)} : words == 3 ? params.vector() : params.color();
    std::array<std::uint32_t, 9> packet;
    for (std::uint32_t i = 0; i < 8; ++i) packet[1 + i] = std::bit_cast<std::uint32_t>(value[i % 4]);
    for (const bool back : {false, true}) {
        if (face == (back ? GL_FRONT : GL_BACK)) continue;
        packet[0] = hw::packet::SetRegisters{address + (back ? kBackMaterialOffset : 0)}.header(words);
        context.send(std::span(packet).first(1 + words));
    }
    context.live_changed = true;
}

void get_material(Context& context, GLenum face, GLenum pname, Reply reply) {
    const std::uint32_t offset = one_of(face, {GL_FRONT, GL_BACK}) == GL_BACK ? kBackMaterialOffset : 0;
    require(pname != GL_AMBIENT_AND_DIFFUSE, GL_INVALID_ENUM);
    const auto [address, words] = material_registers(pname);
    const Vec4 value = context.live()->vector(address + offset);
    if (words == 4) return reply.put_fractions(value);
    reply.put_all(std::span(value).first(words));
}

void color_material(Context& context, GLenum face, GLenum mode) {
    one_of(face, {GL_FRONT, GL_BACK, GL_FRONT_AND_BACK});
    context.state.lighting.color_material = from_gl<hw::ColorMaterial>(mode);
    context.state.lighting.color_material_face = face;
    context.send_color_material();
}

}  // namespace ochre::driver::api
