// Compares two large blocks of mapped memory without reading the pages that neither has touched.
#pragma once

#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <optional>
#include <span>
#include <vector>

namespace ochre::cosim {

/// For each page, whether it is present or swapped out. Where the system does not tell, every page counts as touched.
inline std::vector<bool> touched_pages(std::span<const std::byte> bytes, std::size_t page_bytes) {
    std::vector<std::uint64_t> entries(bytes.size() / page_bytes);
    std::ifstream map("/proc/self/pagemap", std::ios::binary);
    map.seekg(static_cast<std::streamoff>(reinterpret_cast<std::uintptr_t>(bytes.data()) / page_bytes * 8));
    map.read(reinterpret_cast<char*>(entries.data()), static_cast<std::streamsize>(8 * entries.size()));
    // Some sandboxes answer with zeros. A page that has just been read must show as present.
    const bool told = map.good() && entries.front() >> 62 != 0;
    std::vector<bool> touched;
    touched.reserve(entries.size());
    for (const std::uint64_t entry : entries) touched.push_back(!told || entry >> 62 != 0);
    return touched;
}

/// The offset of the first byte that differs. Both blocks are model::MappedPages of one size.
inline std::optional<std::size_t> first_difference(std::span<const std::byte> a, std::span<const std::byte> b) {
    if (a.front() != b.front()) return 0;
    const auto page_bytes = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    const std::vector<bool> in_a = touched_pages(a, page_bytes);
    const std::vector<bool> in_b = touched_pages(b, page_bytes);
    for (std::size_t page = 0, at = 0; at < a.size(); ++page, at += page_bytes) {
        if ((in_a[page] || in_b[page]) && std::memcmp(&a[at], &b[at], page_bytes) != 0) {
            return std::ranges::mismatch(a.subspan(at), b.subspan(at)).in1 - a.begin();
        }
    }
    return std::nullopt;
}

}  // namespace ochre::cosim
