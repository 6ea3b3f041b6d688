// The queue through which a block's arithmetic tells its timing what each token involved.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "model/common/mapped_pages.hpp"

namespace ochre::model {

/// A ring that grows to the most that was ever waiting in it, and allocates nothing after that.
template <typename T>
class WorkQueue {
public:
    bool empty() const { return head_ == tail_; }
    std::size_t size() const { return tail_ - head_; }
    T& front() { return items_[head_ & mask_]; }
    T& back() { return items_[(tail_ - 1) & mask_]; }
    const T& operator[](std::size_t place) const { return items_[(head_ + place) & mask_]; }

    /// Up to `most` items from the front, as far as they lie in one piece.
    std::span<const T> first(std::size_t most) const {
        return {&items_[head_ & mask_], std::min({most, size(), mask_ + 1 - (head_ & mask_)})};
    }

    void pop(std::size_t count = 1) { head_ += count; }
    void clear() { head_ = tail_ = 0; }

    /// Moves a few items back to the start, so that a large ring keeps to the part that the host has in its cache.
    void rewind() {
        constexpr std::size_t kFew = 256;
        const std::size_t count = size();
        if (const std::size_t start = head_ & mask_; count <= kFew && start >= 4 * kFew && start + count <= mask_) {
            std::copy_n(items_ + start, count, items_);
            head_ = 0;
            tail_ = count;
        }
    }

    void push(const T& item) { push() = item; }

    void push(T item, std::size_t times) {
        reserve(times);
        T* const items = items_;
        for (std::size_t i = tail_, end = tail_ + times, mask = mask_; i != end; ++i) {
            items[i & mask] = item;
        }
        tail_ += times;
    }

    /// Returns the new item, for the caller to set all of.
    T& push() {
        if (size() > mask_) [[unlikely]] {
            grow();
        }
        return items_[tail_++ & mask_];
    }

    void append(std::span<const T> items) { append_bytes(std::as_bytes(items)); }

    void append_bytes(std::span<const std::byte> bytes) {
        reserve(bytes.size() / sizeof(T));
        const std::size_t start = tail_ & mask_;
        const std::size_t first_part = std::min(bytes.size(), (mask_ + 1 - start) * sizeof(T));
        std::ranges::copy(bytes.first(first_part), reinterpret_cast<std::byte*>(items_ + start));
        std::ranges::copy(bytes.subspan(first_part), reinterpret_cast<std::byte*>(items_));
        tail_ += bytes.size() / sizeof(T);
    }

private:
    static constexpr std::size_t kFirstCapacity = 64;

    static constexpr std::size_t kSmallBytes = std::size_t{512} << 10;
    static constexpr std::size_t kHugePageBytes = MappedPages::kHugePageBytes;

    void reserve(std::size_t more) {
        while (size() + more > mask_) {
            grow();
        }
    }

    /// A queue that outgrows that has a screenful coming, and moves straight to a huge page: touching as many
    /// small ones for the first time would cost more than the frame.
    [[gnu::noinline]] void grow() {
        std::size_t capacity = 2 * (mask_ + 1);
        std::vector<T> small;
        std::unique_ptr<MappedPages> large;
        T* items = nullptr;
        if (capacity * sizeof(T) <= kSmallBytes) {
            small.resize(capacity);
            items = small.data();
        } else {
            capacity = std::max(capacity, std::bit_floor(kHugePageBytes / sizeof(T)));
            large = std::make_unique<MappedPages>(capacity * sizeof(T) + kHugePageBytes);
            large->prefer_huge_pages();
            items = reinterpret_cast<T*>(large->bytes().data());
        }
        for (std::size_t i = head_; i != tail_; ++i) {
            items[i - head_] = items_[i & mask_];
        }
        tail_ -= std::exchange(head_, 0);
        mask_ = capacity - 1;
        items_ = items;
        small_ = std::move(small);
        large_ = std::move(large);
    }

    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<T> small_ = std::vector<T>(kFirstCapacity);
    std::unique_ptr<MappedPages> large_;
    T* items_ = small_.data();
    std::size_t mask_ = kFirstCapacity - 1;
    std::size_t head_ = 0;
    std::size_t tail_ = 0;
};

}  // namespace ochre::model
