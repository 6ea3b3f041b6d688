// Query objects, which count the fragments that pass. Contexts do not share them.
#include "driver/api/commands.hpp"
#include "driver/state/names.hpp"

namespace ochre::driver::api {
namespace {

constexpr GLint kCounterBits = 32;

}  // namespace

void gen_queries(Context& context, GLsizei count, GLuint* names) {
    generate_names(context.occlusion.named, count, names);
}

/// As in later versions and in Mesa, an active query is ended; OpenGL 1.5 made that an error.
void delete_queries(Context& context, GLsizei count, const GLuint* names) {
    require(count >= 0, GL_INVALID_VALUE);
    for (const GLuint name : std::span(names, count)) {
        if (name != 0 && name == context.occlusion.active) end_query(context, GL_SAMPLES_PASSED);
        context.occlusion.named.erase(name);
    }
}

GLboolean is_query(Context& context, GLuint name) {
    const auto found = context.occlusion.named.find(name);
    return found != context.occlusion.named.end() && found->second.begun;
}

void begin_query(Context& context, GLenum target, GLuint name) {
    one_of(target, {GL_SAMPLES_PASSED});
    require(name != 0 && context.occlusion.active == 0, GL_INVALID_OPERATION);
    OcclusionQuery& query = context.occlusion.named[name] = {};
    query.begun = true;
    context.occlusion.active = name;
    context.device.dirty |= group::kRop;
}

void end_query(Context& context, GLenum target) {
    one_of(target, {GL_SAMPLES_PASSED});
    require(context.occlusion.active != 0, GL_INVALID_OPERATION);
    context.occlusion.take_count(context.device);
    context.occlusion.active = 0;
    context.device.dirty |= group::kRop;
}

void get_query(Context& context, GLenum target, GLenum pname, Reply reply) {
    one_of(target, {GL_SAMPLES_PASSED});
    if (one_of(pname, {GL_CURRENT_QUERY, GL_QUERY_COUNTER_BITS}) == GL_CURRENT_QUERY) {
        return reply.put(context.occlusion.active);
    }
    reply.put(kCounterBits);
}

void get_query_object(Context& context, GLuint name, GLenum pname, Reply reply) {
    require(is_query(context, name) && name != context.occlusion.active, GL_INVALID_OPERATION);
    OcclusionQuery& query = context.occlusion.named.at(name);
    if (one_of(pname, {GL_QUERY_RESULT, GL_QUERY_RESULT_AVAILABLE}) == GL_QUERY_RESULT) {
        return reply.put(query.samples(context.device));
    }
    reply.put(query.poll(context.device));
}

}  // namespace ochre::driver::api
