// The environment and coordinate generation of the texture units.
#include "driver/api/commands.hpp"
#include "driver/state/enums.hpp"

namespace ochre::driver::api {
namespace {

/// Whether `pname` is the environment's color, and not its mode.
bool names_env_color(GLenum target, GLenum pname) {
    require(target == GL_TEXTURE_ENV, GL_INVALID_ENUM);
    return one_of(pname, {GL_TEXTURE_ENV_MODE, GL_TEXTURE_ENV_COLOR}) == GL_TEXTURE_ENV_COLOR;
}

}  // namespace

void active_texture(Context& context, GLenum texture) {
    context.state.texture.active = place_from(texture, GL_TEXTURE0, hw::kTextureUnits);
}

void tex_env(Context& context, GLenum target, GLenum pname, const Params& params) {
    if (names_env_color(target, pname)) {
        context.active_unit().env_color = clamp01(params.color());
    } else {
        context.active_unit().env_mode = from_gl<hw::EnvMode>(params.symbol());
    }
    context.device.dirty |= group::kTextures;
}

void get_tex_env(Context& context, GLenum target, GLenum pname, Reply reply) {
    if (names_env_color(target, pname)) return reply.put_fractions(context.active_unit().env_color);
    reply.put(to_gl(context.active_unit().env_mode));
}

void tex_gen(Context& context, GLenum coordinate, GLenum pname, const Params& params) {
    const std::uint32_t i = place_from(coordinate, GL_S, 4);
    TextureUnit& unit = context.active_unit();
    if (pname == GL_OBJECT_PLANE) {
        unit.object_planes[i] = params.vector();
    } else if (pname == GL_EYE_PLANE) {
        unit.eye_planes[i] = transform_plane(context.modelview.top(), params.vector());
    } else {
        require(pname == GL_TEXTURE_GEN_MODE && (params.symbol() != GL_SPHERE_MAP || coordinate <= GL_T),
                GL_INVALID_ENUM);
        unit.gen_mode[i] = from_gl<hw::TexgenMode>(params.symbol());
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
