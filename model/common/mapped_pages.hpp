// A large block of zeroed memory that costs nothing until it is touched.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <new>
#include <span>

namespace ochre::model {

class MappedPages {
public:
    explicit MappedPages(std::size_t size) {
        void* start = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (start == MAP_FAILED) {  // NOLINT(performance-no-int-to-ptr): the system's macro
            throw std::bad_alloc();
        }
        bytes_ = {static_cast<std::byte*>(start), size};
    }

    /// For memory that is used in long stretches: it then takes far fewer page faults. It is only a hint.
    void prefer_huge_pages() const { madvise(bytes_.data(), bytes_.size(), MADV_HUGEPAGE); }

    ~MappedPages() { munmap(bytes_.data(), bytes_.size()); }
    MappedPages(const MappedPages&) = delete;
    MappedPages& operator=(const MappedPages&) = delete;

    std::span<std::byte> bytes() const { return bytes_; }

private:
    std::span<std::byte> bytes_;
};

}  // namespace ochre::model
