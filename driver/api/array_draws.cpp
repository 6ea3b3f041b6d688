// The commands that draw from vertex arrays.
//
// GL leaves undefined what lies outside a buffer object. Here an index beyond the arrays counts as their last element,
// consecutive elements stop there, and indices stop at the end of their own buffer.
#include <algorithm>

#include "driver/api/array_packets.hpp"
#include "driver/api/commands.hpp"

namespace ochre::driver::api {
namespace {

hw::Topology topology_of(GLenum mode) { return static_cast<hw::Topology>(place_from(mode, GL_POINTS, GL_POLYGON + 1)); }

/// GL_UNSIGNED_BYTE, SHORT and INT are two apart.
hw::IndexType index_type_of(GLenum type) {
    one_of(type, {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT});
    return static_cast<hw::IndexType>(1 + (type - GL_UNSIGNED_BYTE) / 2);
}

std::uint32_t not_negative(GLsizei count) {
    require(count >= 0, GL_INVALID_VALUE);
    return count;
}

Elements consecutive(GLint first, GLsizei count) { return {not_negative(count), not_negative(first)}; }

Elements indexed(const Context& context, GLsizei count, hw::IndexType type, const void* indices) {
    Elements elements{.count = not_negative(count), .type = type, .buffer = context.client.arrays.element_buffer.get()};
    if (elements.buffer == nullptr) {
        require(indices != nullptr || count == 0, GL_INVALID_OPERATION);
        elements.indices = static_cast<const std::uint8_t*>(indices);
        return elements;
    }
    require(!elements.buffer->is_mapped(), GL_INVALID_OPERATION);
    const std::span<const std::uint8_t> bytes = elements.buffer->bytes();
    elements.offset = std::min<std::size_t>(reinterpret_cast<std::uintptr_t>(indices), bytes.size());
    elements.indices = bytes.data() + elements.offset;
    elements.count = std::min<std::size_t>(elements.count, (bytes.size() - elements.offset) / hw::index_bytes(type));
    return elements;
}

using AttributePacket = std::array<std::uint32_t, 5>;

/// Makes the `set_attribute` for one element of an array.
std::span<const std::uint32_t> pack_element(const ArrayReader& array, std::int64_t element, AttributePacket& packet) {
    const auto& [slot, type, last_component] = array.layout;
    packet[0] = hw::packet::SetAttribute{slot, type, last_component}.header(array.words);
    return {packet.data(), array.read(element, &packet[1])};
}

/// GL leaves the current values undefined after an array draw, and programs come to depend on Mesa's. Those are the
/// last vertex's if the draw was executed while it was compiled, and otherwise unchanged.
void make_current(Context& context, const EnabledArrays& arrays, std::int64_t element) {
    context.live_changed = true;
    AttributePacket packet;
    for (const ArrayReader& array : arrays) {
        if (array.layout.slot == hw::Attribute::kPosition) continue;
        context.device.ring.write(pack_element(array, std::min(element, arrays.last_element()), packet));
    }
}

void draw(Context& context, hw::Topology topology, Elements elements) {
    require(!context.executes() || !context.inside_primitive(), GL_INVALID_OPERATION);
    if (!context.client.arrays[hw::Attribute::kPosition].enabled) elements.count = 0;
    if (elements.count == 0 && !context.compiling) return;
    const EnabledArrays arrays(context);
    if (arrays.last_element() < elements.first) {
        elements.count = 0;
    } else if (!elements.indexed() && elements.highest() > arrays.last_element()) {
        elements.count = arrays.last_element() - elements.first + 1;
    }
    if (elements.count != 0) arrays.check_hold(elements);

    const ArrayDraw work{topology, arrays, elements};
    if (!context.compiling &&
        (elements.count == 0 || fetch_from_buffers(context, work) || fetch_from_copy(context, work))) {
        return;
    }
    if (context.executes()) context.prepare_draw();
    if (context.compiling) context.compiling->begin_arrays();
    if (elements.count != 0) {
        send_inline(context, work);
        if (context.compiling && context.executes()) make_current(context, arrays, elements[elements.count - 1]);
    } else {
        // Even with nothing to draw, the list must raise the error if it is called between glBegin and glEnd.
        context.send(std::array{hw::packet::Nop{}.header(0)});
    }
    if (context.compiling) context.compiling->end_arrays();
}

/// An error in any of the draws leaves all undone.
template <class ElementsOf>
void draw_each(Context& context, hw::Topology topology, GLsizei draws, ElementsOf elements_of) {
    if (not_negative(draws) == 0) return draw(context, topology, {});
    for (GLsizei i = 0; i < draws; ++i) elements_of(i);
    for (GLsizei i = 0; i < draws; ++i) draw(context, topology, elements_of(i));
}

}  // namespace

void array_element(Context& context, GLint i) {
    const Elements element = consecutive(i, 1);
    const EnabledArrays arrays(context);
    if (arrays.last_element() < 0) return;
    arrays.check_hold(element);
    context.live_changed = true;
    AttributePacket packet;
    for (const ArrayReader& array : arrays) {
        context.send(pack_element(array, std::min(element.first, arrays.last_element()), packet));
    }
}

void draw_arrays(Context& context, GLenum mode, GLint first, GLsizei count) {
    const hw::Topology topology = topology_of(mode);
    draw(context, topology, consecutive(first, count));
}

void draw_elements(Context& context, GLenum mode, GLsizei count, GLenum type, const void* indices) {
    const hw::Topology topology = topology_of(mode);
    draw(context, topology, indexed(context, count, index_type_of(type), indices));
}

/// Programs get the range wrong often enough that it is not used.
void draw_range_elements(Context& context, GLenum mode, GLuint start, GLuint end, GLsizei count, GLenum type,
                         const void* indices) {
    require(start <= end, GL_INVALID_VALUE);
    draw_elements(context, mode, count, type, indices);
}

void multi_draw_arrays(Context& context, GLenum mode, const GLint* firsts, const GLsizei* counts, GLsizei draws) {
    draw_each(context, topology_of(mode), draws, [&](GLsizei i) { return consecutive(firsts[i], counts[i]); });
}

void multi_draw_elements(Context& context, GLenum mode, const GLsizei* counts, GLenum type, const void* const* indices,
                         GLsizei draws) {
    const hw::IndexType index_type = index_type_of(type);
    draw_each(context, topology_of(mode), draws,
              [&](GLsizei i) { return indexed(context, counts[i], index_type, indices[i]); });
}

}  // namespace ochre::driver::api
