#include "replay/client_calls.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "driver/gl.hpp"
#include "replay/window_system.hpp"

namespace ochre::replay::client {
namespace {

using Slot = ClientArrays::Slot;

constexpr std::array<GLenum, Slot::kTexCoord0 + 1> kArrayNames{
    GL_VERTEX_ARRAY, GL_NORMAL_ARRAY,    GL_COLOR_ARRAY,        GL_SECONDARY_COLOR_ARRAY_EXT,
    GL_INDEX_ARRAY,  GL_EDGE_FLAG_ARRAY, GL_TEXTURE_COORD_ARRAY};
constexpr std::array<std::string_view, Slot::kTexCoord0 + 2> kArrayWords{
    "vertex", "normal", "color", "secondary color", "index", "edge flag", "texture coordinate", "texture coordinate"};

ClientState& state(const Arguments& a) { return a.windows().client_state(); }

/// Makes the call, and tells whether the driver took it. Going by the driver's errors, and not by a second copy of
/// its rules, keeps the record here equal to the driver's state.
template <typename GlCall>
bool accepted(const Arguments& a, GlCall call) {
    const std::uint64_t before = a.windows().gl_error_count();
    call();
    return a.windows().gl_error_count() == before;
}

ClientArray& array_in(const Arguments& a, std::size_t slot) {
    ClientArrays& arrays = state(a).arrays;
    return arrays.slots.at(slot == Slot::kTexCoord0 ? slot + arrays.texture_unit : slot);
}

void set_pixel_store(Arguments& a, GLint value) {
    const auto name = a.get<GLenum>(0);
    if (!accepted(a, [&] { gl::PixelStorei(name, value); })) return;
    const bool pack = name >= GL_PACK_SWAP_BYTES;
    PixelStore& store = pack ? state(a).stores.pack : state(a).stores.unpack;
    if (name == GL_PACK_ROW_LENGTH || name == GL_UNPACK_ROW_LENGTH) store.row_length = value;
    if (name == GL_PACK_SKIP_ROWS || name == GL_UNPACK_SKIP_ROWS) store.skip_rows = value;
    if (name == GL_PACK_SKIP_PIXELS || name == GL_UNPACK_SKIP_PIXELS) store.skip_pixels = value;
    if (name == GL_PACK_ALIGNMENT || name == GL_UNPACK_ALIGNMENT) store.alignment = value;
}

void set_enabled(Arguments& a, void (*function)(GLenum), bool enabled) {
    const auto name = a.get<GLenum>(0);
    if (!accepted(a, [&] { function(name); })) return;
    const auto* found = std::ranges::find(kArrayNames, name);
    if (found != kArrayNames.end()) array_in(a, found - kArrayNames.begin()).enabled = enabled;
}

/// A copy of the argument that can outlive the call, or null if it has no data.
std::shared_ptr<Blob> keep(Arguments& a, int index, GLenum type) {
    if (!a.call().arguments[index].has_data()) return nullptr;
    std::shared_ptr<Blob> blob = std::move(state(a).spare);
    if (blob.use_count() != 1) blob = std::make_shared<Blob>();
    const auto bytes = a.data(index, type);
    blob->assign(bytes.begin(), bytes.end());
    return blob;
}

/// Every pointer call ends with its stride and its pointer.
template <typename GlCall>
void set_pointer(Arguments& a, Slot slot, GLint size, GLenum type, GlCall call) {
    const int last = a.call().function->arity - 1;
    const auto stride = a.get<GLsizei>(last - 1);
    std::shared_ptr<Blob> blob = keep(a, last, type);
    if (!accepted(a, [&] { call(stride, blob ? blob->data() : nullptr); })) return;
    ClientArray& array = array_in(a, slot);
    array.element_bytes = std::uint64_t{type_bytes(type)} * size;
    array.stride = stride == 0 ? array.element_bytes : stride;
    state(a).spare = std::exchange(array.data, std::move(blob));
}

void set_sized_pointer(Arguments& a, Slot slot, void (*function)(GLint, GLenum, GLsizei, const void*)) {
    const auto size = a.get<GLint>(0);
    const auto type = a.get<GLenum>(1);
    set_pointer(a, slot, size, type, [&](GLsizei stride, const void* data) { function(size, type, stride, data); });
}

void set_typed_pointer(Arguments& a, Slot slot, GLint size, void (*function)(GLenum, GLsizei, const void*)) {
    const auto type = a.get<GLenum>(0);
    set_pointer(a, slot, size, type, [&](GLsizei stride, const void* data) { function(type, stride, data); });
}

void check_arrays(const Arguments& a, std::int64_t first, std::int64_t last) {
    const auto& slots = state(a).arrays.slots;
    for (std::size_t slot = 0; slot < slots.size(); ++slot) {
        const ClientArray& array = slots[slot];
        if (!array.enabled) continue;
        if (!array.data) throw WithoutData{};
        const std::uint64_t size = array.data->size();
        const std::uint64_t held = size < array.element_bytes ? 0 : (size - array.element_bytes) / array.stride + 1;
        if (first < 0 || std::cmp_greater_equal(last, held)) {
            throw Refusal(fmt::format("{} reads element {} of the {} array, which has {}", a.call().name,
                                      first < 0 ? first : last, kArrayWords[slot], held));
        }
    }
}

struct Indices {
    const void* data = nullptr;
    GLuint lowest = 0;
    GLuint highest = 0;
};

template <typename T>
Indices span_of(const void* data, GLsizei count) {
    const auto [lowest, highest] = std::ranges::minmax(std::span(static_cast<const T*>(data), count));
    return {data, lowest, highest};
}

/// Both indexed draws end with count, type and indices.
Indices checked_indices(Arguments& a) {
    const int last = a.call().function->arity - 1;
    const auto count = a.get<GLsizei>(last - 2);
    const auto type = a.get<GLenum>(last - 1);
    if (count <= 0 || (type != GL_UNSIGNED_BYTE && type != GL_UNSIGNED_SHORT && type != GL_UNSIGNED_INT)) return {};
    const void* data = a.data(last, type, std::uint64_t{type_bytes(type)} * count);
    const Indices indices = type == GL_UNSIGNED_BYTE    ? span_of<GLubyte>(data, count)
                            : type == GL_UNSIGNED_SHORT ? span_of<GLushort>(data, count)
                                                        : span_of<GLuint>(data, count);
    check_arrays(a, indices.lowest, indices.highest);
    return indices;
}

}  // namespace

void PixelStoref(Arguments& a) {
    const auto name = a.get<GLenum>(0);
    const auto value = a.get<GLfloat>(1);
    const bool is_flag = name == GL_PACK_SWAP_BYTES || name == GL_UNPACK_SWAP_BYTES || name == GL_PACK_LSB_FIRST ||
                         name == GL_UNPACK_LSB_FIRST;
    set_pixel_store(a, is_flag ? GLint{value != 0} : static_cast<GLint>(Value::truncate(std::round(value))));
}

void PixelStorei(Arguments& a) { set_pixel_store(a, a.get<GLint>(1)); }

void PushClientAttrib(Arguments& a) {
    const auto mask = a.get<GLbitfield>(0);
    ClientState& client = state(a);
    if (accepted(a, [&] { gl::PushClientAttrib(mask); })) client.stack.push_back({mask, client.arrays, client.stores});
}

void PopClientAttrib(Arguments& a) {
    ClientState& client = state(a);
    if (!accepted(a, gl::PopClientAttrib) || client.stack.empty()) return;
    ClientState::Pushed& top = client.stack.back();
    if ((top.mask & GL_CLIENT_VERTEX_ARRAY_BIT) != 0) client.arrays = std::move(top.arrays);
    if ((top.mask & GL_CLIENT_PIXEL_STORE_BIT) != 0) client.stores = top.stores;
    client.stack.pop_back();
}

void ClientActiveTextureARB(Arguments& a) {
    const auto unit = a.get<GLenum>(0);
    if (accepted(a, [&] { gl::ClientActiveTextureARB(unit); })) state(a).arrays.texture_unit = unit - GL_TEXTURE0_ARB;
}

void EnableClientState(Arguments& a) { set_enabled(a, gl::EnableClientState, true); }
void DisableClientState(Arguments& a) { set_enabled(a, gl::DisableClientState, false); }

void VertexPointer(Arguments& a) { set_sized_pointer(a, Slot::kVertex, gl::VertexPointer); }
void NormalPointer(Arguments& a) { set_typed_pointer(a, Slot::kNormal, 3, gl::NormalPointer); }
void ColorPointer(Arguments& a) { set_sized_pointer(a, Slot::kColor, gl::ColorPointer); }
void SecondaryColorPointerEXT(Arguments& a) {
    set_sized_pointer(a, Slot::kSecondaryColor, gl::SecondaryColorPointerEXT);
}
void IndexPointer(Arguments& a) { set_typed_pointer(a, Slot::kIndex, 1, gl::IndexPointer); }
void EdgeFlagPointer(Arguments& a) { set_pointer(a, Slot::kEdgeFlag, 1, GL_UNSIGNED_BYTE, gl::EdgeFlagPointer); }
void TexCoordPointer(Arguments& a) { set_sized_pointer(a, Slot::kTexCoord0, gl::TexCoordPointer); }

void InterleavedArrays(Arguments& a) {
    // Bytes of each part of a record, for the formats from GL_V2F to GL_T4F_C4F_N3F_V4F.
    struct Layout {
        std::uint8_t texture, color, normal, vertex;
    };
    constexpr std::array<Layout, 14> kLayouts{{{0, 0, 0, 8},
                                               {0, 0, 0, 12},
                                               {0, 4, 0, 8},
                                               {0, 4, 0, 12},
                                               {0, 12, 0, 12},
                                               {0, 0, 12, 12},
                                               {0, 16, 12, 12},
                                               {8, 0, 0, 12},
                                               {16, 0, 0, 16},
                                               {8, 4, 0, 12},
                                               {8, 12, 0, 12},
                                               {8, 0, 12, 12},
                                               {8, 16, 12, 12},
                                               {16, 16, 12, 16}}};
    const auto format = a.get<GLenum>(0);
    const auto stride = a.get<GLsizei>(1);
    const std::shared_ptr<Blob> blob = keep(a, 2, GL_FLOAT);
    if (!accepted(a, [&] { gl::InterleavedArrays(format, stride, blob ? blob->data() : nullptr); })) return;

    const Layout layout = kLayouts.at(format - GL_V2F);
    if (layout.color == 4 && a.call().arguments[2].kind == Value::Kind::kNumbers) {
        a.refuse(2, "cannot mix bytes and floats; use glColorPointer for the colors");
    }
    const std::uint64_t record = layout.texture + layout.color + layout.normal + layout.vertex;
    for (const auto& [slot, bytes] : {std::pair<Slot, int>{Slot::kTexCoord0, layout.texture},
                                      {Slot::kColor, layout.color},
                                      {Slot::kNormal, layout.normal},
                                      {Slot::kVertex, layout.vertex},
                                      {Slot::kSecondaryColor, 0},
                                      {Slot::kIndex, 0},
                                      {Slot::kEdgeFlag, 0}}) {
        ClientArray& array = array_in(a, slot);
        array.enabled = false;
        if (bytes != 0) array = {true, blob, stride == 0 ? record : stride, record};
    }
}

void ArrayElement(Arguments& a) {
    const auto index = a.get<GLint>(0);
    check_arrays(a, index, index);
    gl::ArrayElement(index);
}

void DrawArrays(Arguments& a) {
    const auto first = a.get<GLint>(1);
    const auto count = a.get<GLsizei>(2);
    if (count > 0) check_arrays(a, first, std::int64_t{first} + count - 1);
    gl::DrawArrays(a.get<GLenum>(0), first, count);
}

void DrawElements(Arguments& a) {
    gl::DrawElements(a.get<GLenum>(0), a.get<GLsizei>(1), a.get<GLenum>(2), checked_indices(a).data);
}

void DrawRangeElementsEXT(Arguments& a) {
    const Indices indices = checked_indices(a);
    // The recorded arrays end at the highest index used, which may be short of the range that the program declared.
    const bool valid = a.get<GLuint>(1) <= a.get<GLuint>(2);
    gl::DrawRangeElementsEXT(a.get<GLenum>(0), valid ? indices.lowest : a.get<GLuint>(1),
                             valid ? indices.highest : a.get<GLuint>(2), a.get<GLsizei>(3), a.get<GLenum>(4),
                             indices.data);
}

}  // namespace ochre::replay::client
