#include "driver/api/array_packets.hpp"

#include <algorithm>
#include <new>
#include <vector>

namespace ochre::driver {
namespace {

/// What a `draw` from host memory costs beyond its data, in words on the bus: its packet, the unused parts of its first
/// and last lines, and some of its wait for the indices.
constexpr std::uint64_t kFetchOverheadWords = 48;

/// GL leaves the current values undefined after the draw, but programs count on their being kept.
std::uint32_t begin_header(hw::Topology topology) {
    return hw::packet::Begin{.topology = topology, .keep_current = true}.header();
}

void send_draw(Context& context, hw::Topology topology, const hw::DrawCommand& command) {
    hw::DrawCommand::Words words;
    context.prepare_draw();
    context.device.ring.put(begin_header(topology));
    context.device.ring.write(command.pack(words));
    context.device.ring.put(hw::packet::End{}.header());
}

hw::DrawArray describe(const ArrayReader& array, std::uint32_t stride, Buffer::Place place) {
    return {{stride, array.layout.slot, array.layout.type, array.layout.last_component, place.in_host}, place.address};
}

bool can_fetch(const ArrayReader& array) {
    return array.in_buffer_object() && !array.doubles && array.stride <= hw::kMaxArrayStride;
}

/// The elements that a draw uses, numbered afresh in the order of their first use. The chip then reads each line of
/// their copy about once, however the arrays were ordered.
struct UsedElements {
    explicit UsedElements(const Elements& elements) : indices(elements.count) {
        constexpr std::uint32_t kFree = ~0U;
        constexpr std::uint32_t kGoldenRatio = 0x9E3779B1;
        const int table_bits = std::bit_width(elements.count) + 1;
        std::vector<std::uint32_t> table(std::size_t{1} << table_bits, kFree);
        originals.reserve(elements.count);
        for (std::uint32_t i = 0; i < elements.count; ++i) {
            const auto element = static_cast<std::uint32_t>(elements[i]);
            std::size_t place = element * kGoldenRatio >> (32 - table_bits);
            while (table[place] != kFree && originals[table[place]] != element) place = (place + 1) % table.size();
            if (table[place] == kFree) {
                table[place] = originals.size();
                originals.push_back(element);
            }
            indices[i] = table[place];
        }
    }

    hw::IndexType index_type() const {
        return originals.size() <= 0x100     ? hw::IndexType::kUint8
               : originals.size() <= 0x10000 ? hw::IndexType::kUint16
                                             : hw::IndexType::kUint32;
    }

    std::vector<std::uint32_t> originals;
    std::vector<std::uint32_t> indices;  ///< Into those.
};

}  // namespace

bool fetch_from_buffers(Context& context, const ArrayDraw& draw) {
    const EnabledArrays& arrays = draw.arrays;
    const Elements& elements = draw.elements;
    const std::int64_t last_index = elements.indexed() ? arrays.last_element() : elements.count - 1;
    if (!std::ranges::all_of(arrays, can_fetch) ||
        std::max<std::int64_t>(elements.count, last_index) > hw::kMaxDrawVertices) {
        return false;
    }
    hw::DrawCommand command{{arrays.size(), elements.type}, elements.count, static_cast<std::uint32_t>(last_index)};
    Allocation copied_indices;
    if (elements.indexed()) {
        const std::uint32_t index_bytes = hw::index_bytes(elements.type);
        if (elements.buffer != nullptr && elements.offset % index_bytes == 0) {
            const Buffer::Place place = elements.buffer->make_resident();
            command.indices = place.address + elements.offset;
            command.fields.indices_in_host = place.in_host;
        } else {
            copied_indices = context.device.shared_heap.allocate(elements.count * index_bytes);
            std::memcpy(context.device.host(copied_indices), elements.indices, elements.count * index_bytes);
            command.indices = copied_indices.address();
            command.fields.indices_in_host = true;
        }
    }
    std::ranges::transform(arrays, command.array.begin(), [first = elements.first](const ArrayReader& array) {
        Buffer::Place place = array.buffer->make_resident();
        place.address += array.offset + first * array.stride;
        return describe(array, array.stride, place);
    });
    send_draw(context, draw.topology, command);
    for (const ArrayReader& array : arrays) array.buffer->note_use();
    if (elements.buffer != nullptr) elements.buffer->note_use();
    return true;
}

bool fetch_from_copy(Context& context, const ArrayDraw& draw) {
    const EnabledArrays& arrays = draw.arrays;
    const Elements& elements = draw.elements;
    const std::uint64_t inline_words = std::uint64_t{elements.count} * arrays.vertex_words();
    if (!elements.indexed() || inline_words <= kFetchOverheadWords || elements.count > hw::kMaxDrawVertices) {
        return false;
    }
    const UsedElements used(elements);
    const auto vertices = static_cast<std::uint32_t>(used.originals.size());
    const std::uint32_t stride = 4 * arrays.vertex_words();
    const std::uint32_t index_bytes = hw::index_bytes(used.index_type());
    const std::uint64_t bytes = std::uint64_t{vertices} * stride + elements.count * index_bytes;
    if (bytes / 4 + kFetchOverheadWords >= inline_words) return false;
    Allocation copy;
    try {
        copy = context.device.shared_heap.allocate(bytes);
    } catch (const std::bad_alloc&) {
        return false;
    }
    std::uint32_t* out = context.device.host(copy);
    for (const std::uint32_t element : used.originals) out = arrays.read(element, out);
    auto* index_out = reinterpret_cast<std::uint8_t*>(out);
    for (const std::uint32_t index : used.indices) {
        for (std::uint32_t i = 0; i < index_bytes; ++i) *index_out++ = index >> 8 * i;
    }

    hw::DrawCommand command{
        {arrays.size(), used.index_type(), true}, elements.count, vertices - 1, copy.address() + vertices * stride};
    std::uint32_t address = copy.address();
    std::ranges::transform(arrays, command.array.begin(), [&](const ArrayReader& array) {
        return describe(array, stride, {std::exchange(address, address + 4 * array.words), true});
    });
    send_draw(context, draw.topology, command);
    return true;
}

void send_inline(Context& context, const ArrayDraw& draw) {
    const EnabledArrays& arrays = draw.arrays;
    const Elements& elements = draw.elements;
    std::array<std::uint32_t, Ring::kMaxPacketWords> packet;
    // The layout is not shadowed, as lists change it behind the driver's back. Writing it drains nothing but cmdproc.
    std::uint32_t* out = packet.data();
    *out++ = hw::packet::SetRegisters{hw::reg::kVertexLayout}.header(arrays.size());
    for (const ArrayReader& array : arrays) *out++ = array.layout.pack();
    *out++ = begin_header(draw.topology);
    context.send({packet.data(), out});

    for (std::uint32_t done = 0; done < elements.count;) {
        const std::uint32_t batch = std::min(elements.count - done, hw::kMaxPayloadWords / arrays.vertex_words());
        out = packet.data();
        *out++ = hw::packet::Vertices{arrays.size()}.header(batch * arrays.vertex_words());
        for (const std::uint32_t end = done + batch; done < end; ++done) out = arrays.read(elements[done], out);
        context.send({packet.data(), out});
    }
    context.send(std::array{hw::packet::End{}.header()});
}

}  // namespace ochre::driver
