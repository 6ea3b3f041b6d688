// The state of the vertex arrays.
#include <bit>

#include "driver/api/commands.hpp"

namespace ochre::driver::api {
namespace {

using enum hw::Attribute;

/// The enums of one array. One that it lacks is 0.
struct ArrayNames {
    hw::Attribute slot;
    GLenum array;
    GLenum size;
    GLenum type;
    GLenum stride;
    GLenum pointer;
    GLenum binding;
    GLenum count;
};

constexpr auto kArrays = std::to_array<ArrayNames>({
    {kPosition, GL_VERTEX_ARRAY, GL_VERTEX_ARRAY_SIZE, GL_VERTEX_ARRAY_TYPE, GL_VERTEX_ARRAY_STRIDE,
     GL_VERTEX_ARRAY_POINTER, GL_VERTEX_ARRAY_BUFFER_BINDING, GL_VERTEX_ARRAY_COUNT_EXT},
    {kNormal, GL_NORMAL_ARRAY, 0, GL_NORMAL_ARRAY_TYPE, GL_NORMAL_ARRAY_STRIDE, GL_NORMAL_ARRAY_POINTER,
     GL_NORMAL_ARRAY_BUFFER_BINDING, GL_NORMAL_ARRAY_COUNT_EXT},
    {kColor, GL_COLOR_ARRAY, GL_COLOR_ARRAY_SIZE, GL_COLOR_ARRAY_TYPE, GL_COLOR_ARRAY_STRIDE, GL_COLOR_ARRAY_POINTER,
     GL_COLOR_ARRAY_BUFFER_BINDING, GL_COLOR_ARRAY_COUNT_EXT},
    {kSecondaryColor, GL_SECONDARY_COLOR_ARRAY, GL_SECONDARY_COLOR_ARRAY_SIZE, GL_SECONDARY_COLOR_ARRAY_TYPE,
     GL_SECONDARY_COLOR_ARRAY_STRIDE, GL_SECONDARY_COLOR_ARRAY_POINTER, GL_SECONDARY_COLOR_ARRAY_BUFFER_BINDING, 0},
    {kIndex, GL_INDEX_ARRAY, 0, GL_INDEX_ARRAY_TYPE, GL_INDEX_ARRAY_STRIDE, GL_INDEX_ARRAY_POINTER,
     GL_INDEX_ARRAY_BUFFER_BINDING, GL_INDEX_ARRAY_COUNT_EXT},
    {kFogCoord, GL_FOG_COORD_ARRAY, 0, GL_FOG_COORD_ARRAY_TYPE, GL_FOG_COORD_ARRAY_STRIDE, GL_FOG_COORD_ARRAY_POINTER,
     GL_FOG_COORD_ARRAY_BUFFER_BINDING, 0},
    {kEdgeFlag, GL_EDGE_FLAG_ARRAY, 0, 0, GL_EDGE_FLAG_ARRAY_STRIDE, GL_EDGE_FLAG_ARRAY_POINTER,
     GL_EDGE_FLAG_ARRAY_BUFFER_BINDING, GL_EDGE_FLAG_ARRAY_COUNT_EXT},
    {kTexcoord0, GL_TEXTURE_COORD_ARRAY, GL_TEXTURE_COORD_ARRAY_SIZE, GL_TEXTURE_COORD_ARRAY_TYPE,
     GL_TEXTURE_COORD_ARRAY_STRIDE, GL_TEXTURE_COORD_ARRAY_POINTER, GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING,
     GL_TEXTURE_COORD_ARRAY_COUNT_EXT},
});

/// Components of each attribute, in memory order.
struct InterleavedFormat {
    GLint texcoords;
    GLint colors;
    bool byte_colors;
    GLint normals;
    GLint positions;
};

/// From GL_V2F on.
constexpr auto kInterleavedFormats = std::to_array<InterleavedFormat>({
    {0, 0, false, 0, 2},
    {0, 0, false, 0, 3},
    {0, 4, true, 0, 2},
    {0, 4, true, 0, 3},
    {0, 3, false, 0, 3},
    {0, 0, false, 3, 3},
    {0, 4, false, 3, 3},
    {2, 0, false, 0, 3},
    {4, 0, false, 0, 4},
    {2, 4, true, 0, 3},
    {2, 3, false, 0, 3},
    {2, 0, false, 3, 3},
    {2, 4, false, 3, 3},
    {4, 4, false, 3, 4},
});

/// `kTexcoord0` stands for the client's active unit.
VertexArray& array_in(Context& context, hw::Attribute slot) {
    auto& arrays = context.client.arrays;
    return arrays[slot == kTexcoord0 ? texcoord_slot(arrays.active_unit) : slot];
}

VertexArray* find_by(Context& context, GLenum ArrayNames::*role, GLenum name) {
    for (const ArrayNames& names : kArrays) {
        if (name != 0 && names.*role == name) return &array_in(context, names.slot);
    }
    return nullptr;
}

VertexArray& existing(VertexArray* array) {
    require(array != nullptr, GL_INVALID_ENUM);
    return *array;
}

void point(Context& context, hw::Attribute slot, GLint size, GLenum type, GLsizei stride, const void* pointer) {
    require(stride >= 0, GL_INVALID_VALUE);
    VertexArray& array = array_in(context, slot);
    array = {size, type, stride, pointer, array.enabled, context.client.arrays.bound_buffer};
}

/// EXT_vertex_array's commands also take a count of static elements, which is kept only to be asked for.
template <auto kPoint, class... Arguments>
void point_counted(Context& context, hw::Attribute slot, GLsizei count, Arguments... arguments) {
    require(count >= 0, GL_INVALID_VALUE);
    kPoint(context, arguments...);
    array_in(context, slot).count = count;
}

GLuint name_of(const std::shared_ptr<Buffer>& buffer) { return buffer ? buffer->name() : 0; }

GLenum coordinate_type(GLenum type) { return one_of(type, {GL_SHORT, GL_INT, GL_FLOAT, GL_DOUBLE}); }

GLenum color_type(GLenum type) {
    return is_one_of(type, {GL_BYTE, GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT}) ? type
                                                                                            : coordinate_type(type);
}

}  // namespace

void vertex_pointer(Context& context, GLint size, GLenum type, GLsizei stride, const void* pointer) {
    require(size >= 2 && size <= 4, GL_INVALID_VALUE);
    point(context, kPosition, size, coordinate_type(type), stride, pointer);
}

void normal_pointer(Context& context, GLenum type, GLsizei stride, const void* pointer) {
    point(context, kNormal, 3, type == GL_BYTE ? type : coordinate_type(type), stride, pointer);
}

void color_pointer(Context& context, GLint size, GLenum type, GLsizei stride, const void* pointer) {
    require(size == 3 || size == 4, GL_INVALID_VALUE);
    point(context, kColor, size, color_type(type), stride, pointer);
}

void secondary_color_pointer(Context& context, GLint size, GLenum type, GLsizei stride, const void* pointer) {
    require(size == 3, GL_INVALID_VALUE);
    point(context, kSecondaryColor, size, color_type(type), stride, pointer);
}

void index_pointer(Context& context, GLenum type, GLsizei stride, const void* pointer) {
    point(context, kIndex, 1, type == GL_UNSIGNED_BYTE ? type : coordinate_type(type), stride, pointer);
}

void fog_coord_pointer(Context& context, GLenum type, GLsizei stride, const void* pointer) {
    point(context, kFogCoord, 1, one_of(type, {GL_FLOAT, GL_DOUBLE}), stride, pointer);
}

void tex_coord_pointer(Context& context, GLint size, GLenum type, GLsizei stride, const void* pointer) {
    require(size >= 1 && size <= 4, GL_INVALID_VALUE);
    point(context, kTexcoord0, size, coordinate_type(type), stride, pointer);
}

void edge_flag_pointer(Context& context, GLsizei stride, const void* pointer) {
    point(context, kEdgeFlag, 1, GL_UNSIGNED_BYTE, stride, pointer);
}

void vertex_pointer_with_count(Context& context, GLint size, GLenum type, GLsizei stride, GLsizei count,
                               const void* pointer) {
    point_counted<vertex_pointer>(context, kPosition, count, size, type, stride, pointer);
}

void normal_pointer_with_count(Context& context, GLenum type, GLsizei stride, GLsizei count, const void* pointer) {
    point_counted<normal_pointer>(context, kNormal, count, type, stride, pointer);
}

void color_pointer_with_count(Context& context, GLint size, GLenum type, GLsizei stride, GLsizei count,
                              const void* pointer) {
    point_counted<color_pointer>(context, kColor, count, size, type, stride, pointer);
}

void index_pointer_with_count(Context& context, GLenum type, GLsizei stride, GLsizei count, const void* pointer) {
    point_counted<index_pointer>(context, kIndex, count, type, stride, pointer);
}

void tex_coord_pointer_with_count(Context& context, GLint size, GLenum type, GLsizei stride, GLsizei count,
                                  const void* pointer) {
    point_counted<tex_coord_pointer>(context, kTexcoord0, count, size, type, stride, pointer);
}

void edge_flag_pointer_with_count(Context& context, GLsizei stride, GLsizei count, const void* pointer) {
    point_counted<edge_flag_pointer>(context, kEdgeFlag, count, stride, pointer);
}

/// Each draw copies only the vertices that it uses, so a lock changes nothing but the answers to queries.
void lock_arrays(Context& context, GLint first, GLsizei count) {
    auto& arrays = context.client.arrays;
    require(first >= 0 && count > 0, GL_INVALID_VALUE);
    require(arrays.locked_count == 0, GL_INVALID_OPERATION);
    arrays.locked_first = first;
    arrays.locked_count = count;
}

void unlock_arrays(Context& context) {
    auto& arrays = context.client.arrays;
    require(arrays.locked_count != 0, GL_INVALID_OPERATION);
    arrays.locked_first = arrays.locked_count = 0;
}

void interleaved_arrays(Context& context, GLenum format, GLsizei stride, const void* pointer) {
    require(stride >= 0, GL_INVALID_VALUE);
    const InterleavedFormat& parts = kInterleavedFormats[place_from(format, GL_V2F, kInterleavedFormats.size())];
    if (stride == 0) {
        stride = 4 * (parts.texcoords + (parts.byte_colors ? 1 : parts.colors) + parts.normals + parts.positions);
    }
    // A null address stays null, so that a draw refuses every one of the arrays.
    const bool has_data = pointer != nullptr || context.client.arrays.bound_buffer;
    auto next = reinterpret_cast<std::uintptr_t>(pointer);
    const auto place = [&](hw::Attribute slot, GLint size, GLenum type) {
        array_in(context, slot).enabled = size != 0;
        if (size != 0) point(context, slot, size, type, stride, std::bit_cast<const void*>(next));
        if (has_data) next += type == GL_FLOAT ? 4 * size : size;
    };
    for (const hw::Attribute slot : {kEdgeFlag, kIndex, kSecondaryColor, kFogCoord})
        array_in(context, slot).enabled = false;
    place(kTexcoord0, parts.texcoords, GL_FLOAT);
    place(kColor, parts.colors, parts.byte_colors ? GL_UNSIGNED_BYTE : GL_FLOAT);
    place(kNormal, parts.normals, GL_FLOAT);
    place(kPosition, parts.positions, GL_FLOAT);
}

void client_active_texture(Context& context, GLenum texture) {
    context.client.arrays.active_unit = place_from(texture, GL_TEXTURE0, hw::kTextureUnits);
}

VertexArray& array_named(Context& context, GLenum name) { return existing(find_by(context, &ArrayNames::array, name)); }

void enable_client_state(Context& context, GLenum array) { array_named(context, array).enabled = true; }

void disable_client_state(Context& context, GLenum array) { array_named(context, array).enabled = false; }

void get_pointer(Context& context, GLenum pname, void** pointer) {
    if (pname == GL_FEEDBACK_BUFFER_POINTER) {
        *pointer = context.feedback.buffer.words;
    } else if (pname == GL_SELECTION_BUFFER_POINTER) {
        *pointer = context.selection.buffer.words;
    } else {
        *pointer = const_cast<void*>(existing(find_by(context, &ArrayNames::pointer, pname)).pointer);
    }
}

bool get_array_state(Context& context, GLenum pname, Reply& reply) {
    if (const VertexArray* sized = find_by(context, &ArrayNames::size, pname)) {
        reply.put(sized->size);
    } else if (const VertexArray* typed = find_by(context, &ArrayNames::type, pname)) {
        reply.put(typed->type);
    } else if (const VertexArray* strided = find_by(context, &ArrayNames::stride, pname)) {
        reply.put(strided->stride);
    } else if (const VertexArray* bound = find_by(context, &ArrayNames::binding, pname)) {
        reply.put(name_of(bound->buffer));
    } else if (const VertexArray* counted = find_by(context, &ArrayNames::count, pname)) {
        reply.put(counted->count);
    } else if (pname == GL_ARRAY_BUFFER_BINDING) {
        reply.put(name_of(context.client.arrays.bound_buffer));
    } else if (pname == GL_ELEMENT_ARRAY_BUFFER_BINDING) {
        reply.put(name_of(context.client.arrays.element_buffer));
    } else if (pname == GL_ARRAY_ELEMENT_LOCK_FIRST_EXT) {
        reply.put(context.client.arrays.locked_first);
    } else if (pname == GL_ARRAY_ELEMENT_LOCK_COUNT_EXT) {
        reply.put(context.client.arrays.locked_count);
    } else {
        return false;
    }
    return true;
}

}  // namespace ochre::driver::api
