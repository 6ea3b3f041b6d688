#include "driver/device/heap.hpp"

#include <algorithm>
#include <new>

namespace ochre::driver {
namespace {

std::uint64_t round_up(std::uint64_t value, std::uint32_t step) { return (value + step - 1) / step * step; }

}  // namespace

Allocation& Allocation::operator=(Allocation&& other) noexcept {
    if (this == &other) return *this;
    if (heap_ != nullptr) heap_->retire(address_, bytes_);
    heap_ = std::exchange(other.heap_, nullptr);
    address_ = other.address_;
    bytes_ = other.bytes_;
    return *this;
}

Allocation::~Allocation() {
    if (heap_ != nullptr) heap_->retire(address_, bytes_);
}

Heap::Heap(Ring& ring, std::uint32_t begin, std::uint32_t end, std::uint32_t alignment, std::function<bool()> make_room)
    : ring_(ring), make_room_(std::move(make_room)), alignment_(alignment) {
    begin = round_up(begin, alignment);
    capacity_ = end > begin ? (end - begin) / alignment * alignment : 0;
    add_hole(begin, capacity_);
}

Allocation Heap::allocate(std::uint64_t bytes) {
    if (bytes > capacity_) throw std::bad_alloc();
    bytes = round_up(std::max<std::uint64_t>(bytes, 1), alignment_);
    while (!retired_.empty() && (ring_.passed(retired_.front().fence) || retired_bytes_ > kMaxRetiredBytes)) {
        reclaim_oldest();
    }
    auto hole = holes_by_size_.lower_bound({bytes, 0});
    while (hole == holes_by_size_.end()) {
        if (retired_.empty() && !make_room_()) throw std::bad_alloc();
        reclaim_oldest();
        hole = holes_by_size_.lower_bound({bytes, 0});
    }
    const auto [size, address] = *hole;
    remove_hole(address, size);
    add_hole(address + bytes, size - bytes);
    return {this, address, static_cast<std::uint32_t>(bytes)};
}

void Heap::retire(std::uint32_t address, std::uint32_t bytes) {
    retired_.push_back({ring_.next_fence(), address, bytes});
    retired_bytes_ += bytes;
}

void Heap::reclaim_oldest() {
    auto [fence, address, bytes] = retired_.front();
    if (!ring_.passed(fence)) ring_.wait(fence);
    retired_.pop_front();
    retired_bytes_ -= bytes;
    if (const auto after = holes_by_address_.find(address + bytes); after != holes_by_address_.end()) {
        bytes += after->second;
        remove_hole(after->first, after->second);
    }
    if (auto before = holes_by_address_.lower_bound(address); before != holes_by_address_.begin()) {
        if (--before; before->first + before->second == address) {
            address = before->first;
            bytes += before->second;
            remove_hole(before->first, before->second);
        }
    }
    add_hole(address, bytes);
}

void Heap::add_hole(std::uint32_t address, std::uint32_t bytes) {
    if (bytes == 0) return;
    holes_by_address_.emplace(address, bytes);
    holes_by_size_.emplace(bytes, address);
}

void Heap::remove_hole(std::uint32_t address, std::uint32_t bytes) {
    holes_by_address_.erase(address);
    holes_by_size_.erase({bytes, address});
}

}  // namespace ochre::driver
