// Buffer objects, and other vertex data of a known size, which a draw cannot read past.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "driver/device/device.hpp"
#include "driver/state/error.hpp"

namespace ochre::driver {

/// An array that is specified while a buffer is bound lies in it, at the offset that its pointer gives, and keeps it
/// alive.
///
/// Static data lives in device memory. The host keeps a copy, of which a draw first uploads what has changed; the
/// pipeline keeps that behind earlier draws. Other data lives in shared memory alone, where the host may write only
/// once the chip has read it.
class Buffer {
public:
    struct Place {
        std::uint32_t address;
        bool in_host;
    };

    Buffer(Device& device, GLuint name) : device_(&device), name_(name) {}

    /// No buffer object: a client array that a trace has recorded. The chip cannot reach it.
    explicit Buffer(std::vector<std::uint8_t> recorded) : copy_(std::move(recorded)), bytes_(copy_) {}

    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;

    bool is_object() const { return name_ != 0; }
    GLuint name() const { return name_; }
    GLenum usage() const { return usage_; }
    GLenum access() const { return access_; }
    std::span<const std::uint8_t> bytes() const { return bytes_; }

    /// Leaves the old store to the draws that use it, and so never waits for them. `data` may be null.
    /// Throws std::bad_alloc, and then has no store.
    void define(std::size_t size, const void* data, GLenum usage);
    void release();
    void write(std::size_t offset, std::span<const std::uint8_t> data);

    void map(GLenum access);
    void unmap() { mapped_ = false; }
    bool is_mapped() const { return mapped_; }

    /// Empty unless it is mapped.
    std::span<std::uint8_t> mapping() const { return mapped_ ? bytes_ : std::span<std::uint8_t>(); }

    /// Where the chip finds the data. It may draw with the ROP, so it comes before the state of the draw.
    Place make_resident();

    /// After the packets that read it.
    void note_use() { last_use_ = device_->ring.next_fence(); }

private:
    bool in_host() const { return copy_.empty(); }
    void move_to_new_host_memory(std::size_t size, const void* data);
    void prepare_write(std::size_t begin, std::size_t end);
    void upload();

    Device* device_ = nullptr;
    GLuint name_ = 0;
    GLenum usage_ = GL_STATIC_DRAW;
    GLenum access_ = GL_READ_WRITE;
    bool mapped_ = false;

    std::vector<std::uint8_t> copy_;  ///< Of static data, padded to whole words.
    std::span<std::uint8_t> bytes_;   ///< In `copy_`, or in shared memory.
    Allocation memory_;
    std::size_t stale_begin_ = 0;  ///< Device memory lacks the bytes between these.
    std::size_t stale_end_ = 0;
    Fence last_use_ = 0;
};

/// Thrown by a draw that would read past the end of a recorded array, before it has sent anything.
struct BeyondBuffer {
    const Buffer* buffer;    ///< Null for an array that needs a buffer and has none.
    std::string_view array;  ///< "vertex", "normal"
    std::int64_t element;
    std::int64_t elements_held;
};

}  // namespace ochre::driver
