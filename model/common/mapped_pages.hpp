// A large block of zeroed memory that costs nothing until it is touched.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>
#include <new>
#include <span>

namespace ochre::model {

class MappedPages {
public:
    static constexpr std::size_t kHugePageBytes = std::size_t{2} << 20;

    /// It starts on a huge page, so that the memory that a run takes does not depend on where the system puts it.
    explicit MappedPages(std::size_t size) {
        std::size_t mapped = size + kHugePageBytes;
        void* start = mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (start == MAP_FAILED) {  // NOLINT(performance-no-int-to-ptr): the system's macro
            throw std::bad_alloc();
        }
        mapping_ = {static_cast<std::byte*>(start), mapped};
        bytes_ = {static_cast<std::byte*>(std::align(kHugePageBytes, size, start, mapped)), size};
    }

    /// For memory that is used in long stretches: it then takes far fewer page faults. It is only a hint.
    void prefer_huge_pages() const { madvise(bytes_.data(), bytes_.size(), MADV_HUGEPAGE); }

    ~MappedPages() { munmap(mapping_.data(), mapping_.size()); }
    MappedPages(const MappedPages&) = delete;
    MappedPages& operator=(const MappedPages&) = delete;

    std::span<std::byte> bytes() const { return bytes_; }

private:
    std::span<std::byte> mapping_;
    std::span<std::byte> bytes_;
};

}  // namespace ochre::model
