#include "driver/state/buffer.hpp"

#include <algorithm>
#include <cstring>
#include <new>

#include "driver/device/blit.hpp"

namespace ochre::driver {
namespace {

/// A write to a buffer that the chip may be reading moves one of up to this size, and waits for a larger one.
constexpr std::size_t kMaxMovedBytes = 256 << 10;

}  // namespace

void Buffer::release() {
    copy_ = std::vector<std::uint8_t>();
    bytes_ = {};
    memory_ = {};
    stale_begin_ = stale_end_ = 0;
    mapped_ = false;
}

void Buffer::define(std::size_t size, const void* data, GLenum usage) {
    release();
    usage_ = usage;
    access_ = GL_READ_WRITE;
    if (size == 0) return;
    if (!is_one_of(usage, {GL_STATIC_DRAW, GL_STATIC_COPY}) || size > device_->device_heap.capacity()) {
        return move_to_new_host_memory(size, data);
    }
    copy_.resize((size + 3) / 4 * 4);
    bytes_ = std::span(copy_).first(size);
    stale_end_ = size;
    if (data != nullptr) std::memcpy(copy_.data(), data, size);
}

void Buffer::move_to_new_host_memory(std::size_t size, const void* data) {
    Allocation memory = device_->shared_heap.allocate(size);
    bytes_ = {device_->host<std::uint8_t>(memory), size};
    if (data != nullptr) std::memcpy(bytes_.data(), data, size);
    memory_ = std::move(memory);
    copy_ = std::vector<std::uint8_t>();
    last_use_ = 0;
}

void Buffer::prepare_write(std::size_t begin, std::size_t end) {
    if (begin == end) return;
    if (!in_host()) {
        stale_begin_ = stale_begin_ == stale_end_ ? begin : std::min(stale_begin_, begin);
        stale_end_ = std::max(stale_end_, end);
    } else if (!device_->ring.passed(last_use_)) {
        try {
            if (bytes_.size() <= kMaxMovedBytes) return move_to_new_host_memory(bytes_.size(), bytes_.data());
        } catch (const std::bad_alloc&) {
            // Waiting takes no memory.
        }
        device_->ring.wait(last_use_);
    }
}

void Buffer::write(std::size_t offset, std::span<const std::uint8_t> data) {
    prepare_write(offset, offset + data.size());
    std::ranges::copy(data, bytes_.subspan(offset).begin());
}

/// The chip never writes a buffer, so reading one waits for nothing.
void Buffer::map(GLenum access) {
    if (access != GL_READ_ONLY) prepare_write(0, bytes_.size());
    access_ = access;
    mapped_ = true;
}

Buffer::Place Buffer::make_resident() {
    if (!in_host() && !memory_) {
        try {
            memory_ = device_->device_heap.allocate(copy_.size());
        } catch (const std::bad_alloc&) {
            move_to_new_host_memory(bytes_.size(), bytes_.data());
        }
    }
    if (!in_host() && stale_begin_ != stale_end_) upload();
    return {memory_.address(), in_host()};
}

void Buffer::upload() {
    const std::size_t first = stale_begin_ / 4;
    std::vector<std::uint32_t> words((stale_end_ + 3) / 4 - first);
    std::memcpy(words.data(), &copy_[4 * first], 4 * words.size());
    upload_words(*device_, memory_.address() + 4 * first, words);
    device_->sync();
    stale_begin_ = stale_end_ = 0;
}

}  // namespace ochre::driver
