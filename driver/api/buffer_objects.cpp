// Names, bindings, data and queries of buffer objects.
#include "driver/api/commands.hpp"
#include "driver/state/names.hpp"

namespace ochre::driver::api {
namespace {

Buffer& bound(Context& context, GLenum target) {
    Buffer* buffer = buffer_binding(context, target).get();
    require(buffer != nullptr, GL_INVALID_OPERATION);
    return *buffer;
}

Buffer& bound_with_range(Context& context, GLenum target, GLintptr offset, GLsizeiptr size) {
    Buffer& buffer = bound(context, target);
    const auto held = static_cast<GLsizeiptr>(buffer.bytes().size());
    require(offset >= 0 && size >= 0 && offset <= held && size <= held - offset, GL_INVALID_VALUE);
    require(!buffer.is_mapped(), GL_INVALID_OPERATION);
    return buffer;
}

/// Other contexts, and the attribute stack, keep their bindings and so the buffer.
void unbind(Context& context, const Buffer& buffer) {
    auto& arrays = context.client.arrays;
    if (arrays.bound_buffer.get() == &buffer) arrays.bound_buffer.reset();
    if (arrays.element_buffer.get() == &buffer) arrays.element_buffer.reset();
    for (VertexArray& array : arrays.slots) {
        if (array.buffer.get() != &buffer) continue;
        array.buffer.reset();
        array.lost_buffer = true;
    }
}

}  // namespace

std::shared_ptr<Buffer>& buffer_binding(Context& context, GLenum target) {
    auto& arrays = context.client.arrays;
    return one_of(target, {GL_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER}) == GL_ARRAY_BUFFER ? arrays.bound_buffer
                                                                                         : arrays.element_buffer;
}

void gen_buffers(Context& context, GLsizei count, GLuint* names) {
    generate_names(context.shared->buffers, count, names);
}

void delete_buffers(Context& context, GLsizei count, const GLuint* names) {
    require(count >= 0, GL_INVALID_VALUE);
    for (const GLuint name : std::span(names, count)) {
        const auto entry = context.shared->buffers.extract(name);
        if (entry.empty() || !entry.mapped()) continue;
        entry.mapped()->unmap();
        unbind(context, *entry.mapped());
    }
}

GLboolean is_buffer(Context& context, GLuint name) {
    const auto found = context.shared->buffers.find(name);
    return found != context.shared->buffers.end() && found->second;
}

void bind_buffer(Context& context, GLenum target, GLuint name) {
    std::shared_ptr<Buffer>& binding = buffer_binding(context, target);
    if (name == 0) return binding.reset();
    std::shared_ptr<Buffer>& buffer = context.shared->buffers[name];
    if (!buffer) buffer = std::make_shared<Buffer>(context.device, name);
    binding = buffer;
}

void buffer_data(Context& context, GLenum target, GLsizeiptr size, const void* data, GLenum usage) {
    one_of(usage, {GL_STREAM_DRAW, GL_STREAM_READ, GL_STREAM_COPY, GL_STATIC_DRAW, GL_STATIC_READ, GL_STATIC_COPY,
                   GL_DYNAMIC_DRAW, GL_DYNAMIC_READ, GL_DYNAMIC_COPY});
    require(size >= 0, GL_INVALID_VALUE);
    bound(context, target).define(size, data, usage);
}

void buffer_sub_data(Context& context, GLenum target, GLintptr offset, GLsizeiptr size, const void* data) {
    Buffer& buffer = bound_with_range(context, target, offset, size);
    if (data != nullptr) buffer.write(offset, {static_cast<const std::uint8_t*>(data), static_cast<std::size_t>(size)});
}

void get_buffer_sub_data(Context& context, GLenum target, GLintptr offset, GLsizeiptr size, void* data) {
    std::ranges::copy(bound_with_range(context, target, offset, size).bytes().subspan(offset, size),
                      static_cast<std::uint8_t*>(data));
}

void* map_buffer(Context& context, GLenum target, GLenum access) {
    one_of(access, {GL_READ_ONLY, GL_WRITE_ONLY, GL_READ_WRITE});
    Buffer& buffer = bound(context, target);
    require(!buffer.is_mapped(), GL_INVALID_OPERATION);
    require(!buffer.bytes().empty(), GL_OUT_OF_MEMORY);  // There is no address to give.
    buffer.map(access);
    return buffer.mapping().data();
}

GLboolean unmap_buffer(Context& context, GLenum target) {
    Buffer& buffer = bound(context, target);
    require(buffer.is_mapped(), GL_INVALID_OPERATION);
    buffer.unmap();
    return GL_TRUE;
}

void get_buffer_parameter(Context& context, GLenum target, GLenum pname, Reply reply) {
    const Buffer& buffer = bound(context, target);
    switch (pname) {
        case GL_BUFFER_SIZE:
            return reply.put(buffer.bytes().size());
        case GL_BUFFER_USAGE:
            return reply.put(buffer.usage());
        case GL_BUFFER_ACCESS:
            return reply.put(buffer.access());
        case GL_BUFFER_MAPPED:
            return reply.put(buffer.is_mapped());
        default:
            fail(GL_INVALID_ENUM);
    }
}

void get_buffer_pointer(Context& context, GLenum target, GLenum pname, void** pointer) {
    one_of(pname, {GL_BUFFER_MAP_POINTER});
    *pointer = bound(context, target).mapping().data();
}

}  // namespace ochre::driver::api
