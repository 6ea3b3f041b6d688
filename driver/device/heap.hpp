// Allocation of memory that the chip may still be using when the host lets go of it.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include "driver/device/ring.hpp"

namespace ochre::driver {

class Heap;

/// Owns a range of addresses. It can be reused once the chip has done all that was sent before its destruction.
class Allocation {
public:
    Allocation() = default;
    Allocation(Allocation&& other) noexcept { *this = std::move(other); }
    Allocation& operator=(Allocation&& other) noexcept;
    ~Allocation();

    explicit operator bool() const { return heap_ != nullptr; }
    std::uint32_t address() const { return address_; }

private:
    friend class Heap;
    Allocation(Heap* heap, std::uint32_t address, std::uint32_t bytes)
        : heap_(heap), address_(address), bytes_(bytes) {}

    Heap* heap_ = nullptr;
    std::uint32_t address_ = 0;
    std::uint32_t bytes_ = 0;
};

/// Best fit, so that untouched memory is taken last and stays uncommitted on the host.
class Heap {
public:
    /// More than this waiting for a fence makes the next allocation wait, which bounds the memory in use.
    static constexpr std::uint64_t kMaxRetiredBytes = 16 << 20;

    /// When the heap is full it calls `make_room`, which lets go of some allocation or returns false.
    Heap(
        Ring& ring, std::uint32_t begin, std::uint32_t end, std::uint32_t alignment,
        std::function<bool()> make_room = [] { return false; });
    Heap(const Heap&) = delete;
    Heap& operator=(const Heap&) = delete;

    /// Throws std::bad_alloc if there is no room even after waiting for the chip.
    Allocation allocate(std::uint64_t bytes);

    std::uint32_t capacity() const { return capacity_; }

private:
    friend class Allocation;

    struct Retired {
        Fence fence;
        std::uint32_t address;
        std::uint32_t bytes;
    };

    void retire(std::uint32_t address, std::uint32_t bytes);
    void reclaim_oldest();
    void add_hole(std::uint32_t address, std::uint32_t bytes);
    void remove_hole(std::uint32_t address, std::uint32_t bytes);

    Ring& ring_;
    std::function<bool()> make_room_;
    std::uint32_t alignment_;
    std::uint32_t capacity_;
    std::map<std::uint32_t, std::uint32_t> holes_by_address_;
    std::set<std::pair<std::uint64_t, std::uint32_t>> holes_by_size_;
    std::deque<Retired> retired_;
    std::uint64_t retired_bytes_ = 0;
};

}  // namespace ochre::driver
