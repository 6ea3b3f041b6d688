// Packs the enabled vertex arrays into packets.
#include <bit>
#include <cstring>
#include <functional>
#include <limits>

#include "driver/api/commands.hpp"

namespace ochre::driver::api {
namespace {

/// In the order of hw::Attribute.
constexpr std::array<std::string_view, hw::kAttributeSlots> kArrayWords{"vertex",
                                                                        "normal",
                                                                        "color",
                                                                        "secondary color",
                                                                        "index",
                                                                        "edge flag",
                                                                        "texture coordinate",
                                                                        "texture coordinate",
                                                                        "texture coordinate",
                                                                        "texture coordinate",
                                                                        "fog coordinate"};

class ArrayReader {
public:
    ArrayReader() = default;
    ArrayReader(hw::Attribute slot, const VertexArray& array, bool buffer_required)
        : buffer_(array.buffer.get()), doubles_(array.type == GL_DOUBLE) {
        // GL_BYTE to GL_FLOAT are in the order of hw::ComponentType.
        const auto type = doubles_ ? hw::ComponentType::kFloat32 : static_cast<hw::ComponentType>(array.type - GL_BYTE);
        layout = {slot, type, array.size - 1U};
        words = hw::attribute_words(type, array.size);
        bytes_ = array.size << hw::bytes_log2(type);
        stride_ = array.stride != 0 ? array.stride : bytes_ << doubles_;
        if (buffer_ != nullptr) {
            locate_in_buffer(reinterpret_cast<std::uintptr_t>(array.pointer));
        } else if (!buffer_required) {
            require(array.pointer != nullptr, GL_INVALID_OPERATION);
            data_ = static_cast<const std::uint8_t*>(array.pointer);
            elements_ = kUnbounded;
        }
    }

    bool is_bounded() const { return elements_ != kUnbounded; }

    void check_holds(std::int64_t element) const {
        if (element < elements_) return;
        throw BeyondBuffer{buffer_, kArrayWords[static_cast<std::size_t>(layout.slot)], element, elements_};
    }

    /// Returns the word after the element.
    std::uint32_t* read(std::ptrdiff_t element, std::uint32_t* out) const {
        const std::uint8_t* source = data_ + element * stride_;
        if (doubles_) {
            for (std::uint32_t i = 0; i < words; ++i) {
                double value = 0;
                std::memcpy(&value, source + 8 * i, 8);
                out[i] = std::bit_cast<std::uint32_t>(static_cast<float>(value));
            }
        } else if (bytes_ == 12) {
            std::memcpy(out, source, 12);
        } else {
            out[words - 1] = 0;
            std::memcpy(out, source, bytes_);
        }
        return out + words;
    }

    hw::VertexLayout layout;
    std::uint32_t words = 0;

private:
    static constexpr std::int64_t kUnbounded = std::numeric_limits<std::int64_t>::max();

    void locate_in_buffer(std::size_t offset) {
        const std::size_t size = buffer_->bytes.size();
        const std::size_t element_bytes = bytes_ << doubles_;
        if (offset > size || size - offset < element_bytes) return;
        data_ = buffer_->bytes.data() + offset;
        elements_ = static_cast<std::int64_t>(size - offset - element_bytes) / stride_ + 1;
    }

    const Buffer* buffer_ = nullptr;
    const std::uint8_t* data_ = nullptr;
    std::int64_t elements_ = 0;
    std::ptrdiff_t stride_ = 0;
    std::uint32_t bytes_ = 0;
    bool doubles_ = false;
};

/// The enabled arrays, with the position last.
class EnabledArrays {
public:
    explicit EnabledArrays(const Context& context) {
        for (std::uint32_t slot = hw::kAttributeSlots; slot-- != 0;) {
            const VertexArray& array = context.client.arrays.slots[slot];
            if (!array.enabled) continue;
            readers_[count_++] = ArrayReader(static_cast<hw::Attribute>(slot), array, context.array_buffers_required);
        }
    }

    bool any_bounded() const { return std::any_of(begin(), end(), std::mem_fn(&ArrayReader::is_bounded)); }

    /// Throws BeyondBuffer, for the position first.
    void check_hold(std::int64_t element) const {
        for (std::uint32_t i = count_; i-- != 0;) readers_[i].check_holds(element);
    }

    const ArrayReader* begin() const { return readers_.data(); }
    const ArrayReader* end() const { return readers_.data() + count_; }
    std::uint32_t size() const { return count_; }

private:
    std::array<ArrayReader, hw::kAttributeSlots> readers_;
    std::uint32_t count_ = 0;
};

// The two ways in which a draw of `count` vertices names its elements.

struct Consecutive {
    std::ptrdiff_t operator()(std::uint32_t i) const { return first + i; }
    std::ptrdiff_t highest(std::uint32_t count) const { return first + count - 1; }

    std::ptrdiff_t first;
};

template <class Index>
struct Indexed {
    std::ptrdiff_t operator()(std::uint32_t i) const {
        Index index;
        std::memcpy(&index, static_cast<const std::byte*>(indices) + i * sizeof(Index), sizeof(Index));
        return index;
    }
    std::ptrdiff_t highest(std::uint32_t count) const {
        std::ptrdiff_t found = 0;
        for (std::uint32_t i = 0; i < count; ++i) found = std::max(found, (*this)(i));
        return found;
    }

    const void* indices;
};

template <class Elements>
void send_vertices(Context& context, hw::Topology topology, std::uint32_t count, const EnabledArrays& arrays,
                   Elements element) {
    std::array<std::uint32_t, Ring::kMaxPacketWords> packet;
    // The layout is not shadowed, as lists change it behind the driver's back. Writing it drains nothing but cmdproc.
    std::uint32_t* out = packet.data();
    std::uint32_t vertex_words = 0;
    *out++ = hw::packet::SetRegisters{hw::reg::kVertexLayout}.header(arrays.size());
    for (const ArrayReader& array : arrays) {
        *out++ = array.layout.pack();
        vertex_words += array.words;
    }
    // GL leaves the current values undefined after the draw, but programs count on their being kept.
    *out++ = hw::packet::Begin{.topology = topology, .keep_current = true}.header();
    context.send({packet.data(), out});

    for (std::uint32_t done = 0; done < count;) {
        const std::uint32_t batch = std::min(count - done, hw::kMaxPayloadWords / vertex_words);
        out = packet.data();
        *out++ = hw::packet::Vertices{arrays.size()}.header(batch * vertex_words);
        for (const std::uint32_t batch_end = done + batch; done < batch_end; ++done) {
            const std::ptrdiff_t index = element(done);
            for (const ArrayReader& array : arrays) out = array.read(index, out);
        }
        context.send({packet.data(), out});
    }
    context.send(std::array{hw::packet::End{}.header()});
}

template <class Elements>
void draw(Context& context, GLenum mode, GLsizei count, Elements element) {
    const auto topology = static_cast<hw::Topology>(place_from(mode, GL_POINTS, GL_POLYGON + 1));
    require(count >= 0, GL_INVALID_VALUE);
    require(!context.executes() || !context.inside_primitive(), GL_INVALID_OPERATION);
    const bool draws = count != 0 && context.client.arrays[hw::Attribute::kPosition].enabled;
    if (!draws && !context.compiling) return;
    const EnabledArrays arrays(context);
    if (draws && arrays.any_bounded()) arrays.check_hold(element.highest(count));
    if (context.executes()) context.prepare_draw();
    if (context.compiling) context.compiling->begin_arrays();
    if (draws) {
        send_vertices(context, topology, count, arrays, element);
    } else {
        // Even with nothing to draw, the list must raise the error if it is called between glBegin and glEnd.
        context.send(std::array{hw::packet::Nop{}.header(0)});
    }
    if (context.compiling) context.compiling->end_arrays();
}

}  // namespace

void array_element(Context& context, GLint i) {
    require(i >= 0, GL_INVALID_VALUE);
    const EnabledArrays arrays(context);
    arrays.check_hold(i);
    context.live_changed = true;
    for (const ArrayReader& array : arrays) {
        const auto& [slot, type, last_component] = array.layout;
        std::array<std::uint32_t, 5> packet{hw::packet::SetAttribute{slot, type, last_component}.header(array.words)};
        context.send({packet.data(), array.read(i, &packet[1])});
    }
}

void draw_arrays(Context& context, GLenum mode, GLint first, GLsizei count) {
    require(first >= 0, GL_INVALID_VALUE);
    draw(context, mode, count, Consecutive{first});
}

void draw_elements(Context& context, GLenum mode, GLsizei count, GLenum type, const void* indices) {
    one_of(type, {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT});
    require(indices != nullptr || count <= 0, GL_INVALID_OPERATION);
    if (type == GL_UNSIGNED_BYTE) return draw(context, mode, count, Indexed<GLubyte>{indices});
    if (type == GL_UNSIGNED_SHORT) return draw(context, mode, count, Indexed<GLushort>{indices});
    draw(context, mode, count, Indexed<GLuint>{indices});
}

void draw_range_elements(Context& context, GLenum mode, GLuint start, GLuint end, GLsizei count, GLenum type,
                         const void* indices) {
    require(start <= end, GL_INVALID_VALUE);
    draw_elements(context, mode, count, type, indices);
}

}  // namespace ochre::driver::api
