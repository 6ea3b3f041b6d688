#pragma once

#include <cstdlib>
#include <memory>
#include <new>

namespace ochre::replay::stream {

/// The indirect buffers and vertex arrays as last recorded, each at its bus address. Only the pages that are written
/// take memory.
class BufferCopies {
public:
    explicit BufferCopies(std::size_t bytes) : bytes_(static_cast<std::byte*>(std::calloc(bytes, 1)), std::free) {
        if (!bytes_) throw std::bad_alloc();
    }

    std::byte* at(std::size_t address) const { return bytes_.get() + address; }

private:
    std::unique_ptr<std::byte, void (*)(void*)> bytes_;
};

}  // namespace ochre::replay::stream
