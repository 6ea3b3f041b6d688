// Names, bindings and parameters of texture objects.
#include "driver/api/commands.hpp"
#include "driver/state/enums.hpp"

namespace ochre::driver::api {
namespace {

std::shared_ptr<Texture>& binding(Context& context, GLenum target) {
    return context.active_unit().bound[place_from(target, GL_TEXTURE_1D, 2)];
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

Texture& bound_texture(Context& context, GLenum target) { return *binding(context, target); }

Texture& bound_or_proxy_texture(Context& context, GLenum target) {
    return is_proxy(target) ? context.proxy_textures[target - GL_PROXY_TEXTURE_1D] : bound_texture(context, target);
}

void gen_textures(Context& context, GLsizei count, GLuint* names) {
    require(count >= 0, GL_INVALID_VALUE);
    auto& textures = context.shared->textures;
    GLuint name = textures.empty() ? 1 : textures.rbegin()->first + 1;
    for (GLsizei i = 0; i < count; ++i) {
        while (name == 0 || !textures.try_emplace(name).second) ++name;
        names[i] = name++;
    }
}

void delete_textures(Context& context, GLsizei count, const GLuint* names) {
    require(count >= 0, GL_INVALID_VALUE);
    for (const GLuint name : std::span(names, count)) {
        if (Texture* texture = find_texture(context, name)) {
            texture->deleted = true;
            const bool index = texture->two_dimensional;
            for (TextureUnit& unit : context.state.texture.units) {
                if (unit.bound[index].get() == texture) unit.bound[index] = context.default_textures[index];
            }
        }
        context.shared->textures.erase(name);
    }
    context.device.dirty |= group::kTextures;
}

void bind_texture(Context& context, GLenum target, GLuint name) {
    std::shared_ptr<Texture>& bound = binding(context, target);
    const bool two_dimensional = target == GL_TEXTURE_2D;
    std::shared_ptr<Texture>& texture =
        name == 0 ? context.default_textures[two_dimensional] : context.shared->textures[name];
    if (!texture) texture = std::make_shared<Texture>(name, two_dimensional);
    require(texture->two_dimensional == two_dimensional, GL_INVALID_OPERATION);
    if (bound == texture) return;
    bound = texture;
    context.device.dirty |= group::kTextures;
}

GLboolean is_texture(Context& context, GLuint name) { return find_texture(context, name) != nullptr; }

GLboolean are_textures_resident(Context& context, GLsizei count, const GLuint* names, GLboolean* /*residences*/) {
    require(count >= 0, GL_INVALID_VALUE);
    for (const GLuint name : std::span(names, count))
        require(context.shared->textures.contains(name), GL_INVALID_VALUE);
    return GL_TRUE;  // Textures never leave device memory.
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
        case GL_GENERATE_MIPMAP:  // From GL 1.4. Programs turn it off without checking the version.
            require(!params.flag(), GL_INVALID_ENUM);
            break;
        default:
            fail(GL_INVALID_ENUM);
    }
    context.device.dirty |= group::kTextures;
}

void get_tex_parameter(Context& context, GLenum target, GLenum pname, Reply reply) {
    const TextureParameters& parameters = bound_texture(context, target).parameters;
    switch (pname) {
        case GL_TEXTURE_MIN_FILTER:
            return reply.put(parameters.min_filter);
        case GL_TEXTURE_MAG_FILTER:
            return reply.put(parameters.mag_filter);
        case GL_TEXTURE_WRAP_S:
            return reply.put(to_gl(parameters.wrap_s));
        case GL_TEXTURE_WRAP_T:
            return reply.put(to_gl(parameters.wrap_t));
        case GL_TEXTURE_BORDER_COLOR:
            return reply.put_fractions(parameters.border_color);
        case GL_TEXTURE_PRIORITY:
            return reply.put_fraction(parameters.priority);
        case GL_TEXTURE_RESIDENT:
            return reply.put(true);
        case GL_TEXTURE_MIN_LOD:
            return reply.put(parameters.min_lod);
        case GL_TEXTURE_MAX_LOD:
            return reply.put(parameters.max_lod);
        case GL_TEXTURE_BASE_LEVEL:
            return reply.put(parameters.base_level);
        case GL_TEXTURE_MAX_LEVEL:
            return reply.put(parameters.max_level);
        default:
            fail(GL_INVALID_ENUM);
    }
}

}  // namespace ochre::driver::api
