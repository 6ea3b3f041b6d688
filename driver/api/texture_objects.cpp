// Names, bindings and parameters of texture objects.
#include "driver/api/commands.hpp"
#include "driver/state/enums.hpp"
#include "driver/state/names.hpp"

namespace ochre::driver::api {
namespace {

std::size_t target_named(GLenum name) {
    const std::optional<std::size_t> target = find_target(&TextureTarget::name, name);
    require(target.has_value(), GL_INVALID_ENUM);
    return *target;
}

Texture* find_texture(Context& context, GLuint name) {
    const auto found = context.shared->textures.find(name);
    return found != context.shared->textures.end() ? found->second.get() : nullptr;
}

GLint level_number(const Params& params) {
    require(params.integer() >= 0, GL_INVALID_VALUE);
    return params.integer();
}

}  // namespace

bool is_proxy(GLenum target) { return find_target(&TextureTarget::proxy, target).has_value(); }

Texture& bound_texture(Context& context, GLenum target) { return *context.active_unit().bound[target_named(target)]; }

Texture& bound_or_proxy_texture(Context& context, GLenum target) {
    const std::optional<std::size_t> proxy = find_target(&TextureTarget::proxy, target);
    return proxy ? *context.proxy_textures[*proxy] : bound_texture(context, target);
}

void gen_textures(Context& context, GLsizei count, GLuint* names) {
    generate_names(context.shared->textures, count, names);
}

void delete_textures(Context& context, GLsizei count, const GLuint* names) {
    require(count >= 0, GL_INVALID_VALUE);
    for (const GLuint name : std::span(names, count)) {
        if (Texture* texture = find_texture(context, name)) {
            texture->deleted = true;
            const std::size_t index = target_named(texture->target.name);
            for (TextureUnit& unit : context.state.texture.units) {
                if (unit.bound[index].get() == texture) unit.bound[index] = context.default_textures[index];
            }
        }
        context.shared->textures.erase(name);
    }
    context.device.dirty |= group::kTextures;
}

void bind_texture(Context& context, GLenum target, GLuint name) {
    const std::size_t index = target_named(target);
    std::shared_ptr<Texture>& bound = context.active_unit().bound[index];
    std::shared_ptr<Texture>& texture = name == 0 ? context.default_textures[index] : context.shared->textures[name];
    if (!texture) texture = std::make_shared<Texture>(context.device.pager, name, kTextureTargets[index]);
    require(texture->target.name == target, GL_INVALID_OPERATION);
    if (bound == texture) return;
    bound = texture;
    context.device.dirty |= group::kTextures;
}

GLboolean is_texture(Context& context, GLuint name) { return find_texture(context, name) != nullptr; }

GLboolean are_textures_resident(Context& context, GLsizei count, const GLuint* names, GLboolean* residences) {
    require(count >= 0, GL_INVALID_VALUE);
    const std::span textures(names, count);
    for (const GLuint name : textures) require(context.shared->textures.contains(name), GL_INVALID_VALUE);
    const auto is_resident = [&context](GLuint name) {
        const Texture* texture = find_texture(context, name);
        return texture == nullptr || texture->memory.resident();
    };
    if (std::ranges::all_of(textures, is_resident)) return GL_TRUE;
    std::ranges::transform(textures, residences, is_resident);
    return GL_FALSE;
}

void prioritize_textures(Context& context, GLsizei count, const std::vector<GLuint>& names,
                         const std::vector<float>& priorities) {
    require(count >= 0, GL_INVALID_VALUE);
    for (GLsizei i = 0; i < count; ++i) {
        if (Texture* texture = find_texture(context, names[i])) texture->parameters.priority = clamp01(priorities[i]);
    }
}

void tex_parameter(Context& context, GLenum target, GLenum pname, const Params& params) {
    TextureParameters& parameters = bound_texture(context, target).parameters;
    switch (pname) {
        case GL_TEXTURE_MIN_FILTER:
            parameters.min_filter =
                one_of(params.symbol(), {GL_NEAREST, GL_LINEAR, GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_NEAREST,
                                         GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_LINEAR});
            break;
        case GL_TEXTURE_MAG_FILTER:
            parameters.mag_filter = one_of(params.symbol(), {GL_NEAREST, GL_LINEAR});
            break;
        case GL_TEXTURE_WRAP_S:
            parameters.wrap_s = from_gl<hw::Wrap>(params.symbol());
            break;
        case GL_TEXTURE_WRAP_T:
            parameters.wrap_t = from_gl<hw::Wrap>(params.symbol());
            break;
        case GL_TEXTURE_WRAP_R:
            parameters.wrap_r = from_gl<hw::Wrap>(params.symbol());
            break;
        case GL_TEXTURE_BORDER_COLOR:
            parameters.border_color = clamp01(params.color());
            break;
        case GL_TEXTURE_PRIORITY:
            parameters.priority = clamp01(params.fraction());
            break;
        case GL_TEXTURE_MIN_LOD:
            parameters.min_lod = params.number();
            break;
        case GL_TEXTURE_MAX_LOD:
            parameters.max_lod = params.number();
            break;
        case GL_TEXTURE_BASE_LEVEL:
            parameters.base_level = level_number(params);
            break;
        case GL_TEXTURE_MAX_LEVEL:
            parameters.max_level = level_number(params);
            break;
        case GL_TEXTURE_LOD_BIAS:
            parameters.lod_bias = params.number();
            break;
        case GL_TEXTURE_MAX_ANISOTROPY_EXT:
            require(params.number() >= 1, GL_INVALID_VALUE);
            parameters.max_anisotropy = params.number();
            break;
        case GL_GENERATE_MIPMAP:
            parameters.generate_mipmap = params.flag();
            break;
        case GL_DEPTH_TEXTURE_MODE:
            parameters.depth_mode =
                from_gl<hw::BaseFormat>(one_of(params.symbol(), {GL_LUMINANCE, GL_INTENSITY, GL_ALPHA}));
            break;
        case GL_TEXTURE_COMPARE_MODE:
            parameters.compare = one_of(params.symbol(), {GL_NONE, GL_COMPARE_R_TO_TEXTURE}) != GL_NONE;
            break;
        case GL_TEXTURE_COMPARE_FUNC:
            parameters.compare_func = from_gl<hw::Compare>(params.symbol());
            break;
        default:
            fail(GL_INVALID_ENUM);
    }
    context.device.dirty |= group::kTextures;
}

void get_tex_parameter(Context& context, GLenum target, GLenum pname, Reply reply) {
    const Texture& texture = bound_texture(context, target);
    const TextureParameters& parameters = texture.parameters;
    switch (pname) {
        case GL_TEXTURE_MIN_FILTER:
            return reply.put(parameters.min_filter);
        case GL_TEXTURE_MAG_FILTER:
            return reply.put(parameters.mag_filter);
        case GL_TEXTURE_WRAP_S:
            return reply.put(to_gl(parameters.wrap_s));
        case GL_TEXTURE_WRAP_T:
            return reply.put(to_gl(parameters.wrap_t));
        case GL_TEXTURE_WRAP_R:
            return reply.put(to_gl(parameters.wrap_r));
        case GL_TEXTURE_BORDER_COLOR:
            return reply.put_fractions(parameters.border_color);
        case GL_TEXTURE_PRIORITY:
            return reply.put_fraction(parameters.priority);
        case GL_TEXTURE_RESIDENT:
            return reply.put(texture.memory.resident());
        case GL_TEXTURE_MIN_LOD:
            return reply.put(parameters.min_lod);
        case GL_TEXTURE_MAX_LOD:
            return reply.put(parameters.max_lod);
        case GL_TEXTURE_BASE_LEVEL:
            return reply.put(parameters.base_level);
        case GL_TEXTURE_MAX_LEVEL:
            return reply.put(parameters.max_level);
        case GL_TEXTURE_LOD_BIAS:
            return reply.put(parameters.lod_bias);
        case GL_TEXTURE_MAX_ANISOTROPY_EXT:
            return reply.put(parameters.max_anisotropy);
        case GL_GENERATE_MIPMAP:
            return reply.put(parameters.generate_mipmap);
        case GL_DEPTH_TEXTURE_MODE:
            return reply.put(to_gl(parameters.depth_mode));
        case GL_TEXTURE_COMPARE_MODE:
            return reply.put(parameters.compare ? GL_COMPARE_R_TO_TEXTURE : GL_NONE);
        case GL_TEXTURE_COMPARE_FUNC:
            return reply.put(to_gl(parameters.compare_func));
        default:
            fail(GL_INVALID_ENUM);
    }
}

}  // namespace ochre::driver::api
