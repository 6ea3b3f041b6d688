#include "driver/api/array_readers.hpp"

#include <algorithm>
#include <optional>

namespace ochre::driver {
namespace {

std::string_view name_of(hw::Attribute slot) {
    constexpr std::array kBeforeTexcoords{"vertex", "normal", "color", "secondary color", "index", "edge flag"};
    if (slot < hw::Attribute::kTexcoord0) return kBeforeTexcoords[static_cast<std::size_t>(slot)];
    return slot == hw::Attribute::kFogCoord ? "fog coordinate" : "texture coordinate";
}

}  // namespace

ArrayReader::ArrayReader(hw::Attribute slot, const VertexArray& array, bool buffer_required)
    : doubles(array.type == GL_DOUBLE), buffer(array.buffer.get()) {
    // GL_BYTE to GL_FLOAT are in the order of hw::ComponentType.
    const auto type = doubles ? hw::ComponentType::kFloat32 : static_cast<hw::ComponentType>(array.type - GL_BYTE);
    layout = {slot, type, array.size - 1U};
    words = hw::attribute_words(type, array.size);
    bytes = array.size << hw::bytes_log2(type);
    const std::size_t stored_bytes = bytes << doubles;
    stride = array.stride != 0 ? array.stride : static_cast<std::int64_t>(stored_bytes);
    require(!array.lost_buffer, GL_INVALID_OPERATION);
    if (buffer != nullptr) {
        require(!buffer->is_mapped(), GL_INVALID_OPERATION);
        offset = reinterpret_cast<std::uintptr_t>(array.pointer);
        const std::size_t size = buffer->bytes().size();
        if (offset > size || size - offset < stored_bytes) return;
        data = buffer->bytes().data() + offset;
        elements = static_cast<std::int64_t>(size - offset - stored_bytes) / stride + 1;
    } else if (!buffer_required) {
        require(array.pointer != nullptr, GL_INVALID_OPERATION);
        data = static_cast<const std::uint8_t*>(array.pointer);
        elements = kUnbounded;
    }
}

std::int64_t Elements::highest() const {
    if (!indexed()) return first + count - 1;
    std::int64_t found = 0;
    for (std::uint32_t i = 0; i < count; ++i) found = std::max(found, (*this)[i]);
    return found;
}

EnabledArrays::EnabledArrays(const Context& context) {
    for (std::uint32_t slot = hw::kAttributeSlots; slot-- != 0;) {
        const VertexArray& array = context.client.arrays.slots[slot];
        if (!array.enabled) continue;
        const ArrayReader& reader = readers_[count_++] =
            ArrayReader(static_cast<hw::Attribute>(slot), array, context.array_buffers_required);
        vertex_words_ += reader.words;
        if (reader.in_buffer_object()) last_element_ = std::min(last_element_, reader.elements - 1);
    }
}

void EnabledArrays::check_hold(const Elements& elements) const {
    std::optional<std::int64_t> highest;
    for (std::uint32_t i = count_; i-- != 0;) {
        const ArrayReader& array = readers_[i];
        if (array.elements == kUnbounded || array.in_buffer_object()) continue;
        if (!highest) highest = std::min(elements.highest(), last_element_);
        if (*highest >= array.elements) {
            throw BeyondBuffer{array.buffer, name_of(array.layout.slot), *highest, array.elements};
        }
    }
}

}  // namespace ochre::driver
