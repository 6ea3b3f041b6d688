// Where a draw's elements and indices lie, and how the host reads them.
#pragma once

#include <bit>
#include <cstring>
#include <limits>

#include "driver/state/context.hpp"
#include "spec/draw.hpp"

namespace ochre::driver {

/// The number of elements in an array that is known only by its address.
inline constexpr std::int64_t kUnbounded = std::numeric_limits<std::int64_t>::max();

struct ArrayReader {
    ArrayReader() = default;
    ArrayReader(hw::Attribute slot, const VertexArray& array, bool buffer_required);

    bool in_buffer_object() const { return buffer != nullptr && buffer->is_object(); }

    /// Writes the element as packets have it, and returns the word after it.
    std::uint32_t* read(std::int64_t element, std::uint32_t* out) const {
        const std::uint8_t* source = data + element * stride;
        if (doubles) {
            for (std::uint32_t i = 0; i < words; ++i) {
                double value = 0;
                std::memcpy(&value, source + 8 * i, 8);
                out[i] = std::bit_cast<std::uint32_t>(static_cast<float>(value));
            }
        } else if (bytes == 12) {
            std::memcpy(out, source, 12);
        } else {
            out[words - 1] = 0;
            std::memcpy(out, source, bytes);
        }
        return out + words;
    }

    hw::VertexLayout layout;
    std::uint32_t words = 0;
    std::uint32_t bytes = 0;  ///< Of an element, once doubles have become floats.
    bool doubles = false;
    Buffer* buffer = nullptr;
    std::size_t offset = 0;  ///< In the buffer.
    const std::uint8_t* data = nullptr;
    std::int64_t stride = 0;
    std::int64_t elements = 0;
};

/// Which element each vertex of a draw takes.
struct Elements {
    std::int64_t operator[](std::uint32_t vertex) const {
        switch (type) {
            case hw::IndexType::kNone:
                return first + vertex;
            case hw::IndexType::kUint8:
                return indices[vertex];
            case hw::IndexType::kUint16:
                return stored<std::uint16_t>(vertex);
            default:
                return stored<std::uint32_t>(vertex);
        }
    }

    template <class Index>
    Index stored(std::size_t vertex) const {
        Index index;
        std::memcpy(&index, indices + vertex * sizeof index, sizeof index);
        return index;
    }

    bool indexed() const { return type != hw::IndexType::kNone; }
    std::int64_t highest() const;

    std::uint32_t count = 0;
    std::int64_t first = 0;
    hw::IndexType type = hw::IndexType::kNone;
    const std::uint8_t* indices = nullptr;
    Buffer* buffer = nullptr;  ///< That holds the indices, if one does.
    std::size_t offset = 0;
};

/// The enabled arrays, with the position last.
class EnabledArrays {
public:
    explicit EnabledArrays(const Context& context);

    /// The highest element that every buffer object among them has, or -1. A higher one counts as this.
    std::int64_t last_element() const { return last_element_; }

    /// Throws BeyondBuffer if a recorded array is too short, for the position first.
    void check_hold(const Elements& elements) const;

    /// Writes the attributes of one vertex, and returns the word after them.
    std::uint32_t* read(std::int64_t element, std::uint32_t* out) const {
        element = std::min(element, last_element_);
        for (const ArrayReader& array : *this) out = array.read(element, out);
        return out;
    }

    const ArrayReader* begin() const { return readers_.data(); }
    const ArrayReader* end() const { return readers_.data() + count_; }
    std::uint32_t size() const { return count_; }
    std::uint32_t vertex_words() const { return vertex_words_; }

private:
    std::array<ArrayReader, hw::kAttributeSlots> readers_;
    std::uint32_t count_ = 0;
    std::uint32_t vertex_words_ = 0;
    std::int64_t last_element_ = kUnbounded;
};

}  // namespace ochre::driver
