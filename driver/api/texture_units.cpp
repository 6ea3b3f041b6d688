// The environment and coordinate generation of the texture units.
#include "driver/api/commands.hpp"
#include "driver/state/enums.hpp"

namespace ochre::driver::api {
namespace {

constexpr std::uint32_t kCombineArguments = 3;

/// The member of a combiner that a parameter of glTexEnv names.
struct CombinerField {
    enum class Kind : std::uint8_t { kFunction, kScale, kSource, kOperand };

    Kind kind;
    bool alpha;
    std::uint32_t argument = 0;
};

CombinerField combiner_field(GLenum pname) {
    using enum CombinerField::Kind;
    if (is_one_of(pname, {GL_COMBINE_RGB, GL_COMBINE_ALPHA})) return {kFunction, pname == GL_COMBINE_ALPHA};
    if (is_one_of(pname, {GL_RGB_SCALE, GL_ALPHA_SCALE})) return {kScale, pname == GL_ALPHA_SCALE};
    if (pname - GL_SOURCE0_RGB < kCombineArguments) return {kSource, false, pname - GL_SOURCE0_RGB};
    if (pname - GL_SOURCE0_ALPHA < kCombineArguments) return {kSource, true, pname - GL_SOURCE0_ALPHA};
    if (pname - GL_OPERAND0_RGB < kCombineArguments) return {kOperand, false, pname - GL_OPERAND0_RGB};
    return {kOperand, true, place_from(pname, GL_OPERAND0_ALPHA, kCombineArguments)};
}

void set_function(Combiner& combiner, GLenum name, bool alpha) {
    const bool ext_dot3 = is_one_of(name, {GL_DOT3_RGB_EXT, GL_DOT3_RGBA_EXT});
    const auto function = from_gl<hw::CombineFunction>(ext_dot3 ? name - GL_DOT3_RGB_EXT + GL_DOT3_RGB : name);
    require(!alpha || function < hw::CombineFunction::kDot3Rgb, GL_INVALID_ENUM);
    combiner.function = function;
    combiner.ext_dot3 = ext_dot3;
}

void set_combiner_field(TextureUnit& unit, const CombinerField& field, const Params& params) {
    Combiner& combiner = field.alpha ? unit.alpha : unit.rgb;
    switch (field.kind) {
        case CombinerField::Kind::kFunction:
            return set_function(combiner, params.symbol(), field.alpha);
        case CombinerField::Kind::kScale:
            require(params.number() == 1 || params.number() == 2 || params.number() == 4, GL_INVALID_VALUE);
            combiner.scale_log2 = params.integer() / 2;
            break;
        case CombinerField::Kind::kSource:
            combiner.sources[field.argument] = from_gl<hw::CombineSource>(params.symbol());
            break;
        case CombinerField::Kind::kOperand:
            require(!field.alpha || is_one_of(params.symbol(), {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA}),
                    GL_INVALID_ENUM);
            combiner.operands[field.argument] = from_gl<hw::CombineOperand>(params.symbol());
    }
}

GLint get_combiner_field(const TextureUnit& unit, const CombinerField& field) {
    const Combiner& combiner = field.alpha ? unit.alpha : unit.rgb;
    switch (field.kind) {
        case CombinerField::Kind::kFunction:
            return to_gl(combiner.function) + (combiner.ext_dot3 ? GL_DOT3_RGB_EXT - GL_DOT3_RGB : 0);
        case CombinerField::Kind::kScale:
            return 1 << combiner.scale_log2;
        case CombinerField::Kind::kSource:
            return to_gl(combiner.sources[field.argument]);
        default:
            return to_gl(combiner.operands[field.argument]);
    }
}

/// Whether the target and name are those of the unit's bias. If not, the target must be the environment.
bool names_lod_bias(GLenum target, GLenum pname) {
    const bool filter_control = one_of(target, {GL_TEXTURE_ENV, GL_TEXTURE_FILTER_CONTROL}) != GL_TEXTURE_ENV;
    require(!filter_control || pname == GL_TEXTURE_LOD_BIAS, GL_INVALID_ENUM);
    return filter_control;
}

}  // namespace

void active_texture(Context& context, GLenum texture) {
    context.state.texture.active = place_from(texture, GL_TEXTURE0, hw::kTextureUnits);
}

void tex_env(Context& context, GLenum target, GLenum pname, const Params& params) {
    if (target == GL_POINT_SPRITE) return point_sprite_env(context, pname, params);
    TextureUnit& unit = context.active_unit();
    if (names_lod_bias(target, pname)) {
        unit.lod_bias = params.number();
    } else if (pname == GL_TEXTURE_ENV_COLOR) {
        unit.env_color = clamp01(params.color());
    } else if (pname == GL_TEXTURE_ENV_MODE) {
        unit.env_mode = from_gl<hw::EnvMode>(params.symbol());
    } else {
        set_combiner_field(unit, combiner_field(pname), params);
    }
    context.device.dirty |= group::kTextures;
}

void get_tex_env(Context& context, GLenum target, GLenum pname, Reply reply) {
    if (target == GL_POINT_SPRITE) return get_point_sprite_env(context, pname, reply);
    const TextureUnit& unit = context.active_unit();
    if (names_lod_bias(target, pname)) return reply.put(unit.lod_bias);
    if (pname == GL_TEXTURE_ENV_COLOR) return reply.put_fractions(unit.env_color);
    if (pname == GL_TEXTURE_ENV_MODE) return reply.put(to_gl(unit.env_mode));
    reply.put(get_combiner_field(unit, combiner_field(pname)));
}

void tex_gen(Context& context, GLenum coordinate, GLenum pname, const Params& params) {
    const std::uint32_t i = place_from(coordinate, GL_S, 4);
    TextureUnit& unit = context.active_unit();
    if (pname == GL_OBJECT_PLANE) {
        unit.object_planes[i] = params.vector();
    } else if (pname == GL_EYE_PLANE) {
        unit.eye_planes[i] = transform_plane(context.modelview.top(), params.vector());
    } else {
        require(pname == GL_TEXTURE_GEN_MODE, GL_INVALID_ENUM);
        const auto mode = from_gl<hw::TexgenMode>(params.symbol());
        const bool linear = mode == hw::TexgenMode::kObjectLinear || mode == hw::TexgenMode::kEyeLinear;
        require(linear || coordinate <= (mode == hw::TexgenMode::kSphereMap ? GL_T : GL_R), GL_INVALID_ENUM);
        unit.gen_mode[i] = mode;
    }
    context.device.dirty |= group::kTextures;
}

void get_tex_gen(Context& context, GLenum coordinate, GLenum pname, Reply reply) {
    const std::uint32_t i = place_from(coordinate, GL_S, 4);
    const TextureUnit& unit = context.active_unit();
    if (pname == GL_OBJECT_PLANE) return reply.put_all(unit.object_planes[i]);
    if (pname == GL_EYE_PLANE) return reply.put_all(unit.eye_planes[i]);
    require(pname == GL_TEXTURE_GEN_MODE, GL_INVALID_ENUM);
    reply.put(to_gl(unit.gen_mode[i]));
}

}  // namespace ochre::driver::api
