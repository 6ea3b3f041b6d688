// Puts the start of the heap in huge pages. In a virtual machine the first touch of a small page can take 15 µs, and a
// short run would spend a tenth of its time on that. All of this is only a hint.
#include <malloc.h>
#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "model/common/mapped_pages.hpp"

#ifdef __GLIBC__
namespace {

constexpr std::size_t kHugePageBytes = ochre::model::MappedPages::kHugePageBytes;
constexpr std::size_t kHeapBytes = 6 * kHugePageBytes;

void* volatile padding = nullptr;

void prefer_huge_heap() {
    mallopt(M_MMAP_THRESHOLD, 2 * kHeapBytes);
    mallopt(M_TRIM_THRESHOLD, 4 * kHeapBytes);
    auto* block = static_cast<std::byte*>(std::malloc(kHeapBytes));
    if (block == nullptr) return;
    const std::size_t to_boundary = -reinterpret_cast<std::uintptr_t>(block) % kHugePageBytes;
    madvise(block + to_boundary, kHeapBytes - kHugePageBytes, MADV_HUGEPAGE);
    // What lies before the first huge page stays taken, and is never touched.
    padding = std::realloc(block, to_boundary + 1);
}

/// It runs before the libraries start, as SystemC then fills 3 MB of pools.
[[gnu::used, gnu::section(".preinit_array")]] void (*const kAtStart)() = prefer_huge_heap;

}  // namespace
#endif
